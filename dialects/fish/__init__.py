"""fish, whose prompts are functions."""
