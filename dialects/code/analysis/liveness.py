"""Whether the exit status is still needed, and which variables are."""

from __future__ import annotations

import re
from collections.abc import Iterable, Set

from dialects import registry
from dialects.code import nodes as code
from dialects.code.analysis import effects, flow
from dialects.code.analysis.call_graph import CallGraph, command_effects
from dialects.code.analysis.effects import ANYTHING
from dialects.code.analysis.flow import Live

_OF_PIPES = ("PIPESTATUS", "pipestatus")
_IN_TEXT = re.compile(r"\$\{?\?|%\d*\(?\d*\?")  # in a string that is expanded once more


class Statuses:
    """Tells who reads the exit status. Without `is_whole`, a command that is not defined here may be a function."""

    def __init__(self, graph: CallGraph, variables: Iterable[str] | str, is_whole: bool = True) -> None:
        """`variables` are those that hold the status, or the name of the dialect that says which do."""
        own = registry.semantics(variables).status_variables if isinstance(variables, str) else variables
        self.graph, self.is_whole = graph, is_whole
        self.names = {"?", *own, *_OF_PIPES}
        self._functions: dict[int, bool] = {}
        self._steps: dict[int, tuple[object, bool]] = {}  # the step is kept, so that no other gets its id
        self._elsewhere: set[str] = set()

    def add_unknown(self, names: Set[str]) -> None:
        """These are functions that the graph does not have, so they may read the status."""
        if not names <= self._elsewhere:
            self._elsewhere |= names
            self._functions.clear()
            self._steps.clear()

    def is_read_first(self, statements: code.Block, at_return: bool = True) -> bool:
        """Whether they may read the status of what ran before. `at_return` says that a bare `return` counts."""
        return any(self.is_read_by(step) or (at_return and _hands_status_on(step)) for step in flow.opening(statements))

    def is_read_by(self, step: object) -> bool:
        """The same for a word, or for a command with no statements in it."""
        if id(step) not in self._steps:
            self._steps[id(step)] = step, self._is_read_by(step)
        return self._steps[id(step)][1]

    def _is_read_by(self, step: object) -> bool:
        for node in code.walk(step, effects.outside_scripts):
            match node:
                case code.Literal() | code.Quoted():
                    continue
                case code.Output():
                    is_read = self.is_read_first(node.script.statements)
                case code.Simple():
                    is_read = bool(node.words) and self._is_read_by_command(node)
                case code.Parameter() if node.flag("%") or node.flag("e") or node.operator == "@P":
                    is_read = bool(node.name or node.inner) or _names_status(node.operands)
                case _:
                    is_read = isinstance(node, code.Unreadable) or not self.names.isdisjoint(effects.reads(node))
            if is_read:
                return True
        return False

    def _is_read_by_command(self, command: code.Simple) -> bool:
        calls = command_effects(tuple(map(code.sketch, command.words))).calls
        is_unseen = not self.is_whole and calls - self.graph.functions.keys()
        if is_unseen or calls & {"source", ".", ANYTHING, *self._elsewhere}:
            return True
        if not calls.isdisjoint(("eval", "print")) and _names_status(command.words):
            return True
        named = (name for call in calls for name in self.graph.named(call))
        return any(self._starts_with_status(function) for name in named for function in self.graph.functions[name])

    def _starts_with_status(self, function: code.Function) -> bool:
        if id(function) not in self._functions:
            self._functions[id(function)] = True  # for a function that calls itself first
            self._functions[id(function)] = self.is_read_first(function.body.statements)
        return self._functions[id(function)]

    def tested(self, blocks: Iterable[code.Block], is_tested: bool = False) -> set[int]:
        """The ids of the statements whose status is looked at, in the blocks and in what those define and call."""
        marker = _Tested(self)
        for block in blocks:
            marker.function(block, Live(is_tested))
        return marker.found


def _names_status(words: tuple[code.Word, ...]) -> bool:
    return any(_IN_TEXT.search(code.sketch(word)) for word in words)


def _hands_status_on(step: object) -> bool:
    return isinstance(step, code.Simple) and effects.arguments_of(step) in (("return", ()), ("exit", ()))


def takes_status_of_output(step: object) -> bool:
    """Whether the status of a command may be that of a `$(…)` in it."""
    return isinstance(step, code.Simple) and all(code.sketch(word, hole="") == "" for word in step.words)


class StatusWalk(flow.Backward):
    """Goes through statements, knowing of each whether its status is looked at."""

    def __init__(self, statuses: Statuses) -> None:
        super().__init__()
        self.statuses = statuses

    def reads_status(self, step: object) -> bool:
        return self.statuses.is_read_by(step)


class _Tested(StatusWalk):
    def __init__(self, statuses: Statuses) -> None:
        super().__init__(statuses)
        self.found: set[int] = set()
        self._entered: set[tuple[int, bool]] = set()

    def replaced(self, statement: code.Statement, live: Live) -> None:
        if live.status:
            self.found.add(id(statement))
        if isinstance(statement.command, code.Function) and statement.command.name:
            self.enter(statement.command.body, False)

    def transfer(self, step: object, live: Live) -> frozenset[str]:
        is_seen = False  # a `$?` behind a `$(…)` is that one's status
        for node in reversed(list(code.walk(step, effects.outside_scripts))):
            if isinstance(node, code.Output):
                self.enter(node.script, is_seen or (live.status and takes_status_of_output(step)))
            elif isinstance(node, code.Parameter) and node.name in self.statuses.names:
                is_seen = True
            elif isinstance(node, code.Simple) and node.words and live.status:
                for name in self.statuses.graph.named(code.sketch(node.words[0])):
                    for function in self.statuses.graph.functions[name]:
                        self.enter(function.body, True)
        return live.dead

    def enter(self, script: code.Script, is_tested: bool) -> None:
        if (id(script), is_tested) not in self._entered:
            self._entered.add((id(script), is_tested))
            self.function(script.statements, Live(is_tested))


class Liveness(StatusWalk):
    """Also knows the variables that are dead. `partial` are those of which an assignment may leave a part as it is."""

    def __init__(self, statuses: Statuses, partial: Set[str] = frozenset()) -> None:
        super().__init__(statuses)
        self.graph, self.partial = statuses.graph, partial

    def transfer(self, step: object, live: Live) -> frozenset[str]:
        if not (dead := live.dead | self.overwritten(step)):
            return dead
        found = self.graph.effects(step)
        return frozenset(name for name in dead if not found.may_read(name))

    def overwritten(self, step: object) -> set[str]:
        whole = (a.name for a in _assigns(step) if a.value is not None and not (a.append or a.subscript))
        return set(map(self.graph.canonical, whole)) - self.partial


def _assigns(step: object) -> tuple[code.Assign, ...]:
    match step:
        case code.Simple(words=()) | code.Declare(verb="export", options=""):
            return step.assigns
    return ()
