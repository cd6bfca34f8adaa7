"""Translates prompts that come without code around them."""
