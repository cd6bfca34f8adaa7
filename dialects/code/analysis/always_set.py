"""Definite assignment: which variables a piece of code is sure to set."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from dialects.code import nodes as code
from dialects.code.analysis import effects, flow

Names = frozenset[str]


class Setting(NamedTuple):
    names: Names = frozenset()  # those that are set on every path through the code
    read_first: Names = frozenset()  # those whose earlier value may be read

    def then(self, later: Setting) -> Setting:
        return Setting(self.names | later.names, self.read_first | (later.read_first - self.names))


def always_set(statements: code.Block, functions: Mapping[str, list[code.Function]]) -> Setting:
    return _Assignments(functions, {}).setting(statements)


class _Assignments(flow.Forward[Names]):
    def __init__(self, functions: Mapping[str, list[code.Function]], calls: dict[int, Setting]) -> None:
        super().__init__()
        self.functions, self.calls = functions, calls
        self.read_first: set[str] = set()

    def setting(self, statements: code.Block) -> Setting:
        names = self.function(statements, frozenset())[1]
        return Setting(names or frozenset(), frozenset(self.read_first))

    def join(self, one: Names, other: Names) -> Names:
        return one & other

    def transfer(self, step: object, state: Names) -> Names:
        match step:
            case code.Function():
                return state
            case code.Assign():
                self.read(step, state)
                is_given = (step.value is not None or step.items is not None) and not step.append
                return state | {step.name} if is_given else state
            case code.Simple(words=()) | code.Declare():
                for assign in step.assigns:
                    state = self.transfer(assign, state)
                return state
            case code.ForCounting():
                state |= set(_counters(step.start))
        self.read(step, state)
        if not isinstance(step, code.Simple):
            return state
        if versions := [self.call(function) for function in self.functions.get(code.command_name(step) or "", ())]:
            self.read_first.update(*(version.read_first - state for version in versions))
            return state | frozenset.intersection(*(version.names for version in versions))
        return state | set(effects.writes(step))

    def read(self, step: object, state: Names) -> None:
        for node in code.walk(step):
            self.read_first.update(name for name in effects.reads(node) if name not in state)
            if isinstance(node, code.Assign) and node.append and node.name not in state:
                self.read_first.add(node.name)

    def call(self, function: code.Function) -> Setting:
        if id(function) not in self.calls:
            self.calls[id(function)] = Setting()  # for a function that calls itself
            setting = _Assignments(self.functions, self.calls).setting(function.body.statements)
            self.calls[id(function)] = setting._replace(names=setting.names - effects.local_names(function))
        return self.calls[id(function)]


def _counters(start: code.Term | None) -> Iterator[str]:
    match start:
        case code.Operation("=", (code.Variable(name, None), _)):
            yield name
        case code.Operation(",", (left, right)):
            yield from (*_counters(left), *_counters(right))
