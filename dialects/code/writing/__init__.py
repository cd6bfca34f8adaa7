"""From the tree of shell code to its text."""
