"""Reads what somebody gave a command, and tells which shell it is for."""
