"""`$_` differs between the shells, but a hook that saves it only to put it back shows nothing of it."""

from __future__ import annotations

from collections.abc import Iterator

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.writing.survey import Survey


def is_only_put_back(survey: Survey) -> bool:
    """Whether each `$_` goes into a variable that is only ever an argument which its command ignores."""
    nodes = list(code.walk(survey.program))
    saving = [node for node in nodes if isinstance(node, code.Assign) and _variable_in(node.value or ()) == "_"]
    names = {"_", *(assign.name for assign in saving)}
    commands = (node for node in nodes if isinstance(node, code.Simple))
    ignored = [word for command in commands for word in _ignored(command, survey) if _variable_in(word) in names]
    return sum(name in names for node in nodes for name in effects.reads(node)) == len(saving) + len(ignored) > 0


def _variable_in(word: code.Word) -> str:
    match list(code.flattened(word)):
        case [code.Parameter(name=name, operator="")]:
            return name
    return ""


def _ignored(command: code.Simple, survey: Survey) -> Iterator[code.Word]:
    name, arguments = effects.arguments_of(command)
    if name in (":", "true"):
        yield from arguments
    elif name in survey.defined:
        inside = list(code.walk(tuple(function.body for function in survey.defined[name])))
        reads = {read for node in inside for read in effects.reads(node)}
        shifts = any(isinstance(node, code.Simple) and code.command_name(node) == "shift" for node in inside)
        if not shifts and reads.isdisjoint(("@", "*", "argv")):
            yield from (word for number, word in enumerate(arguments, start=1) if str(number) not in reads)
