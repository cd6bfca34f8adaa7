"""pure, a zsh theme: its variables and styles become segments."""
