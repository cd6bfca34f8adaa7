"""Goes through an rc file as its shell would, but runs nothing."""
