"""%m and %M show the variable HOST, where other shells ask the system."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import partial

from dialects.code import nodes as code
from dialects.code.analysis.call_graph import is_set_by
from dialects.code.analysis.editing import find
from dialects.code.reading.scripts import read_script
from dialects.plan.adjusting import Adjusting
from dialects.reporting.diagnostics import NOWHERE

_SIGN = r"%-?\d*[mM]"
# The first choices are those in which a %m is something else: a month, or a minute.
_ESCAPE = re.compile(r"%%|%D\{[^}]*\}|\bdate [^)`]*|%[dyYH][-/.]%[mM]|%H:%M|%m[-/.]%[dyY]|%(-?\d*)([mM])")


def adjust(work: Adjusting) -> None:
    functions = (function for versions in work.program.live_functions.values() for function in versions)
    if is_set_by("HOST", filter(_assigns_host, functions)):
        work.announce(_SIGN, "a function may set HOST, which %m follows; here it does not", NOWHERE)
    if "HOST" not in work.assigned or not work.shows(_SIGN):
        return
    name = work.program.values.get("HOST", [])
    if not isinstance(name, list):
        _respell(work, lambda count: _labels(str(name or ""), count).replace("%", "%%").replace(")", "%)"))
    elif work.shows(r"psvar|%-?\d*v|%(-|[2-9])\d*m"):
        work.announce(_SIGN, "HOST is set, which %m follows; here it does not", work.place_of("HOST"))
    else:
        _respell(work, lambda count: "%1v" if count else "%2v")
        work.append(read_script('psvar=("${HOST%%.*}" "$HOST")', "zsh", NOWHERE)[0].command)


def _assigns_host(function: code.Function) -> bool:
    """`${HOST:=…}` does not, since zsh has set it."""
    return any(assign.name == "HOST" for assign in find(function.body, code.Assign))


def _labels(name: str, count: int) -> str:
    labels = name.split(".")
    return ".".join(labels[:count] if count > 0 else labels[count:])


def _respell(work: Adjusting, shown: Callable[[int], str]) -> None:
    def escape(found: re.Match[str]) -> str:
        if not found[2]:
            return found[0]
        return shown(0 if found[2] == "M" else -1 if found[1] == "-" else int(found[1] or 1) or 1)

    commands = tuple(work.program.calls("zstyle", "date", "strftime"))
    other_formats = {part.name for part in find(commands, code.Parameter)}

    def takes(name: str) -> bool:
        return name not in (*other_formats, "zstyle()", "date()", "strftime()", "printf()", "command()", "builtin()")

    work.respell(partial(_ESCAPE.sub, escape), "%", takes)
