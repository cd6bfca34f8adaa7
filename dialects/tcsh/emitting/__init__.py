"""Writes prompts and their hooks for tcsh."""
