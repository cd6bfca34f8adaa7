"""Hosts the segments of a prompt engine in bash."""
