"""What each module shows and when, as segments."""
