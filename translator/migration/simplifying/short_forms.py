"""Writes a framework's short `if` statements as lists, or as `case`."""

from __future__ import annotations

import re
from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.analysis.editing import in_place_of, is_bare, is_plain, lone_assignment
from dialects.code.analysis.flow import Live
from dialects.code.analysis.liveness import StatusWalk
from translator.migration.selecting import variable_names as names
from translator.migration.simplifying.census import Census
from translator.migration.simplifying.excerpt import Excerpt


def in_short_forms(excerpt: Excerpt) -> Excerpt:
    """This comes last, since no body can be put in the place of a call in a list."""
    census = Census(excerpt)
    return excerpt.with_framework_bodies(
        lambda f: _Forms(census).function(f.body.statements, Live(census.is_tested(f.name)))[0]
    )


class _Forms(StatusWalk):
    def __init__(self, census: Census) -> None:
        super().__init__(census.statuses)
        self.census, self.fits = census, census.around.fits
        self.rows: set[int] = set()  # the ids of the statements that are written as `elif`, and stay so

    def statement(self, statement: code.Statement, live: Live) -> tuple[code.Block, Live]:
        if not isinstance(branch := statement.command, code.If):
            return super().statement(statement, live)
        is_row = id(statement) in self.rows
        if not is_row and (case := self.as_case(branch)):
            return super().statement(replace(statement, command=case), live)
        if len(branch.no) == 1 and isinstance(branch.no[0].command, code.If):
            self.rows.add(id(branch.no[0]))
        kept, before = super().statement(statement, live)
        shorter = () if is_row or live.status else self.shorter(kept)
        return in_place_of(statement, shorter) if shorter else kept, before

    def shorter(self, statements: code.Block) -> code.Block:
        match statements:
            case (code.Statement(code.If(condition=(condition,), yes=(yes,), no=())),):
                return self.chained(condition, yes)
            case (code.Statement(code.If(condition=(condition,), yes=(yes,), no=(no,))),):
                return self.with_default(condition, yes, no)
        return ()

    def starts_with_status(self, statement: code.Statement) -> bool:
        return self.statuses.is_read_first((statement,), self.at_return.status)

    def chained(self, condition: code.Statement, only: code.Statement) -> code.Block:
        if not isinstance(only.command, code.Simple) or only.comments or only.background:
            return ()
        if condition.negated and not self.starts_with_status(only):
            chain = code.Chain("||", replace(condition, negated=False), only)
        else:
            chain = code.Chain("&&", condition, only)
        return (code.Statement(chain),) if self.fits(chain) else ()

    def with_default(self, condition: code.Statement, yes: code.Statement, no: code.Statement) -> code.Block:
        """One variable with two values gets the second at once, and the first on the condition."""
        chosen, default, census = lone_assignment(yes), lone_assignment(no), self.census
        if not (chosen and default and chosen.name == default.name) or chosen.append or default.append:
            return ()
        if names.belongs_to_shell(default.name) or names.belongs_to_program(default.name):
            return ()  # the condition may read it without naming it
        tested, value = census.graph.effects(condition), census.graph.effects(default.value)
        is_idle = not (
            value.calls or value.writes or self.starts_with_status(no) or any(map(tested.may_write, value.reads))
        )
        name = census.graph.canonical(default.name)
        is_unseen = not (
            tested.may_touch(name) or census.graph.effects(chosen.value).may_read(name) or "return" in tested.calls
        )
        chain = self.chained(condition, yes) if is_idle and is_unseen and not self.starts_with_status(condition) else ()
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
        if rest:
            arms.append(code.Arm(((code.Literal("*", quoted=False),),), rest))
        match list(subjects):
            case [(code.Parameter() as subject,)] if is_bare(subject) and subject.name not in self.statuses.names:
                is_short = len(arms) > 2 and all(map(self.is_one_line, arms))
                return code.Case((subject,), tuple(arms)) if is_short else None
        return None

    def is_one_line(self, arm: code.Arm) -> bool:
        if len(arm.body) != 1 or not re.fullmatch(r"[\w*.-]+", code.literal(arm.patterns[0]) or ""):
            return False
        return self.fits(arm.body[0].command) and not self.starts_with_status(arm.body[0])
