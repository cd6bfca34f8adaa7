"""What zsh's start-up files can do to the shell."""
