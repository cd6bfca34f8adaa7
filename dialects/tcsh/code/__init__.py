"""Reads and writes tcsh's code."""
