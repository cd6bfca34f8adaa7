"""Reads fish code into the shared tree."""

from dialects.code import nodes as code
from dialects.code.reading.words import WordReader
from dialects.fish.startup.loading import loaded
from dialects.reporting.diagnostics import Source, Span
from dialects.reporting.limits import InputError


def read_file(source: Source) -> code.Block:
    return loaded(source)


def read_script(text: str, span: Span) -> code.Block:
    """All other code is read with its file, so only the names of hooks come here."""
    return tuple(code.Statement(code.call(name), span) for name in text.split())


def word_reader(text: str, span: Span) -> WordReader:
    raise InputError("a fish prompt is a function: write `function fish_prompt; …; end`")
