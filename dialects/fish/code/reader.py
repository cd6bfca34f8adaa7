"""Reads fish code into the shared tree."""

from dialects.code import nodes as code
from dialects.code.reading.word_reader import WordReader
from dialects.fish.code import grammar
from dialects.fish.startup.fixed_point import loaded
from dialects.reporting.diagnostics import Source, Span
from dialects.reporting.limits import InputError


def read_file(source: Source) -> code.Block:
    return loaded(source)


def read_script(text: str, span: Span) -> code.Block:
    """All other code is read with its file, so only the names of hooks come here."""
    return tuple(code.Statement(code.call(name), span) for name in text.split())


def word_reader(text: str, span: Span) -> WordReader:
    raise InputError("a fish prompt is a function: write `function fish_prompt; …; end`")


def syntax_error(text: str) -> str | None:
    """What fish would refuse to parse in this code, as "line N: why". None if nothing."""
    source = Source("", text)
    try:
        grammar.parse(text, lambda start, end: Span(source, start, end))
    except InputError as error:
        return f"line {str(error).removeprefix(':')}"
    return None
