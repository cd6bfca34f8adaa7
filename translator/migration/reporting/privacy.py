"""Keeps what the prompt does not need out of the report, which people paste as freely as the result."""

from __future__ import annotations

import re
from collections.abc import Iterator

from dialects.code import nodes as code
from dialects.reporting.diagnostics import Diagnostic, Source, Span
from translator.migration.selecting.selection import Selection

_SYNTAX = frozenset(
    """case declare do done elif else esac eval export fi for function if in local readonly source then typeset until
    while""".split()
)
_WORD = re.compile(r"\w+")


def discreet(diagnostics: tuple[Diagnostic, ...], selection: Selection) -> tuple[Diagnostic, ...]:
    """The diagnostics in their places. A line with any text that the result does not hold is blank there."""
    # What has no counterpart is about the prompt, although it is not carried.
    lost = (found.span.text for found in diagnostics if found.code == "no-counterpart")
    public = _SYNTAX.union(*map(_WORD.findall, (*_needed_texts(selection), *lost)))
    sources = {source: _masked(source, public) for source in {found.span.source for found in diagnostics}}

    def moved(span: Span) -> Span:
        masked = span._replace(source=sources[span.source])
        return masked if masked.text == span.text else masked._replace(end=span.start + len(masked.text.rstrip()))

    return tuple(found._replace(span=moved(found.span)) for found in diagnostics)


def _needed_texts(selection: Selection) -> Iterator[str]:
    yield from (prompt.source.text for role, prompt in selection.prompts.items() if role not in selection.built)
    yield from selection.loaded.profile.variables
    for node in code.walk((selection.statements, selection.words)):
        match node:
            case code.Literal():
                yield node.text
            case code.Assign():
                yield node.name
                if node.span.source.text.endswith(f"{node.name}=", 0, node.span.start):
                    yield node.span.text
            case code.Parameter() | code.Function() | code.ForEach():
                yield node.name
            case code.Unreadable():
                yield node.source
            case code.Statement() if _stands_alone(node):
                yield node.span.text


def _stands_alone(statement: code.Statement) -> bool:
    """A statement that was read out of a string has the span of the whole string, and of what else is in it."""
    command = statement.command
    start = {code.Test: "[[", code.Calculate: "(("}.get(type(command)) or code.command_name(command)
    return bool(start) and statement.span.text.startswith(start or "")


def _masked(source: Source, public: frozenset[str]) -> Source:
    """Each character keeps its place."""
    lines = source.text.split("\n")
    return source._replace(
        text="\n".join(line if public.issuperset(_WORD.findall(line)) else " " * len(line) for line in lines)
    )
