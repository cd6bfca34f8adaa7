"""Writes prompts and their hooks for bash."""
