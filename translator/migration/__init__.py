"""Migrates a whole prompt config: load the file, keep what the prompt depends on, and translate that."""
