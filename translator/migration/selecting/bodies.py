"""Keeps, of a function or a hook, what it prints, returns or sets for the prompt."""

from __future__ import annotations

import re
from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.analysis import effects
from translator.migration.selecting import purposes
from translator.migration.selecting.needs import Demand, Scope
from translator.migration.selecting.purposes import Outlet, always_succeeds
from translator.migration.selecting.relevance import Relevance, statements_in
from translator.migration.selecting.usage import fits

_SUCCESS = code.Statement(code.call("true"))  # stands for a statement of which only the status is needed


class Body:
    def __init__(self, relevance: Relevance, scope: Scope) -> None:
        self.needs, self.relevance, self.scope = relevance.needs, relevance, scope

    def sliced(self, statements: code.Block, demand: Demand) -> code.Block:
        scope, size = self.scope, None
        kept: code.Block = ()
        while size != (size := (len(scope.reads), len(scope.writes), scope.is_indirect)):
            kept = self.block(statements, demand)
        return kept

    def block(self, statements: code.Block, demand: Demand) -> code.Block:
        kept: list[code.Statement] = []
        for statement in reversed(statements):
            left = self.statement(statement, demand)
            if left and kept and kept[-1] is _SUCCESS and always_succeeds(left[-1]):
                kept.pop()
            if left:
                kept += reversed(left)
                demand = Demand(demand.outlet, self.relevance.reads_status(left, self.scope.locals))
        return tuple(reversed(kept))

    def matters(self, statements: code.Block, demand: Demand) -> bool:
        idle = frozenset(("return",) * demand.is_last)
        return any(
            self.relevance.matters(statement, demand.outlet, self.scope, idle) or self.declares_written(statement)
            for statement in statements
        )

    def declares_written(self, statement: code.Statement) -> bool:
        """A variable that kept code sets must stay local, even if nothing reads it."""
        command = statement.command
        if isinstance(command, code.Declare):
            return effects.is_local(command) and any(assign.name in self.scope.writes for assign in command.assigns)
        return any(map(self.declares_written, statements_in(command)))

    def statement(self, statement: code.Statement, demand: Demand) -> code.Block:
        if not self.matters((statement,), demand) and (not demand.status or always_succeeds(statement)):
            self.note_withheld(statement, demand.outlet)
            return (_SUCCESS,) * demand.status
        inner = demand._replace(outlet=self.relevance.outlet(statement, demand.outlet, self.scope))
        self.need(statement.redirects)
        kept = self.command(statement.command, inner)
        if not isinstance(kept, tuple):
            return (statement if kept == statement.command else replace(statement, command=kept),)
        if statement.redirects or statement.negated or statement.background:
            return (replace(statement, command=code.Group(kept)),)
        return kept

    def note_withheld(self, statement: code.Statement, outlet: Outlet) -> None:
        command, outlet = statement.command, self.relevance.outlet(statement, outlet, self.scope)
        if isinstance(command, code.Simple) and not statement.background:
            if self.relevance.is_withheld(command, outlet):
                name = purposes.program_of(purposes.evaluated_program(command) or command)[0]
                self.needs.withheld[statement.span] = name or ""
        elif not statement.background:
            is_pipe = isinstance(command, code.Chain) and command.operator in ("|", "|&")
            for inner in statements_in(command)[is_pipe:]:
                self.note_withheld(inner, outlet)

    def command(self, command: code.Command, demand: Demand) -> code.Command | code.Block:
        asked = Demand(demand.outlet, status=True)
        match command:
            case code.Chain(operator="&&" | "||"):
                return self.chain(command, demand)
            case code.If():
                return self.branch(command, demand)
            case code.Case():
                passes_on = any(arm.ending != ";;" for arm in command.arms)
                inner = Demand(demand.outlet, demand.status) if passes_on else demand
                arms = needed_arms(tuple(replace(arm, body=self.block(arm.body, inner)) for arm in command.arms))
                self.need((command.word, *(arm.patterns for arm in arms)))
                return replace(command, arms=arms)
            case code.Group():
                return replace(command, body=self.block(command.body, demand))
            case code.While() | code.ForEach() | code.ForCounting():
                again = any(self.relevance.reads_status((s,), self.scope.locals) for s in statements_in(command)[:1])
                body = self.block(command.body, Demand(demand.outlet, demand.status or again))
                if isinstance(command, code.While):
                    return code.While(command.keyword, self.block(command.condition, asked), body)
                self.need(replace(command, body=()))
                return replace(command, body=body)
            case code.Function(name=""):
                self.need(command.arguments)
                body = self.block(command.body.statements, Demand(demand.outlet, demand.status))
                return replace(command, body=code.script_of(body, command.body.source))
            case code.Function():
                self.relevance.lent |= self.scope.locals & self.scope.reads
                return sliced_function(command, self.relevance)
            case code.Declare() if not set(command.options) & set("fFp"):
                return self.assignments(command, demand)
            case code.Simple(words=()) if command.assigns:
                return self.assignments(command, demand)
            case code.Unreadable() if demand.outlet is not Outlet.CAPTURED:
                words = re.findall(r"\w+", command.source)
                is_related = any(self.relevance.wants(word, self.scope) for word in words)
                return command if is_related else replace(command, source="")
        self.need(command, demand if isinstance(command, code.Simple) else Demand(Outlet.CAPTURED, status=True))
        return command

    def chain(self, chain: code.Chain, demand: Demand) -> code.Command | code.Block:
        right = self.statement(chain.right, demand)
        left = self.statement(chain.left, Demand(demand.outlet, status=True) if right else demand)
        if not right:
            return left
        if left == (_SUCCESS,) and not self.relevance.reads_status(right, self.scope.locals):
            return right if chain.operator == "&&" else left * demand.status
        return code.Chain(chain.operator, _one(left), _one(right))

    def branch(self, branch: code.If, demand: Demand) -> code.Command | code.Block:
        yes, no = self.block(branch.yes, demand), self.block(branch.no, demand)
        if not (yes or no or demand.status):
            return self.block(branch.condition, demand)
        return without_empty_branch(self.block(branch.condition, Demand(demand.outlet, status=True)), yes, no)

    def assignments(self, command: code.Simple | code.Declare, demand: Demand) -> code.Command | code.Block:
        is_local = isinstance(command, code.Declare) and effects.is_local(command)
        gives_status = demand.status and isinstance(command, code.Simple)
        assigns = []
        for assign in command.assigns:
            runs = gives_status and any(isinstance(node, code.Output) for node in code.walk(assign))
            if runs or self.relevance.sets_wanted(assign, self.scope):
                self.need(assign, Demand(Outlet.NOWHERE, status=runs))
                assigns.append(assign)
            elif is_local and assign.name in self.scope.writes:
                assigns.append(code.Assign(assign.name))
        if isinstance(command, code.Declare) and command.computed:
            self.need(replace(command, assigns=()))
        elif not assigns:
            return (_SUCCESS,) * demand.status
        return replace(command, assigns=tuple(assigns))

    def need(self, tree: object, demand: Demand = Demand(Outlet.NOWHERE)) -> None:  # noqa: B008
        scope, usage = self.scope, self.needs.usage(tree, self.scope.name)
        reads = usage.reads
        if isinstance(tree, code.Assign) and tree.name in scope.numbers:
            reads = reads | set(effects.IDENTIFIER.findall(code.sketch(tree.value or ())))
        scope.reads |= reads
        scope.writes |= self.needs.writes_of(tree) & scope.locals
        scope.is_indirect |= usage.is_indirect
        self.needs.used.add(replace(usage, reads=reads - scope.hidden, writes=usage.writes - scope.locals))
        self.needs.demand(usage.calls, demand)


