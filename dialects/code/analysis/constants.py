"""Constant folding and propagation: follows known values through code, and decides what depends on them alone."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from dialects.code import nodes as code
from dialects.code.analysis import effects, flow
from dialects.code.analysis.call_graph import CallGraph, Effects
from dialects.code.analysis.conditions import Conditions
from dialects.code.analysis.editing import FAILURE, PIPES, SUCCESS, changed, in_place_of, is_bare, is_plain, with_body
from dialects.code.analysis.expansions import FILLED, SET, Expansions, Fact
from dialects.code.evaluating.evaluator import Unknown

Facts = Mapping[str, Fact]


class Propagation(flow.Forward[Facts]):
    """`constants` hold everywhere. A subclass says what is known after an assignment or a call."""

    def __init__(self, dialect: str, constants: Facts, graph: CallGraph) -> None:
        super().__init__()
        self.constants, self.graph = constants, graph
        self.facts: Facts = {}  # those at the step that is being looked at
        self.expansions = Expansions(dialect, self.known, self._substitution)
        self.conditions = Conditions(self.expansions.evaluator)

    def known(self, name: str) -> Fact | None:
        return self.facts.get(name) or self.constants.get(name)

    def assigned(self, assign: code.Assign) -> Fact | None:
        return None

    def left_by(self, call: code.Simple) -> Facts:
        return {}

    def join(self, one: Facts, other: Facts) -> Facts:
        common = {}
        for name in one.keys() & other.keys():
            both = one[name], other[name]
            if both[0] == both[1]:
                common[name] = both[0]
            elif all(fact.is_filled or (fact.value and isinstance(fact.value, str)) for fact in both):
                common[name] = FILLED
            elif Fact() not in both:
                common[name] = SET
        return common

    def transfer(self, step: object, state: Facts) -> Facts:
        match step:
            case code.Simple(words=()):
                for assign in step.assigns:
                    state = self._after(assign, (assign,), state)
                return state
            case code.Declare():  # it expands all of its words first
                return self._after(step, step.assigns, state)
            case code.Simple():
                return {**self._after(step, (), state), **self.left_by(step)}
        return self._after(step, (), state)

    def _after(self, step: object, assigns: tuple[code.Assign, ...], state: Facts) -> Facts:
        self.facts = self._without_side_effects(step, state) if assigns else state
        new = {assign.name: self.assigned(assign) for assign in assigns}
        kept = _without(state, self.graph.lasting.effects(step)) if state else state
        return {**kept, **{name: fact for name, fact in new.items() if fact}} if new else kept

    def _without_side_effects(self, tree: object, state: Facts) -> Facts:
        """An expansion may set a variable that a later one reads."""
        for node in code.walk(tree, lambda node: not isinstance(node, (code.Script, code.Statement))) if state else ():
            if isinstance(node, (code.Part, code.Subscript, code.Calculate)) and any(effects.writes(node)):
                state = _without(state, self.graph.direct(node))
        return state

    def anonymous(self, function: code.Function, state: Facts) -> tuple[code.Function, Facts | None]:
        function, end = super().anonymous(function, state)
        return function, end and _without(end, Effects(writes=effects.local_names(function)))

    def _substitution(self, statements: code.Block) -> code.Block:
        facts = self.facts
        statements, self.facts = self.subshell(statements, facts), facts
        return statements

    def simplified(self, node: Any, state: Facts) -> Any:
        if isinstance(node, (code.Chain, code.If, code.Group, code.While, code.ForCounting)):
            return node
        self.facts = self._without_side_effects(node, state)
        match node:
            case code.Function() if node.name:
                return with_body(node, self.subshell(node.body.statements, {}))
            case code.Simple(words=(), assigns=(_, _, *_)):
                return changed(node, assigns=tuple(map(self._in_turn, node.assigns)))
            case code.Simple() if node.words and node.assigns:
                self.facts = _without(self.facts, self.graph.direct(node.assigns))
            case code.ForEach() if all(map(self._is_empty_list, node.words)):
                return SUCCESS.command
        node = self.expansions.head(node)
        if isinstance(node, code.Case):
            return self._chosen_arm(node)
        decided = self._test(node) if isinstance(node, code.Test) else self._truth(node)
        if isinstance(decided, bool):
            return (SUCCESS if decided else FAILURE).command
        return decided or node

    def _in_turn(self, assign: code.Assign) -> code.Assign:
        simpler: code.Assign = self.expansions.head(assign)
        self.facts = self._after(simpler, (simpler,), self.facts)
        return simpler

    def _truth(self, node: object) -> bool | None:
        if not isinstance(node, (code.Simple, code.Test, code.Calculate)):
            return None
        truth = None if code.command_name(node) in self.graph.functions else self.conditions.command(node)
        return truth if truth is not None and self.expansions.can_evaluate(node) else None

    def _test(self, test: code.Test) -> code.Test | bool:
        if not test.tests:
            if test.operator in ("-n", "-z") and self._is_filled(test.operands[0]):
                return test.operator == "-n"
            return test if (truth := self._truth(test)) is None else truth
        inner = [self._test(part) for part in test.tests]
        if test.operator in ("&&", "||"):
            return self._list_of_tests(test, inner)
        if isinstance(only := inner[0], bool):
            return only != (test.operator == "!")
        return only if test.operator == "(" and not only.tests else changed(test, tests=(only,))

    def _list_of_tests(self, test: code.Test, inner: list[code.Test | bool]) -> code.Test | bool:
        decisive, undecided = test.operator == "||", tuple(part for part in inner if not isinstance(part, bool))
        if any(part is decisive for part in inner):
            sets_matches = any(isinstance(node, code.Test) and node.operator == "=~" for node in code.walk(undecided))
            return test if sets_matches or self.graph.direct(undecided).writes else decisive
        if not undecided:
            return not decisive
        return undecided[0] if len(undecided) == 1 else changed(test, tests=undecided)

    def _is_filled(self, word: code.Word) -> bool:
        match list(code.flattened(word)):
            case [code.Parameter() as only] if is_bare(only):
                return self.known(only.name) == FILLED
        return False

    def _chosen_arm(self, case: code.Case) -> code.Command:
        text, matches = self.expansions.value(case.word), self.expansions.evaluator.matches
        if text is None or flow.falls_through(case) or not self.expansions.can_evaluate(flow.head_of(case)):
            return case
        with suppress(Unknown):
            body = next((arm.body for arm in case.arms if any(matches(text, p) for p in arm.patterns)), ())
            return code.Group(body or (SUCCESS,))
        return case

    def _is_empty_list(self, word: code.Word) -> bool:
        match list(code.flattened(word)):
            case [code.Parameter(prefix="" | "!", operator="", subscripts=(subscript,)) as array]:
                fact = self.known(array.name)
                return code.literal(subscript.start) == "@" and fact is not None and fact.value in ([], {})
            case parts if any(isinstance(part, code.Literal) and part.text for part in parts):
                return False
        with suppress(Unknown):
            return self.expansions.can_evaluate(word) and not self.expansions.evaluator.fields(word)
        return False

    def finished(self, statement: code.Statement, first: flow.Walked[Facts] | None) -> code.Block:
        match command := statement.command:
            case code.Group(subshell=False):
                return in_place_of(statement, command.body)
            case code.If() if first:
                left = _taken_branch(command, first)
            case code.Chain() if first and command.operator not in PIPES:
                left = _taken_sides(command, first)
            case code.Simple() if command is SUCCESS.command or command is FAILURE.command:
                succeeds = (command is SUCCESS.command) != statement.negated
                return in_place_of(replace(statement, negated=False), (SUCCESS if succeeds else FAILURE,))
            case _:
                left = None
        return (statement,) if left is None else in_place_of(statement, left)


def _without(facts: Facts, done: Effects) -> Facts:
    if not (done.writes or done.is_opaque):
        return facts
    if done.is_opaque or any(effects.ANYTHING in name for name in done.writes):
        return {name: fact for name, fact in facts.items() if not done.may_write(name)}
    return {name: fact for name, fact in facts.items() if name not in done.writes}


def _taken_branch(branch: code.If, condition: flow.Walked[Facts]) -> code.Block | None:
    if condition.success is None and condition.failure is None:
        return branch.condition
    if condition.outcome is not None:
        return branch.condition + (branch.yes or branch.no or (SUCCESS,))
    match branch.no:
        case (first, code.Statement(code.If()) as row) if first == FAILURE:  # so that it is still written as an `elif`
            return (code.Statement(replace(branch, no=(row,))),)
    return None


def _taken_sides(chain: code.Chain, left: flow.Walked[Facts]) -> code.Block | None:
    goes_on, right = chain.operator == "&&", chain.right
    if (left.success if goes_on else left.failure) is None:
        return left.statements
    is_braced = isinstance(right.command, code.Group) and not right.command.subshell and is_plain(right)
    rest = flow.statements_in(right.command) if is_braced else (right,)
    if left.outcome is not None:
        is_short = left.statements not in ((SUCCESS,), (FAILURE,)) and len(left.statements) == len(rest) == 1
        return None if is_short else left.statements + rest
    is_test = isinstance(left.statements[-1].command, (code.Test, code.Calculate))
    return left.statements if (rest == (SUCCESS,) if goes_on else rest == (FAILURE,) and is_test) else None
