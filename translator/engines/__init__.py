"""The steps for a prompt that an engine draws from a file of settings. None knows an engine by name."""
