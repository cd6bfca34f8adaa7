"""What ptrans tells the user: diagnostics, and the errors for input past its limits."""
