"""The `ptrans` command: arguments in, results shown."""
