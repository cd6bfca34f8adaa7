"""The functions with which a dialect's code is read into the shared tree."""

from typing import Protocol

from dialects.code.nodes import Block
from dialects.code.reading.word_reader import WordReader
from dialects.reporting.diagnostics import Source, Span


class Reader(Protocol):
    def read_file(self, source: Source) -> Block: ...

    def read_script(self, text: str, span: Span) -> Block:
        """Code that stands inside something else. All of its statements are placed at `span`."""

    def syntax_error(self, text: str) -> str | None:
        """What the shell would refuse to parse in this code, as "line N: why"."""

    def word_reader(self, text: str, span: Span) -> WordReader:
        """For words and expansions that stand in other text."""
