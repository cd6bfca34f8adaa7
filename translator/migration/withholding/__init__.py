"""Keeps the values that a prompt does not show, such as tokens, out of the result."""
