"""Analyses of the code tree, on one walker of control flow (`flow.py`). What is not known is taken to be possible."""
