"""Keeps, of a function or a hook, what it prints, returns or sets for the prompt."""

from __future__ import annotations

import re
from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.analysis import effects, flow
from dialects.code.analysis.editing import SUCCESS, changed, find, has_output, is_pipe, with_body
from dialects.code.analysis.flow import Live
from dialects.code.analysis.liveness import StatusWalk
from dialects.code.arithmetic.parser import parse
from translator.migration.selecting import purposes
from translator.migration.selecting.needs import Scope
from translator.migration.selecting.purposes import Outlet
from translator.migration.selecting.relevance import FOR_ANY_COMMAND, Relevance, sets_matches


class BodySlice(StatusWalk):
    """A statement of which only the status is needed becomes `true`, if it always succeeds."""

    def __init__(self, relevance: Relevance, scope: Scope, outlet: Outlet) -> None:
        super().__init__(relevance.needs.statuses)
        self.needs, self.relevance, self.scope, self.outlet = relevance.needs, relevance, scope, outlet

    def sliced(self, statements: code.Block, is_tested: bool) -> code.Block:
        """Round after round, since a loop or a function that is called may read a local that is set further down."""
        scope, size = self.scope, None
        kept: code.Block = ()
        while size != (size := (len(scope.reads), len(scope.writes), scope.is_indirect)):
            kept = self.function(statements, Live(is_tested))[0]
        return kept

    def matters(self, statement: code.Statement, live: Live) -> bool:
        idle = frozenset(["return"] if live.is_end and not self.at_return.status else [])
        return self.relevance.matters(statement, self.outlet, self.scope, idle) or self.declares_written(statement)

    def declares_written(self, statement: code.Statement) -> bool:
        """A variable that kept code sets must stay local, even if nothing reads it."""
        command = statement.command
        if isinstance(command, code.Declare):
            return effects.is_local(command) and any(assign.name in self.scope.writes for assign in command.assigns)
        return any(map(self.declares_written, flow.statements_in(command)))

    def statement(self, statement: code.Statement, live: Live) -> tuple[code.Block, Live]:
        if not self.matters(statement, live) and (not live.status or flow.always_succeeds(statement)):
            self.note_withheld(statement, self.outlet)
            return ((SUCCESS,), live.with_status(False)) if live.status else ((), live)
        outer, self.outlet = self.outlet, self.relevance.outlet(statement, self.outlet, self.scope)
        if statement.redirects:
            self.need(statement if code.command_name(statement.command) == "read" else statement.redirects)
        kept, self.outlet = super().statement(statement, live), outer
        return kept

    def note_withheld(self, statement: code.Statement, outlet: Outlet) -> None:
        command, outlet = statement.command, self.relevance.outlet(statement, outlet, self.scope)
        if isinstance(command, code.Simple) and not statement.background:
            if self.relevance.is_withheld(command, outlet):
                name = effects.program_of(purposes.evaluated_program(command) or command)[0]
                self.needs.withheld[statement.span] = name or ""
        elif not statement.background:
            inside = flow.statements_in(command)
            for inner in inside[1:] if is_pipe(command) else inside:
                self.note_withheld(inner, outlet)

    def replaced(self, statement: code.Statement, live: Live) -> code.Block | None:
        """A pipeline is kept whole."""
        if not is_pipe(statement.command):
            return None
        self.need(statement.command, Outlet.CAPTURED, is_tested=True)
        return (statement,)

    def prepended(self, statements: code.Block, rest: code.Block, live: Live) -> code.Block:
        is_needless = rest[:1] == (SUCCESS,) and flow.always_succeeds(statements[-1])
        return statements + (rest[1:] if is_needless else rest)

    def simplified(self, command: code.Command, live: Live) -> code.Command | code.Block:
        match command:
            case code.Chain() if command.left is SUCCESS and not self.statuses.is_read_first((command.right,)):
                return (command.right,) if command.operator == "&&" else (SUCCESS,) if live.status else ()
            case code.If():
                return self.without_empty_branch(command)
            case code.Group() if not command.subshell or _only_tests(command.body):
                return command.body
            case code.Chain() | code.Group() | code.While():
                return command
            case code.Case():
                command = changed(command, arms=_needed_arms(command.arms))
                self.need(flow.head_of(command))
            case code.ForEach() | code.ForCounting():
                self.need(replace(command, body=()))
            case code.Function() if command.name:
                self.relevance.shared_locals |= self.scope.locals & self.scope.reads
                return sliced_function(command, self.relevance)
            case code.Function():
                self.need(command.arguments)
            case _:
                return self.lone_command(command, live)
        return command

    def lone_command(self, command: code.Command, live: Live) -> code.Command | code.Block:
        match command:
            case code.Declare() if not effects.lists_names(command):
                return self.assignments(command, live)
            case code.Simple(words=()) if command.assigns:
                return self.assignments(command, live)
            case code.Simple():
                self.need(command, self.outlet, live.status)
            case code.Unreadable() if self.outlet is not Outlet.CAPTURED:
                # Its text may be private, so the report only gets it if it names something that is needed.
                is_related = any(self.relevance.wants(word, self.scope) for word in re.findall(r"\w+", command.source))
                return command if is_related else replace(command, source="")
            case _:
                self.need(command, Outlet.CAPTURED, is_tested=True)
        return command

    def without_empty_branch(self, branch: code.If) -> code.If:
        *first, last = branch.condition or (SUCCESS,)
        if branch.yes or not branch.no or isinstance(last.command, code.Chain):
            return branch
        if self.statuses.is_read_first(branch.no, self.at_return.status):
            return branch
        return code.If((*first, replace(last, negated=not last.negated)), branch.no)

    def is_wanted(self, tree: object) -> bool:
        return self.relevance.sets_wanted(tree, self.scope)

    def assignments(self, command: code.Simple | code.Declare, live: Live) -> code.Command | code.Block:
        is_local = isinstance(command, code.Declare) and effects.is_local(command)
        assigns = []
        for assign in command.assigns:
            gives_status = live.status and isinstance(command, code.Simple) and has_output(assign)
            if gives_status or self.is_wanted(assign):
                self.need(assign, is_tested=gives_status)
                assigns.append(assign)
            elif is_local and assign.name in self.scope.writes:
                assigns.append(code.Assign(assign.name))
        if isinstance(command, code.Declare) and command.computed:
            self.need(replace(command, assigns=()))
        elif not assigns:
            return (SUCCESS,) if live.status else ()
        return changed(command, assigns=tuple(assigns))

    def need(self, tree: object, outlet: Outlet = Outlet.NOWHERE, is_tested: bool = False) -> None:
        scope, usage = self.scope, self.needs.usage(tree, self.scope.name)
        self.needs.used.include(usage, scope.hidden)
        self.needs.demand(usage.calls, outlet, is_tested)
        scope.reads |= usage.reads
        scope.writes |= self.needs.writes_of(tree) & scope.locals
        scope.is_indirect |= usage.is_indirect
        if isinstance(tree, code.Assign) and tree.name in scope.numbers:
            self.need(code.Arithmetic(parse(tree.value or ())))


