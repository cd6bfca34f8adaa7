"""Shell code: what substitutions, functions and rc files are made of, in either dialect."""
