"""Writes prompts and their hooks for zsh."""
