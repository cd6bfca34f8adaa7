"""What bash's start-up files can do to the shell."""
