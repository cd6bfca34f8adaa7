"""Finds the faults that prompts really have, and repairs them."""
