"""`--run`: has the real shell load an rc file, and keeps as code what would be different elsewhere."""
