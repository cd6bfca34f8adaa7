"""Writes a framework's short `if` statements as lists, or as `case`."""

from __future__ import annotations

import re
from dataclasses import replace

from dialects.code import nodes as code
from translator.migration.simplifying import names
from translator.migration.simplifying.census import Census
from translator.migration.simplifying.program import Program, in_place_of, is_bare, is_plain, lone_assignment
from translator.migration.simplifying.statuses import StatusWalk


def in_short_forms(program: Program) -> Program:
    """This comes last, since no body can be put in the place of a call in a list."""
    census = Census(program)
    return program.with_bodies(lambda function: _Forms(census, function).body())


class _Forms(StatusWalk):
    def changed(self, statement: code.Statement, is_tested: bool) -> code.Block | None:
        if not isinstance(statement.command, code.If):
            return None
        if case := self.as_case(statement.command):
            return (replace(statement, command=case),)
        statement = self.looked_into(statement, is_tested)
        match statement.command:
            case code.If(condition=(condition,), yes=(yes,), no=()) if not is_tested:
                shorter = self.chained(condition, yes)
            case code.If(condition=(condition,), yes=(yes,), no=(no,)) if not is_tested:
                shorter = self.with_default(condition, yes, no)
            case _:
                shorter = ()
        return in_place_of(statement, shorter) if shorter else (statement,)

    def chained(self, condition: code.Statement, only: code.Statement) -> code.Block:
        if not isinstance(only.command, code.Simple) or only.comments or only.background:
            return ()
        if condition.negated and not self.reads_status(only):
            chain = code.Chain("||", replace(condition, negated=False), only)
        else:
            chain = code.Chain("&&", condition, only)
        return (code.Statement(chain),) * self.fits(chain)

    def with_default(self, condition: code.Statement, yes: code.Statement, no: code.Statement) -> code.Block:
        """One variable with two values gets the second at once, and the first on the condition."""
        chosen, default, census = lone_assignment(yes), lone_assignment(no), self.census
        if not (chosen and default and chosen.name == default.name) or chosen.append or default.append:
            return ()
        if names.belongs_to_shell(default.name) or names.belongs_to_program(default.name):
            return ()  # the condition may read it without naming it
        tested, value = census.touched(condition), census.touched(default.value)
        is_idle = not (value.calls or value.writes or self.reads_status(no) or any(map(tested.may_write, value.reads)))
        name = census.around.canonical(default.name)
        is_unseen = not (
            tested.may_touch(name) or census.touched(chosen.value).may_read(name) or "return" in tested.calls
        )
        chain = self.chained(condition, yes) if is_idle and is_unseen and not self.reads_status(condition) else ()
        return chain and (no, *chain)

    def as_case(self, branch: code.If) -> code.Case | None:
        """A row of `elif` that compares one variable with several patterns."""
        arms, subjects = [], set()
        rest: code.Block = (code.Statement(branch),)
        while len(rest) == 1 and isinstance(row := rest[0].command, code.If) and is_plain(rest[0]):
            match row.condition:
                case (code.Statement(code.Test("==", (left, right))) as test,) if is_plain(test):
                    subjects.add(tuple(code.flattened(left)))
                    arms.append(code.Arm((right,), row.yes))
                    rest = row.no
                case _:
                    break
        arms += [code.Arm(((code.Literal("*", quoted=False),),), rest)] * bool(rest)
        match list(subjects):
            case [(code.Parameter() as subject,)] if is_bare(subject) and subject.name not in self.statuses:
                is_short = len(arms) > 2 and all(map(self.is_one_line, arms))
                return code.Case((subject,), tuple(arms)) if is_short else None
        return None

    def is_one_line(self, arm: code.Arm) -> bool:
        if len(arm.body) != 1 or not re.fullmatch(r"[\w*.-]+", code.literal(arm.patterns[0]) or ""):
            return False
        return self.fits(arm.body[0].command) and not self.reads_status(arm.body[0])
