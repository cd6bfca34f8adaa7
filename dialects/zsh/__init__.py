"""zsh: prompts made of % escapes."""
