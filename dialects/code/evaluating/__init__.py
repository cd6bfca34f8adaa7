"""Works out values without a shell."""
