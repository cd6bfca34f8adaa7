"""Writes a framework's statements in the shorter forms that mean the same."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any

from dialects.code import effects
from dialects.code import nodes as code
from dialects.code.verbatim import verbatim
from translator.migration.simplifying.census import Census
from translator.migration.simplifying.program import (
    Program,
    in_place_of,
    is_bare,
    is_plain,
    lone_assignment,
    with_children,
)
from translator.migration.simplifying.propagation import has_default
from translator.migration.simplifying.words import joined

_WIDTH = 96
_STATUSES = {"?", "status", "pipestatus", "PIPESTATUS"}


def condensed(program: Program, shortens: bool = False) -> Program:
    """The forms that `shortens` asks for come last, since no body can be put in the place of a call in them."""
    census = Census(program)
    return program.with_bodies(lambda function: _Condenser(census, function, shortens).body())


class _Condenser:
    def __init__(self, census: Census, function: code.Function, shortens: bool) -> None:
        self.shortens = shortens
        self.census, self.function, self.dialect = census, function, census.around.dialect
        self.is_borrowed = function.name in census.around.borrowed
        self.statuses = _STATUSES - effects.local_names(function)

    def body(self) -> code.Block:
        name, census = self.function.name, self.census
        statements: code.Block = _unbraced(self.function.body.statements)
        if not self.is_borrowed:
            return statements
        is_tested = name in census.program.used.tested or name in census.program.computed
        return self.block(self.without_saved_status(statements), is_tested)

    def without_saved_status(self, statements: code.Block) -> code.Block:
        """`local s=$?` and at once `restore "$s"` leave all as it was."""
        match statements:
            case (code.Statement(code.Declare(assigns=(saved, *others)) as declaration), restore, *rest):
                if not effects.is_local(declaration) or list(code.flattened(saved.value or ())) != [
                    code.Parameter("?")
                ]:
                    return statements
                later = self.census.touched(tuple(rest))
                is_idle = all(a.name not in later.reads | later.writes for a in (saved, *others))
                if is_idle and not self.census.direct(tuple(others)).calls and self.restores(restore, saved.name):
                    return tuple(rest) or statements
        return statements

    def restores(self, statement: code.Statement, name: str) -> bool:
        match statement.command:
            case code.Simple(words=(called, first, *_)) if is_plain(statement):
                versions = self.census.versions.get(code.literal(called) or "", ())
                texts = {verbatim(version.body.statements, self.dialect).replace('"', "") for version in versions}
                returns_it = bool(texts) and texts <= {"return $1", "return ${1}"}
                return returns_it and list(code.flattened(first)) == [code.Parameter(name)]
        return False

    def reads_status(self, statements: code.Block) -> bool:
        """Whether the first of them may."""
        head = _first_command(statements[0])
        if isinstance(head, code.Simple) and len(head.words) == 1 and code.command_name(head) in ("return", "exit"):
            return True
        texts = (node.text for node in code.walk(head) if isinstance(node, code.Literal))
        return bool(self.census.touched(head).reads & self.statuses) or any("$?" in text for text in texts)

    def block(self, statements: code.Block, is_tested: bool) -> code.Block:
        kept: code.Block = ()
        tested_next = is_tested
        for statement in reversed(statements):
            tested = self.reads_status(kept) if kept else is_tested
            simpler = self.statement(statement, tested)
            pair = self.pair(simpler[0], kept[0], tested_next) if len(simpler) == 1 and kept and not tested else None
            kept, tested_next = ((pair, *kept[1:]), tested_next) if pair else (simpler + kept, tested)
        return kept

    def statement(self, statement: code.Statement, is_tested: bool) -> code.Block:
        match command := statement.command:
            case code.If() if self.shortens and (case := self.as_case(command)):
                command = case
            case code.If():
                command = code.If(
                    command.condition, self.block(command.yes, is_tested), self.block(command.no, is_tested)
                )
                if self.shortens and not is_tested:
                    command = self.as_chain(command) or command
            case code.Case() if all(arm.ending == ";;" for arm in command.arms):
                arms = tuple(replace(arm, body=self.block(arm.body, is_tested)) for arm in command.arms)
                is_idle = not self.census.direct((command.word, *(arm.patterns for arm in arms))).calls
                if is_idle and has_default(command) and len({verbatim(arm.body, self.dialect) for arm in arms}) == 1:
                    return in_place_of(statement, arms[0].body)
                command = replace(command, arms=arms)
            case code.Group():
                command = replace(command, body=self.block(command.body, is_tested))
            case code.ForEach() | code.ForCounting() | code.While() if command.body:
                command = replace(command, body=self.block(command.body, is_tested or self.reads_status(command.body)))
        return (replace(statement, command=command),)

    def fits(self, command: code.Command) -> bool:
        text = verbatim((code.Statement(command),), self.dialect)
        return len(text) <= _WIDTH and "\n" not in text

    def as_chain(self, branch: code.If) -> code.Command | None:
        match branch:
            case code.If(condition=(condition,), yes=(only,), no=()) if isinstance(only.command, code.Simple):
                if only.comments or only.background:
                    return None
                if condition.negated and not self.reads_status((only,)):
                    chain = code.Chain("||", replace(condition, negated=False), only)
                else:
                    chain = code.Chain("&&", condition, only)
                return chain if self.fits(chain) else None
        return None

    def as_case(self, branch: code.If) -> code.Command | None:
        """A row of `elif` that compares one variable with several patterns."""
        arms, subjects = [], set()
        rest: code.Block = (code.Statement(branch),)
        while True:
            match rest:
                case (
                    code.Statement(code.If(condition=(code.Statement(code.Test("==", (left, right))) as test,)) as row),
                ):
                    if is_plain(rest[0]) and is_plain(test):
                        subjects.add(tuple(code.flattened(left)))
                        arms.append(code.Arm((right,), row.yes))
                        rest = row.no
                        continue
            break
        arms += [code.Arm(((code.Literal("*", quoted=False),),), rest)] * bool(rest)
        match list(subjects):
            case [(code.Parameter() as subject,)] if is_bare(subject) and len(arms) > 2:
                is_simple = all(re.fullmatch(r"[\w*.-]+", code.literal(arm.patterns[0]) or "") for arm in arms)
                is_short = all(len(arm.body) == 1 and self.fits(arm.body[0].command) for arm in arms)
                if is_simple and is_short and subject.name not in self.statuses:
                    return (
                        None if any(self.reads_status(arm.body) for arm in arms) else code.Case((subject,), tuple(arms))
                    )
        return None

    def pair(self, first: code.Statement, second: code.Statement, is_tested: bool) -> code.Statement | None:
        """One statement for two. `is_tested` is about the second."""
        if not (is_plain(first) and is_plain(second)) or second.comments:
            return None
        one, other, assign = first.command, second.command, lone_assignment(second)
        both: code.Command | None = None
        if assign and (before := lone_assignment(first)):
            both = self.appended(before, assign, is_tested)
        elif isinstance(one, code.Declare) and effects.is_local(one) and not (one.options or one.computed):
            if isinstance(other, code.Declare) and (other.verb, other.options, other.computed) == (one.verb, "", ()):
                is_blank = not any(code.sketch(a.value or ()) or a.items for a in one.assigns + other.assigns)
                both = replace(one, assigns=one.assigns + other.assigns) if is_blank else None
            elif assign and one.assigns == (replace(one.assigns[0], name=assign.name, value=None, items=None),):
                is_free = not (is_tested or assign.append or self.census.touched(assign.value).may_touch(assign.name))
                both = replace(one, assigns=(assign,)) if is_free else None
        return replace(first, command=both) if both and self.fits(both) else None

    def appended(self, first: code.Assign, second: code.Assign, is_tested: bool) -> code.Command | None:
        name, census = first.name, self.census
        if name != second.name or not second.append or name in census.arrays | census.typed or is_tested:
            return None
        if census.touched(second.value).may_touch(census.around.canonical(name)):
            return None
        parts = (*code.flattened(first.value or ()), *code.flattened(second.value or ()))
        if not all(isinstance(part, (code.Literal, code.Output)) or is_bare(part) for part in parts):
            return None
        quoted = tuple(code.Literal(part.text) if isinstance(part, code.Literal) else part for part in parts)
        return code.Simple(assigns=(replace(first, value=(code.Quoted(joined(quoted)),)),))


def _first_command(statement: code.Statement) -> object:
    match command := statement.command:
        case code.Chain(operator="&&" | "||"):
            return _first_command(command.left)
        case code.If() | code.While() if command.condition:
            return _first_command(command.condition[0])
    return command


def _unbraced(node: Any) -> Any:
    """Without the braces and subshells that folding and slicing have left around a single command."""
    node = node if isinstance(node, code.Literal) else with_children(node, _unbraced)
    match node:
        case code.Statement(code.Group(body=(only,)) as group) if not (node.background or only.background):
            inner = only.command
            is_harmless = isinstance(inner, code.Test) and not any(
                any(effects.writes(part)) or (isinstance(part, code.Test) and part.operator == "=~")
                for part in code.walk(inner)
            )
            is_list = isinstance(inner, code.Chain) and (inner.operator != "|" or not is_plain(node))
            if is_harmless or not (group.subshell or is_list or only.negated):
                return in_place_of(node, (only,))[0]
    return node
