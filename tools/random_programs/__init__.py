"""Random programs inside a prompt, compared on the real shells."""
