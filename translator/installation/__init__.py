"""Puts a migrated prompt in place, and takes it away again."""
