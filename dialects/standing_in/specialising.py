"""Reads stand-ins, and leaves out what cannot matter with the settings at hand."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.evaluating.constants import Constants
from dialects.code.evaluating.evaluator import Evaluator, Unknown
from dialects.code.reading.scripts import read_file
from dialects.reporting.diagnostics import own_source
from dialects.standing_in.program import Program

Facts = Mapping[str, str | None]  # None stands for a variable that is not set
_NOTHING = code.Group(())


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
    program: Program,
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
    """A local variable is taken to stay empty, until code that remains with that assumption gives it a value."""
    declarations = (node for node in code.walk(function.body) if isinstance(node, code.Declare))
    empty = {assign.name for node in declarations for assign in node.assigns if _is_blank(assign)}
    while True:
        specialiser = _Specialiser(dialect, {**facts, **dict.fromkeys(empty, "")}, empty)
        body = _tidied(code.rewrite(function.body.statements, specialiser.node))
        filled = empty & {name for node in code.walk(body) for name in effects.writes(node)}
        if not filled:
            return body
        empty -= filled


def _is_blank(assign: code.Assign) -> bool:
    return assign.items is None and not code.sketch(assign.value or ())


class _Specialiser:
    """It relies on how stand-ins are written: a condition has no effect, and a `&&` list is not tested as a whole."""

    def __init__(self, dialect: str, facts: Facts, empty_locals: set[str]) -> None:
        self.facts, self.empty_locals = facts, empty_locals
        self.evaluator = Evaluator(dialect, Constants(facts))

    def node(self, node: code.Code) -> code.Code:
        match node:
            case code.Parameter() if node.name in self.facts:
                return self.parameter(node)
            case code.Declare() | code.Simple(words=()) if node.assigns:
                kept = tuple(assign for assign in node.assigns if not self.is_idle(assign))
                return replace(node, assigns=kept) if kept else _NOTHING
            case code.Simple():
                return replace(node, words=tuple(word for word in node.words if word != (code.Literal("", False),)))
            case code.Test(operator="&&" | "||"):
                decisive = node.operator == "||"
                left = tuple(test for test in node.tests if self.truth(test) is None)
                deciding = (test for test in node.tests if self.truth(test) is decisive)
                return next(deciding, replace(node, tests=left) if left[1:] else (left or node.tests)[0])
            case code.Chain(operator="&&" | "||"):
                truth = self.truth(node.left.command)
                is_idle = node.right.command == _NOTHING or truth is (node.operator == "||")
                return _NOTHING if is_idle else node if truth is None else code.Group((node.right,))
            case code.If():
                return self.branch(replace(node, yes=_tidied(node.yes), no=_tidied(node.no)))
            case code.Case():
                return self.case(node)
        return node

    def parameter(self, node: code.Parameter) -> code.Part:
        value = self.facts[node.name]
        if (node.operator == "-" and value is None) or (node.operator == ":-" and not value):
            return code.Quoted(node.operands[0]) if code.sketch(node.operands[0]) else code.Literal("", False)
        text = self.evaluator.text((node,))
        return code.Literal(text, quoted=bool(text))

    def is_idle(self, assign: code.Assign) -> bool:
        return _is_blank(assign) and (assign.append or assign.name in self.empty_locals)

    def truth(self, test: code.Command) -> bool | None:
        if not isinstance(test, code.Test) or test.operator not in ("-n", "-z", "==", "!="):
            return None
        try:
            text = self.evaluator.text(test.operands[0])
            holds = self.evaluator.matches(text, test.operands[1]) if test.operands[1:] else bool(text)
        except Unknown:
            return None
        return holds == (test.operator in ("-n", "=="))

    def branch(self, branch: code.If) -> code.Command:
        truth = self.truth(branch.condition[0].command)
        if truth is not None:
            return code.Group(branch.yes if truth else branch.no)
        return branch if branch.yes or branch.no else _NOTHING

    def case(self, case: code.Case) -> code.Command:
        text = code.literal(case.word)
        for arm in case.arms if text is not None else ():
            if any(self.evaluator.matches(text or "", pattern) for pattern in arm.patterns):
                return code.Group(arm.body)
        return case if any(_tidied(arm.body) for arm in case.arms) else _NOTHING


def _tidied(statements: code.Block) -> code.Block:
    flat: list[code.Statement] = []
    for statement in statements:
        is_bare = isinstance(statement.command, code.Group) and not statement.redirects
        flat += (
            _tidied(statement.command.body) if is_bare and isinstance(statement.command, code.Group) else [statement]
        )
    return tuple(flat)
