"""Shortens the selected code without changing what it does. Each pass makes a new `Excerpt` of the last."""
