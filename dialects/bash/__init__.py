"""bash: prompts made of backslash escapes."""
