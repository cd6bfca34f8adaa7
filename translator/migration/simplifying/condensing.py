"""Takes needless choices out of a framework's functions, and joins statements that belong together."""

from __future__ import annotations

from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.analysis import effects, flow
from dialects.code.analysis.editing import (
    in_place_of,
    is_bare,
    is_plain,
    is_same_code,
    is_variable,
    joined,
    lone_assignment,
)
from dialects.code.analysis.flow import Live
from dialects.code.analysis.liveness import StatusWalk
from translator.migration.simplifying.census import Census
from translator.migration.simplifying.excerpt import Excerpt


def condensed(excerpt: Excerpt) -> Excerpt:
    census = Census(excerpt)
    return excerpt.with_framework_bodies(lambda function: _Condenser(census).body(function))


class _Condenser(StatusWalk):
    def __init__(self, census: Census) -> None:
        super().__init__(census.statuses)
        self.census = census
        self.tested: set[int] = set()  # the ids of the statements whose status is looked at

    def body(self, function: code.Function) -> code.Block:
        statements = self.function(function.body.statements, Live(self.census.is_tested(function.name)))[0]
        return self.without_saved_status(statements)

    def block(self, statements: code.Block, live: Live) -> tuple[code.Block, Live]:
        """A lone `local x` moves down to where x is first given a value, so that the two can be joined."""
        moved = list(statements)
        for at, statement in reversed(list(enumerate(statements))):
            match statement.command:
                case code.Declare(options="", assigns=(code.Assign(value=None, items=None) as bare,), computed=()):
                    if effects.is_local(statement.command) and not bare.name.isupper():
                        moved.insert(at + self.distance_to_value(bare.name, moved[at + 1 :]), moved.pop(at))
        return super().block(tuple(moved), live)

    def distance_to_value(self, name: str, later: list[code.Statement]) -> int:
        for distance, statement in enumerate(later):
            if self.statuses.is_read_first((statement,)):
                break
            if self.census.graph.effects(statement).may_touch(name):
                assign = lone_assignment(statement)
                return distance if assign and assign.name == name else 0
        return 0

    def statement(self, statement: code.Statement, live: Live) -> tuple[code.Block, Live]:
        kept, before = super().statement(statement, live)
        if live.status:
            self.tested.update(map(id, kept[-1:]))
        return kept, before

    def prepended(self, statements: code.Block, rest: code.Block, live: Live) -> code.Block:
        if len(statements) != 1 or not rest or live.status:
            return statements + rest
        if not (both := self.pair(statements[0], rest[0], is_tested := id(rest[0]) in self.tested)):
            return statements + rest
        if is_tested:
            self.tested.add(id(both))
        return (both, *rest[1:])

    def without_saved_status(self, statements: code.Block) -> code.Block:
        """`local s=$?` and at once `restore "$s"` leave all as it was."""
        match statements:
            case (code.Statement(code.Declare(assigns=(saved, *others)) as declaration), restore, *rest):
                if not (effects.is_local(declaration) and is_variable(saved.value or (), "?")):
                    return statements
                later = self.census.graph.effects(tuple(rest))
                is_idle = all(a.name not in later.reads | later.writes for a in (saved, *others))
                if is_idle and not self.census.graph.direct(tuple(others)).calls and self.restores(restore, saved.name):
                    return tuple(rest) or statements
        return statements

    def restores(self, statement: code.Statement, name: str) -> bool:
        match statement.command:
            case code.Simple(words=(called, first, *_)) if is_plain(statement):
                versions = self.census.graph.functions.get(code.literal(called) or "", ())
                returns_it = bool(versions) and all(_returns_argument(version.body.statements) for version in versions)
                return returns_it and is_variable(first, name)
        return False

    def replaced(self, statement: code.Statement, live: Live) -> code.Block | None:
        """A choice between branches that are all alike."""
        head: code.Block = ()
        match command := statement.command:
            case code.If() if command.no:
                head, branches = command.condition, [command.yes, command.no]
            case code.Case() if flow.has_default(command) and not flow.falls_through(command):
                touched = self.census.graph.direct(flow.head_of(command))
                if touched.calls or touched.writes:
                    return None
                branches = [arm.body for arm in command.arms]
            case _:
                return None
        is_alike = branches[0] and all(is_same_code(branches[0], other) for other in branches[1:])
        return in_place_of(statement, head + branches[0]) if is_alike else None

    def pair(self, first: code.Statement, second: code.Statement, is_tested: bool) -> code.Statement | None:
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
                needs_old = assign.append or self.census.graph.effects(assign.value).may_touch(assign.name)
                both = None if is_tested or needs_old else replace(one, assigns=(assign,))
        return replace(first, command=both) if both and self.census.around.fits(both) else None

    def appended(self, first: code.Assign, second: code.Assign, is_tested: bool) -> code.Command | None:
        name, census = first.name, self.census
        if name != second.name or not second.append or name in census.arrays | census.typed or is_tested:
            return None
        if census.graph.effects(second.value).may_touch(census.graph.canonical(name)):
            return None
        parts = (*code.flattened(first.value or ()), *code.flattened(second.value or ()))
        if not all(isinstance(part, (code.Literal, code.Output)) or is_bare(part) for part in parts):
            return None
        quoted = tuple(code.Literal(part.text) if isinstance(part, code.Literal) else part for part in parts)
        return code.Simple(assigns=(replace(first, value=(code.Quoted(joined(quoted)),)),))


def _returns_argument(body: code.Block) -> bool:
    match body:
        case (code.Statement(code.Simple(words=(name, status))) as only,) if is_plain(only):
            return code.literal(name) == "return" and is_variable(status, "1")
    return False
