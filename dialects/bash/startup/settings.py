"""bash's options and variables that change what an escape shows."""

from __future__ import annotations

import re
from itertools import chain

from dialects.code.analysis import effects
from dialects.code.analysis.value_flow import output_of, value_flow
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
    program = work.program
    load = tuple(each for each in program.load if effects.outside_functions(each.command))
    flow = value_flow((load, program.hooks, *chain(*program.live_functions.values())))
    holders = flow.upstream(work.prompts)
    work.respell(_without_bangs, "!", holders.__contains__)
    outputs = holders.intersection(map(output_of, program.live_functions))
    printed = (text for holder, text in flow.given if holder in outputs)
    if any("!" in piece for text in printed for piece in text if isinstance(piece, str)):
        work.announce("", "in POSIX mode a ! that a function prints into the prompt is the history number", place)


def _without_bangs(text: str) -> str:
    return re.sub(r"\\.|!!?", lambda found: {"!": r"\!", "!!": "!"}.get(found[0], found[0]), text)
