"""Reads and writes fish's code."""
