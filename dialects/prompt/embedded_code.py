"""Finds the substitutions in a prompt, which both shells read as if it stood in double quotes."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

import dialects
from dialects.reporting.diagnostics import Report, Span

if TYPE_CHECKING:
    from dialects.code.nodes import Part

SPECIAL = r"\\[$`\\\n]|`|\$(?=[\w({[?$!#@*=~^+-])"


def pieces(
    text: str, dialect: str, starts: str, span: Callable[[int, int], Span], report: Report
) -> Iterator[tuple[int, int, str | Part]]:
    """Each stretch of `text` with what it stands for. `starts` finds what is not plain text."""
    special, at = re.compile(starts, re.ASCII), 0
    while found := special.search(text, at):
        start = found.start()
        yield at, start, text[at:start]
        if found[0].startswith("\\"):
            at = found.end()
            yield start, at, found[0][1].strip("\n")
            continue
        # A prompt of escapes alone starts faster without this.
        from dialects.code.reading.brackets import Unclosed

        reader = dialects.reader(dialect).word_reader(text, span(start, start + 2))
        reader.at = start
        try:
            part = reader.expansion(quoted=True)
        except Unclosed as error:
            report.warn("unclosed", f"{error} is not closed: the shell reports an error", span(start, start + 2))
            at = start
            break
        at = reader.at if part else start + 1
        yield start, at, part or "$"
    yield at, len(text), text[at:]
