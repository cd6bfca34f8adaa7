"""Counts the work that cannot be left undone, since that has a limit too."""

from __future__ import annotations

import re
from collections.abc import Iterator

from dialects.code import nodes as code
from dialects.plan.loading import Functions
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


def reachable(text: str, functions: Functions, steps: Steps) -> Iterator[code.Function]:
    """The functions that code with this text may call."""
    seen, pending = set[str](), [text]
    while pending:
        steps.count(len(pending[-1]) / 2000)
        words = dict.fromkeys(re.findall(r"[\w:.+-]+", pending.pop()))
        for name in [word for word in words if word in functions and word not in seen]:
            seen.add(name)
            yield from functions[name]
            pending += [function.body.source for function in functions[name]]
