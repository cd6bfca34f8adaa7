"""Which variables a piece of code is sure to set."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import NamedTuple

from dialects.code import nodes as code
from dialects.code.analysis import effects

_MOST_CALLS = 6


class Setting(NamedTuple):
    names: frozenset[str] = frozenset()  # those that are set on every way through the code
    read_first: frozenset[str] = frozenset()  # those whose earlier value may be read

    def then(self, later: Setting) -> Setting:
        return Setting(self.names | later.names, self.read_first | (later.read_first - self.names))


class _Calls(NamedTuple):
    functions: Mapping[str, list[code.Function]]
    found: dict[tuple[int, int], Setting]  # by a function's id and the depth of its call
    depth: int = 0


def always_set(statements: code.Block, functions: Mapping[str, list[code.Function]]) -> Setting:
    return _block(statements, _Calls(functions, {}))


def _block(statements: code.Block, calls: _Calls) -> Setting:
    found, before_leaving = Setting(), None
    for statement in statements:
        found = found.then(_command(statement.command, calls))
        inside = code.walk(statement, lambda node: not isinstance(node, code.Script))
        if before_leaving is None and any(
            isinstance(node, code.Simple) and code.command_name(node) == "return" for node in inside
        ):
            before_leaving = found.names
    return found if before_leaving is None else found._replace(names=before_leaving)


def _either(ways: list[Setting]) -> Setting:
    return Setting(
        frozenset.intersection(*(way.names for way in ways)), frozenset().union(*(w.read_first for w in ways))
    )


def _command(command: code.Command, calls: _Calls) -> Setting:
    def block(statements: code.Block) -> Setting:
        return _block(statements, calls)

    match command:
        case code.If():
            return block(command.condition).then(_either([block(command.yes), block(command.no)]))
        case code.Case():
            has_default = any(code.sketch(pattern) == "*" for arm in command.arms for pattern in arm.patterns)
            choice = Setting(read_first=_reads((command.word, *(arm.patterns for arm in command.arms))))
            return choice.then(_either([*(block(arm.body) for arm in command.arms), *[Setting()] * (not has_default)]))
        case code.Chain(operator="||", left=code.Statement(command=code.Chain(operator="&&") as first)):
            return block((first.left,)).then(_either([block((first.right,)), block((command.right,))]))
        case code.Chain(operator="&&") if code.command_name(command.left.command) == "true":
            return block((command.right,))
        case code.Chain():
            return block((command.left,)).then(_either([block((command.right,)), Setting()]))
        case code.Group(subshell=False):
            return block(command.body)
        case code.While():
            return Setting(read_first=block(command.condition).then(block(command.body)).read_first)
        case code.ForEach():
            return Setting(read_first=_reads(command.words) | (block(command.body).read_first - {command.name}))
        case code.ForCounting():
            counters = frozenset(re.findall(r"(?:^|,)\s*(\w+)\s*=[^=]", code.sketch(command.header).partition(";")[0]))
            return Setting(
                counters,
                (_reads(command.header) | {*effects.reads(command)} | block(command.body).read_first) - counters,
            )
        case code.Function():
            return Setting() if command.name else block(command.body.statements)
        case code.Simple(words=()) | code.Declare():
            found = Setting()
            for assign in command.assigns:
                is_set = (assign.value is not None or assign.items is not None) and not assign.append
                found = found.then(Setting(frozenset([assign.name] * is_set), _reads(assign)))
            return found
    found = Setting(read_first=_reads(command))
    called = calls.functions.get(code.command_name(command) or "", [])
    if called and calls.depth < _MOST_CALLS:
        return found.then(_either([_call(each, calls._replace(depth=calls.depth + 1)) for each in called]))
    return found._replace(names=frozenset(effects.writes(command))) if isinstance(command, code.Simple) else found


def _call(function: code.Function, calls: _Calls) -> Setting:
    if (key := (id(function), calls.depth)) not in calls.found:
        setting = _block(function.body.statements, calls)
        calls.found[key] = setting._replace(names=setting.names - effects.local_names(function))
    return calls.found[key]


def _reads(tree: object) -> frozenset[str]:
    nodes = list(code.walk(tree))
    appended = (node.name for node in nodes if isinstance(node, code.Assign) and node.append)
    return frozenset([*appended, *(name for node in nodes for name in effects.reads(node))])
