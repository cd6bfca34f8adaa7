"""The former name of `word_reader`."""

from dialects.code.reading.word_reader import WordReader, filled, hole

__all__ = ["WordReader", "filled", "hole"]
