"""Finds the rows of assignments that put a prompt together."""

from __future__ import annotations

from dialects.code import nodes as code
from dialects.prompt import ir
from dialects.reporting.diagnostics import Span
from translator.checking.program import Placed, Program, assigns_of
from translator.checking.sites import Site

Way = tuple[list[Site], bool]  # the words in a row, and whether they make the whole prompt
_MOST_WAYS = 8


def ways_to(role: ir.Role, program: Program) -> list[Way]:
    names = [name for name, known in program.memory.profile.variables.items() if known is role and name.isupper()]
    givers = [giver for name in names for giver in program.assignments.get(name, ())]
    if not givers:
        return []
    bodies = [*program.files.values()]
    for statement, _, _ in program.statements:
        if isinstance(statement.command, code.Function) and any(_holds(statement.span, a.span) for a, _ in givers):
            bodies.append(statement.command.body.statements)
    finder = _Finder(program, names, {placed.statement.span: placed for _, placed in givers})
    for body in bodies:
        finder.ended += finder.block(body, [([], False)])
    # What another function or file adds may close what is open.
    added = [sites[0] for sites, is_whole in finder.ended if sites and not is_whole and sites[0] in finder.appended]
    return [
        (sites, is_whole and all(other.function == sites[0].function for other in added))
        for sites, is_whole in finder.ended
        if sites
    ]


def _holds(outer: Span, inner: Span) -> bool:
    return outer.source == inner.source and outer.start <= inner.start < outer.end


class _Finder:
    def __init__(self, program: Program, names: list[str], places: dict[Span, Placed]) -> None:
        self.program, self.names, self.places = program, names, places
        self.ended: list[Way] = []
        self.appended: set[Site] = set()

    def block(self, statements: code.Block, ways: list[Way]) -> list[Way]:
        for statement in statements:
            ways = self.statement(statement, ways)
        return ways

    def statement(self, statement: code.Statement, ways: list[Way]) -> list[Way]:
        match command := statement.command:
            case code.If():
                return self.either(self.block(command.condition, ways), command.yes, command.no)
            case code.Case():
                is_complete = any(code.sketch(pattern) == "*" for arm in command.arms for pattern in arm.patterns)
                return self.either(ways, *(arm.body for arm in command.arms), *[()] * (not is_complete))
            case code.Chain():
                return self.either(self.statement(command.left, ways), (command.right,), ())
            case code.Group() | code.ForEach() | code.ForCounting() | code.While():
                return self.block(command.body, ways)
        for assign in assigns_of(statement):
            if assign.name in self.names and statement.span in self.places:
                ways = self.assigned(assign, self.program.site(assign, self.places[statement.span]), ways)
        return ways

    def assigned(self, assign: code.Assign, site: Site | None, ways: list[Way]) -> list[Way]:
        if site is None:
            return ways if assign.append or assign.value is None else self.anew(ways, ([], True))
        earlier = [
            index
            for index, piece in enumerate(site.pieces)
            if isinstance(piece.part, code.Parameter) and piece.part.name in self.names
        ]
        if assign.append or earlier == [0]:
            self.appended.add(site)
            return [([*sites, site], is_whole) for sites, is_whole in ways]
        if earlier not in ([], [len(site.pieces) - 1]):  # it goes on behind the earlier prompt
            ways = [(sites, False) for sites, _ in ways]
        return self.anew(ways, ([site], not earlier))

    def anew(self, ways: list[Way], way: Way) -> list[Way]:
        self.ended += ways
        return [way]

    def either(self, ways: list[Way], *blocks: code.Block) -> list[Way]:
        found: list[Way] = []
        for block in blocks:
            found += [way for way in self.block(block, ways) if way not in found]
        # Too many are thinned out, but each word stays on one of them.
        kept = found[:_MOST_WAYS]
        for way in found[_MOST_WAYS:]:
            kept += [way] * any(all(site not in sites for sites, _ in kept) for site in way[0])
        return kept
