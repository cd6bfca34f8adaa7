"""Keeps what the prompt depends on."""
