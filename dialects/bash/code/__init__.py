"""Reads and writes bash's code."""
