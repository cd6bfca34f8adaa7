"""Shortens the selected code without changing what it does. Each pass makes a new `Program` of the last."""
