"""From tree to tree: what a target cannot say is rewritten, one node at a time, into simpler nodes that it can."""
