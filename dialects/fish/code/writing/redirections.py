"""Writes redirections. fish has no here-strings, so a pipe feeds the command."""

from __future__ import annotations

import re

from dialects.code import nodes as code
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.writing.lines import Lines
from dialects.fish.code.writing.context import Context
from dialects.fish.code.writing.frames import hides_errors
from dialects.fish.code.writing.lines import Compound, chained, joined, single
from dialects.fish.code.writing.printing import echo_for

_BOTH = {">&": "&>", ">>&": "&>>"}
_ASKS_QUIETLY = re.compile(r"(type|command|functions) -q [^;&|]*")


def redirected(writer: Context, statement: code.Statement, lines: Lines) -> Lines:
    if len(lines) == 1 and _ASKS_QUIETLY.fullmatch(lines[0]):
        return lines
    lines, feed, files = Compound(single(lines)), [], []
    for redirect in statement.redirects:
        operator, target = re.sub(r"^0|^1(?=>)|[|!]$", "", redirect.operator), redirect.target
        only = target[0] if len(target) == 1 else None
        if operator == "<<<":
            feed = [f"{echo_for(writer, target)} {writer.string(target)}"]
        elif operator == "<" and isinstance(only, code.Output) and only.opener == "<(":
            feed = single(writer.output(only))
        elif re.fullmatch(r"\d?(>>?&?|<&?)|&>>?", operator):
            file = writer.string(target)
            operator = operator if re.fullmatch(r"\d|-", file) else _BOTH.get(operator, operator)
            lines[-1] += f" {operator}{file}"
            if operator == "<" and (writer.is_silenced or hides_errors(statement)):
                files.append(file)
        else:
            raise Unsupported(f"the redirection {redirect.operator}")
    lines = joined(feed, " | ", lines) if feed else lines
    # fish complains about a missing file even where errors are hidden.
    return chained([f"test -r {files[0]}"], "&&", lines) if files else lines
