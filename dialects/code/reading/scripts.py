"""Reads code in any dialect into the shared tree."""

import dialects
from dialects.code.nodes import Block
from dialects.reporting.diagnostics import Source, Span


def read_script(text: str, dialect: str, span: Span) -> Block:
    """Code that stands inside something else. All of its statements are placed at `span`."""
    return dialects.reader(dialect).read_script(text, span)


def read_file(source: Source, dialect: str) -> Block:
    return dialects.reader(dialect).read_file(source)
