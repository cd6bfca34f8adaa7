"""What each dialect's folder offers to the rest of ptrans."""
