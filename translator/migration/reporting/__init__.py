"""Says what a migration left out, and nothing that is private."""
