"""Hosts the segments of a prompt engine in fish."""
