"""Keeps ptrans's own code and names out of a report."""

from __future__ import annotations

import re
from collections.abc import Iterable

from dialects.reporting.diagnostics import Diagnostic, Level, Source, Span

_OWN_NAME = re.compile(r"\b_ptrans_(?:own_)?(\w+)")


def in_users_terms(diagnostics: Iterable[Diagnostic], name: str) -> tuple[Diagnostic, ...]:
    """What has no place in the user's code is said of the whole input, `name`. Our own code gets no warnings."""
    whole, found = Span(Source(name, ""), 0, 0), []
    for diagnostic in diagnostics:
        source = diagnostic.span.source
        if source.is_own and diagnostic.level is Level.WARNING:
            continue
        span = whole if source.is_own or not source.name else diagnostic.span
        found.append(diagnostic._replace(message=_OWN_NAME.sub(r"\1", diagnostic.message), span=span))
    return tuple(dict.fromkeys(found))
