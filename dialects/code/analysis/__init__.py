"""What code reads, sets and calls."""
