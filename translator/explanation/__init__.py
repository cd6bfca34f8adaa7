"""`ptrans explain`: the pieces of a prompt."""