def sliced_function(function: code.Function, relevance: Relevance) -> code.Function:
    """The function with only what its callers need of it. All that this uses is needed from now on."""
    needs = relevance.needs
    used, name, scope = needs.used, function.name, needs.scope(function)
    may_be_computed = name in needs.computed or name not in needs.functions

    def is_in(names: set[str]) -> bool:
        return name in names or (may_be_computed and any("\0" in call and fits(call, name) for call in names))

    outlet = Outlet.CAPTURED if is_in(used.captured) else Outlet.TERMINAL if is_in(used.shown) else Outlet.NOWHERE
    is_tested = is_in(used.tested)
    relevance.inner_functions.update(node.name for node in code.walk(function.body) if isinstance(node, code.Function))
    body = Body(relevance, scope).sliced(function.body.statements, Demand(outlet, is_tested, not is_tested))
    relevance.lent |= scope.reads & scope.locals & needs.written_by_callees(function)
    is_whole = body == function.body.statements
    return function if is_whole else replace(function, body=code.script_of(body, function.body.source))


def without_empty_branch(condition: code.Block, yes: code.Block, no: code.Block) -> code.If:
    last = condition[-1] if condition else None
    reads_status = any(isinstance(n, code.Parameter) and n.name in ("?", "status") for n in code.walk(no[:1]))
    if yes or not no or not last or isinstance(last.command, code.Chain) or reads_status:
        return code.If(condition, yes, no)
    return code.If((*condition[:-1], replace(last, negated=not last.negated)), no)


def needed_arms(arms: tuple[code.Arm, ...]) -> tuple[code.Arm, ...]:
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


def _one(statements: code.Block) -> code.Statement:
    return statements[0] if len(statements) == 1 else code.Statement(code.Group(statements))
