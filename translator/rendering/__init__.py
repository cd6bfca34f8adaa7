"""Draws prompts with no shell."""
