"""What fish's start-up files can do to the shell."""
