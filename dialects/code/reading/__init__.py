"""From the text of shell code to its tree."""
