"""Writes the parts of a statement for zsh. Each function is given the writer."""
