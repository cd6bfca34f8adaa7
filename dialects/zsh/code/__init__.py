"""Reads and writes zsh's code."""