def sliced_function(function: code.Function, relevance: Relevance) -> code.Function:
    """The function with only what its callers need of it. All that this uses is needed from now on."""
    needs = relevance.needs
    used, name, scope = needs.used, function.name, needs.scope(function)
    may_be_computed = name in needs.computed or name not in needs.functions

    def is_in(calls: set[str]) -> bool:
        if name in calls or name.startswith(FOR_ANY_COMMAND):
            return True
        return may_be_computed and any(effects.fits(call, name) for call in calls if effects.ANYTHING in call)

    outlet = Outlet.CAPTURED if is_in(used.captured) else Outlet.TERMINAL if is_in(used.shown) else Outlet.NOWHERE
    relevance.inner_functions.update(inner.name for inner in find(function.body, code.Function))
    needs.statuses.add_unknown(relevance.inner_functions)
    scope.is_captured = outlet is Outlet.CAPTURED
    body = BodySlice(relevance, scope, outlet).sliced(function.body.statements, is_in(used.tested))
    shared = scope.reads & scope.locals
    calls_inner = needs.graph.effects(function.body).calls & relevance.inner_functions  # which the graph does not have
    relevance.shared_locals |= shared if calls_inner else shared & needs.written_by_callees(function)
    return with_body(function, body)


def _only_tests(statements: code.Block) -> bool:
    """Whether they are one test that sets nothing, and so needs no subshell."""
    if len(statements) != 1 or not isinstance(statements[0].command, code.Test):
        return False
    return not any(any(effects.writes(node)) or sets_matches(node) for node in code.walk(statements))


def _needed_arms(arms: tuple[code.Arm, ...]) -> tuple[code.Arm, ...]:
    """An empty arm stays only where it keeps a word from a later one."""
    if any(arm.ending != ";;" for arm in arms):
        return arms
    kept: list[code.Arm] = []
    for arm in reversed(arms):
        own, later = _plain_words(arm), [_plain_words(other) for other in kept]
        if arm.body or any(own is None or words is None or own & words for words in later):
            kept.append(arm)
    return tuple(reversed(kept))


def _plain_words(arm: code.Arm) -> set[str] | None:
    words = set(map(code.sketch, arm.patterns))
    return words if all(re.fullmatch(r"[\w.-]*", word) for word in words) else None
