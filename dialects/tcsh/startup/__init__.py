"""What tcsh's start-up files can do to the shell."""
