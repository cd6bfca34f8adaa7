"""Counts the work that cannot be left undone, since that has a limit too."""

from __future__ import annotations

from dialects.reporting.diagnostics import NOWHERE, Span
from dialects.reporting.limits import InputError

PARSER_STEPS = 100  # what it costs to start the parser
_MOST_STEPS = 300_000


class Steps:
    def __init__(self) -> None:
        self.taken = 0.0

    def count(self, steps: float, span: Span = NOWHERE) -> None:
        self.taken += steps
        if self.taken > _MOST_STEPS:
            raise InputError(
                f"{span.source.name or 'this file'} takes too many steps to follow:"
                " put the lines that make the prompt into a file of their own, and migrate that"
            )
