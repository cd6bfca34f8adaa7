"""Reads code in any dialect into the shared tree."""

from dialects import registry
from dialects.code.nodes import Block
from dialects.reporting.diagnostics import Source, Span


def read_script(text: str, dialect: str, span: Span) -> Block:
    """Code that stands inside something else. All of its statements are placed at `span`."""
    return registry.reader(dialect).read_script(text, span)


def read_file(source: Source, dialect: str) -> Block:
    return registry.reader(dialect).read_file(source)
