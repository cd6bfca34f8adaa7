"""The shared representation of a prompt, and what the dialects' parsers have in common."""
