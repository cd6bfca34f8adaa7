"""Takes needless braces and choices out of a framework's functions, and joins statements that belong together."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from dialects.code import nodes as code
from dialects.code.analysis import effects
from translator.migration.simplifying.census import Census
from translator.migration.simplifying.program import (
    Program,
    in_place_of,
    is_bare,
    is_plain,
    lone_assignment,
    with_children,
    with_sides,
)
from translator.migration.simplifying.propagation import has_default
from translator.migration.simplifying.statuses import StatusWalk
from translator.migration.simplifying.words import joined


def condensed(program: Program) -> Program:
    census = Census(program := program.with_bodies(lambda function: _unbraced(function.body.statements)))
    return program.with_bodies(lambda function: _Condenser(census, function).body())


class _Condenser(StatusWalk):
    def body(self) -> code.Block:
        statements = super().body()
        return (
            self.without_saved_status(statements) if self.function.name in self.census.around.borrowed else statements
        )

    def block(self, statements: code.Block, is_tested: bool) -> code.Block:
        """A lone `local x` moves down to where x is first given a value, so that the two can be joined."""
        moved = list(statements)
        for at, statement in reversed(list(enumerate(statements))):
            match statement.command:
                case code.Declare(options="", assigns=(code.Assign(value=None, items=None) as bare,), computed=()):
                    later = moved[at + 1 :]
                    first = next((s for s in later if self.census.touched(s).may_touch(bare.name)), None)
                    assign = first and lone_assignment(first)
                    is_movable = effects.is_local(statement.command) and not bare.name.isupper()
                    if is_movable and assign and assign.name == bare.name and not any(map(self.reads_status, later)):
                        to = at + next(place for place, other in enumerate(later) if other is first)
                        moved.insert(to, moved.pop(at))
        return super().block(tuple(moved), is_tested)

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
                texts = {self.text(version.body.statements).replace('"', "") for version in versions}
                returns_it = bool(texts) and texts <= {"return $1", "return ${1}"}
                return returns_it and list(code.flattened(first)) == [code.Parameter(name)]
        return False

    def changed(self, statement: code.Statement, is_tested: bool) -> code.Block | None:
        """A choice between ways that are all alike."""
        head: code.Block = ()
        match command := statement.command:
            case code.If() if command.no:
                head, ways = command.condition, [command.yes, command.no]
            case code.Case() if has_default(command) and all(arm.ending == ";;" for arm in command.arms):
                touched = self.census.direct((command.word, *(arm.patterns for arm in command.arms)))
                if touched.calls or touched.writes:
                    return None
                ways = [arm.body for arm in command.arms]
            case _:
                return None
        is_alike = len(set(map(len, ways))) == 1 and ways[0] and len(set(map(self.text, ways))) == 1
        return in_place_of(statement, head + ways[0]) if is_alike else None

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


def _unbraced(node: Any) -> Any:
    """Without the braces and subshells that folding and slicing have left around a single command."""
    if isinstance(node, code.Chain):
        return with_sides(node, (_unbraced(node.left),), (_unbraced(node.right),))
    node = node if isinstance(node, code.Literal) else with_children(node, _unbraced)
    match node:
        case code.Statement(code.Group(body=(only,)) as group) if not (node.background or only.background):
            inner = only.command
            is_harmless = isinstance(inner, code.Test) and not any(
                any(effects.writes(part)) or (isinstance(part, code.Test) and part.operator == "=~")
                for part in code.walk(inner)
            )
            if is_harmless or not group.subshell:
                return in_place_of(node, (only,))[0]
    return node
