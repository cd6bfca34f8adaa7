"""What an emitter is given, and what the dialects' emitters have in common."""
