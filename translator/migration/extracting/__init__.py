"""Makes an emitter's config, and the way back, out of what was selected."""
