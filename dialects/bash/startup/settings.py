"""bash's options and variables that change what an escape shows."""

from __future__ import annotations

import re

from dialects.code import nodes as code
from dialects.code.analysis.call_graph import CallGraph
from dialects.plan.adjusting import Adjusting
from dialects.reporting.diagnostics import Span

_FOLDER = r"\\[wW]"


def adjust(work: Adjusting) -> None:
    work.follow_links(_FOLDER, "physical", "-P")
    work.keep_clock(r"\\[dDtTA@]", r"\\[d@]|\\D\{(\}|[^}]*%[aAbBcprxX])")
    work.announce(_FOLDER, "HOME decides where ~ is shown, and does not come along", work.place_of("HOME"))
    if place := work.switch("posix") or work.place_of("POSIXLY_CORRECT"):
        _posix_mode(work, place)


def _posix_mode(work: Adjusting, place: Span) -> None:
    """There, ! is the history number and !! is a !, and substitutions are made whatever `promptvars` says."""
    work.options.add("promptvars")
    assignments = [node for node in work.program.nodes("") if isinstance(node, code.Assign)]
    names, size = set(work.prompts), 0
    while size != (size := len(names)):
        pasted = [part for assign in assignments if assign.name in names for part in code.flattened(assign.value or ())]
        names |= {part.name for part in pasted if isinstance(part, code.Parameter)}
    work.respell(_without_bangs, "!", names.__contains__)
    called = CallGraph(work.program.functions).reachable(tuple(pasted))
    commands = (node for function in called for node in code.walk(function.body) if isinstance(node, code.Simple))
    printing = (command for command in commands if code.command_name(command) in ("echo", "printf"))
    if any("!" in code.sketch(word) for command in printing for word in command.words):
        work.announce("", "in POSIX mode a ! that a function prints into the prompt is the history number", place)


def _without_bangs(text: str) -> str:
    return re.sub(r"\\.|!!?", lambda found: {"!": r"\!", "!!": "!"}.get(found[0], found[0]), text)
