"""Reads zsh's prompts."""
