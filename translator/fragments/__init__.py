"""Finds each string that flows into a prompt, and has it written in the new shell's escapes where it stands."""
