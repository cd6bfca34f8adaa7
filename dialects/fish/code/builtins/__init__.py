"""fish's builtins, and the standard functions that come down to an expansion."""
