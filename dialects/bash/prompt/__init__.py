"""Reads bash's prompts."""
