"""fish's prompts: what its functions print, with marks for the values that other shells have escapes for."""
