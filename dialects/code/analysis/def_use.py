"""Def-use chains: tells apart the values that one variable holds in turn.

In `name=$(git …); name=${name#refs/}; name="%B$name%b"` only the last value is prompt text. So the assignments that
can reach one reading of a variable are joined in a chain, and each chain is looked at by itself.
"""

from __future__ import annotations

from collections.abc import Iterable, Set

from dialects.code import nodes as code
from dialects.code.analysis import effects, flow
from dialects.code.analysis.resolved_graph import ResolvedGraph, computed_variables
from dialects.code.prompt_text import Pasted

# A name stands for the value that is there between functions, and a number for one assignment.
Definition = str | int
_Reaching = dict[str, frozenset[Definition]]


class Chains:
    """A chain is known by one of its definitions, which is the name if it has one."""

    def __init__(self, graph: ResolvedGraph) -> None:
        self.graph = graph
        self.links: dict[int, Definition] = {}  # by the id of a reading, an assignment or the word for its target
        self._leaders: dict[Definition, Definition] = {}
        self._read: set[Definition] = set()

    def follow(self, statements: code.Block, local: Set[str] = frozenset()) -> None:
        walk = _ReachingDefinitions(self, local)
        end = walk.function(statements, {})[1] or {}
        walk.share(end.keys() - local, dict(end))

    def follow_part(self, part: code.Part) -> None:
        self.graph.add(part)
        self.follow((code.Statement(code.Test("-n", ((part,),))),))

    def of(self, node: object) -> Definition | None:
        return self.leader(self.links[id(node)]) if id(node) in self.links else None

    def copy(self, node: object, twin: object) -> None:
        if id(node) in self.links:
            self.links[id(twin)] = self.links[id(node)]

    def leader(self, definition: Definition) -> Definition:
        while definition in self._leaders:
            definition = self._leaders[definition]
        return definition

    def is_dead(self, assign: code.Assign) -> bool:
        chain = self.of(assign)
        return isinstance(chain, int) and chain not in self._read

    def read(self, definitions: Iterable[Definition]) -> Definition:
        first, *others = sorted(set(map(self.leader, definitions)), key=lambda each: (isinstance(each, int), str(each)))
        self._leaders |= dict.fromkeys(others, first)
        self._read.add(first)
        return first


class _ReachingDefinitions(flow.Forward[_Reaching]):
    def __init__(self, chains: Chains, local: Set[str]) -> None:
        super().__init__()
        self.chains, self.graph, self.local = chains, chains.graph, local

    def join(self, one: _Reaching, other: _Reaching) -> _Reaching:
        return {
            name: frozenset((*one.get(name, [name]), *other.get(name, [name]))) for name in one.keys() | other.keys()
        }

    def outcome(self, command: code.Command) -> None:
        return None

    def bound(self, loop: code.ForEach, state: _Reaching) -> _Reaching:
        self.define(loop, loop.name, state := dict(state))
        return state

    def transfer(self, step: object, state: _Reaching) -> _Reaching:
        self.visit(step, state := dict(state))
        return state

    def visit(self, node: object, state: _Reaching) -> None:
        """Inner nodes come first, as they do when the shell expands them."""
        match node:
            case code.Literal() | Pasted():  # the latter was read where it stands
                pass
            case code.Function():
                self.chains.follow(node.body.statements, effects.local_names(node))
            case code.Output():
                self.subshell(node.script.statements, dict(state))
            case code.Code():
                self.visit(tuple(vars(node).values()), state)
                self.note(node, state)
            case tuple() if type(node) is tuple:
                for child in node:
                    self.visit(child, state)

    def note(self, node: code.Code, state: _Reaching) -> None:
        for name in effects.reads(node):
            self.reading(name, state)
        for word in computed_variables(node):
            if names := self.graph.variables_named(word, node):
                self.share(names, state)
                self.chains.links[id(node if isinstance(node, code.Parameter) else word)] = self.chains.read(names)
        match node:
            case code.Parameter() if node.name.isidentifier() and not effects.is_indirect(node):
                self.chains.links[id(node)] = self.reading(node.name, state)
            case code.Assign():
                is_bare = node.value is None and node.items is None and node.name not in self.local
                self.define(node, node.name, state, keeps_old=node.append or bool(node.subscript) or is_bare)
            case code.Simple():
                self.command(node, state)

    def command(self, command: code.Simple, state: _Reaching) -> None:
        for word in effects.targets(command):
            if name := code.literal(word):
                self.define(word, name.partition("[")[0], state, keeps_old="[" in name)
        for called in self.graph.called(command):
            self.share(self.graph.shared(called), state)
        if code.command_name(command) == "eval":
            self.share(list(state), state)

    def reading(self, name: str, state: _Reaching) -> Definition:
        return self.chains.read(state.get(name, [name]))

    def share(self, names: Iterable[str], state: _Reaching) -> None:
        """Other code may read and set these."""
        for name in names:
            self.chains.read([name, *state.pop(name, ())])

    def define(self, node: object, name: str, state: _Reaching, keeps_old: bool = False) -> None:
        self.chains.links[id(node)] = self.reading(name, state) if keeps_old else id(node)
        state[name] = frozenset([self.chains.links[id(node)]])
