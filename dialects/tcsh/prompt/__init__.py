"""Reads tcsh's prompts."""
