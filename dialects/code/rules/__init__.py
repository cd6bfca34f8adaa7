"""Exact only by rule: each construct in the code gets a name, and a name that no row lists is a loss."""
