"""tcsh, whose start-up files are written in the C shell's language."""
