"""Reads stand-ins, and leaves out what cannot matter with the settings at hand."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path

from dialects.code import nodes as code
from dialects.code.analysis import flow
from dialects.code.analysis.call_graph import CallGraph
from dialects.code.analysis.constants import Propagation
from dialects.code.analysis.editing import FAILURE, SUCCESS
from dialects.code.analysis.expansions import Fact, spelled
from dialects.code.analysis.liveness import Statuses, StatusWalk
from dialects.code.reading.scripts import read_file
from dialects.reporting.diagnostics import own_source
from dialects.standing_in.rc_code import RcCode

Facts = Mapping[str, str | None]  # None stands for a variable that is not set


def flag(holds: object) -> str:
    """A fact that a stand-in tests with -n."""
    return "yes" if holds else ""


def read_stand_ins(text: str, name: str, dialect: str) -> dict[str, code.Statement]:
    statements = read_file(own_source(name, text), dialect)
    return {s.command.name: s for s in statements if isinstance(s.command, code.Function)}


@cache
def stand_ins_in(file: Path, dialect: str) -> dict[str, code.Statement]:
    return read_stand_ins(file.read_text(encoding="utf-8"), file.name, dialect)


def supplied(
    program: RcCode,
    available: Mapping[str, code.Statement],
    names: Iterable[str],
    facts: Facts,
    is_setting: Callable[[str], object],
) -> code.Block:
    """The functions `names` and those that they call. A setting that `program` never makes is taken to be unset."""
    chosen: dict[str, code.Statement] = {}
    pending = list(names)
    while pending:
        name = pending.pop()
        if name in available and name not in chosen and name not in program.functions:
            function = available[name].command
            assert isinstance(function, code.Function)
            read = {node.name for node in code.walk(function) if isinstance(node, code.Parameter)}
            unset = dict.fromkeys(name for name in read if is_setting(name) and not program.may_set(name))
            body = _specialised(function, {**unset, **facts}, program.dialect)
            chosen[name] = replace(available[name], command=replace(function, body=program.script(body)))
            pending += [code.command_name(node) or "" for node in code.walk(body) if isinstance(node, code.Simple)]
    return tuple(chosen[name] for name in available if name in chosen)


def _specialised(function: code.Function, facts: Facts, dialect: str) -> code.Block:
    constants = {name: Fact(value, spelling=spelled(value or "")) for name, value in facts.items()}
    body = _EmptyLocals(dialect, constants, CallGraph({})).function(function.body.statements, {})[0]
    for _ in range(2):  # a variable may only have been read by a test that the first round takes out
        body = _Tidying(body, dialect).function(body, flow.Live())[0]
    return body


def _is_blank(assign: code.Assign) -> bool:
    return assign.items is None and not (assign.subscript or code.sketch(assign.value or ()))


class _EmptyLocals(Propagation):
    """Also follows the variables that stay empty, since the code that would fill them is left out."""

    def assigned(self, assign: code.Assign) -> Fact | None:
        if not _is_blank(assign):
            return None
        return self.known(assign.name) if assign.append else Fact("", spelling=())


class _Tidying(StatusWalk):
    """Takes out what folding has left with nothing to do."""

    def __init__(self, body: code.Block, dialect: str) -> None:
        super().__init__(Statuses(graph := CallGraph({}), dialect))
        filled = (node.name for node in code.walk(body) if isinstance(node, code.Assign) and not _is_blank(node))
        self.in_use = graph.direct(body).reads.union(filled)

    def replaced(self, statement: code.Statement, live: flow.Live) -> code.Block | None:
        return () if not live.status and self.does_nothing(statement) else None

    def simplified(self, command: code.Command, live: flow.Live) -> code.Command:
        if isinstance(command, code.Declare) or (isinstance(command, code.Simple) and not command.words):
            return replace(command, assigns=tuple(assign for assign in command.assigns if not self.is_idle(assign)))
        return command

    def does_nothing(self, statement: code.Statement) -> bool:
        """A stand-in's conditions have no effects, so only its branches count."""
        match command := statement.command:
            case code.Declare() | code.Simple(words=()):
                return all(map(self.is_idle, command.assigns))
            case code.Chain(operator="&&" | "||"):
                return self.does_nothing(command.right)
            case code.If():
                return all(map(self.does_nothing, command.yes + command.no))
            case code.Case() | code.Group():
                return all(map(self.does_nothing, flow.statements_in(command)))
        return command in (SUCCESS.command, FAILURE.command)

    def is_idle(self, assign: code.Assign) -> bool:
        return _is_blank(assign) and (assign.append or assign.name not in self.in_use)
