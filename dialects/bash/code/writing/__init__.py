"""Writes the parts of a statement for bash. Each function is given the writer."""
