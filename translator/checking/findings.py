"""What a check comes to."""

from typing import NamedTuple

from dialects.reporting.diagnostics import Diagnostic, Span

BY_HAND = "; --fix cannot repair this"


class Examination(NamedTuple):
    diagnostics: list[Diagnostic]
    repairs: list[str]  # what takes the place of a bare prompt, or of statements
    checked: tuple[str, ...] = ()  # the variables that were found
    unread: tuple[Span, ...] = ()
