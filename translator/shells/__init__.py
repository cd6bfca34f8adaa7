"""Drives the real shells on a pseudo-terminal."""
