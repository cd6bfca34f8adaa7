"""starship, as a source: its settings are read into segments, and none of its code is needed."""
