"""Writes prompts as fish functions."""
