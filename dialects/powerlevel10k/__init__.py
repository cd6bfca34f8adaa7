"""Reads the settings of the zsh theme powerlevel10k into segments."""
