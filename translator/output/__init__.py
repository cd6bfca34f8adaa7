"""Writes results to files, and knows them again."""
