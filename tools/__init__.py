"""Commands for those who work on ptrans. They are not installed with it."""
