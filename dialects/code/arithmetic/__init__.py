"""Arithmetic: one parser, one printer and one evaluator for the terms of the code tree."""
