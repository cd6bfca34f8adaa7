"""Who calls whom, and what code reads and writes through the functions that it calls."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Set
from copy import copy
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import NamedTuple, TypeVar

from dialects.code import nodes as code
from dialects.code.analysis import effects, flow
from dialects.code.analysis.effects import ANYTHING, fits

Item = TypeVar("Item")
Functions = Mapping[str, list[code.Function]]
_WRAPPERS = ("builtin", "noglob", "nocorrect", "time")
# Any argument of these may be the name of a variable that they set.
_SETTING_ARGUMENTS = ("getln", "regexp-replace", "shift", "sysread", "zformat", "zparseopts", "zstat")
ASSIGNED = re.compile(r"([\w\0]+)(?:\[[^]]*\])?(?:[-+*/:]*=(?!=)|\+\+|--)")


def closure(start: Iterable[Item], successors: Callable[[Item], Iterable[Item]]) -> list[Item]:
    """All that can be reached from `start`, each once, the nearest first."""
    found = list(seen := dict.fromkeys(start))
    for item in found:
        found += (new := [successor for successor in dict.fromkeys(successors(item)) if successor not in seen])
        seen.update(dict.fromkeys(new))
    return found


@dataclass
class Effects:
    """In a name, a NUL stands for a part that is computed."""

    reads: set[str] = field(default_factory=set)
    writes: set[str] = field(default_factory=set)
    calls: set[str] = field(default_factory=set)  # builtins and programs too
    is_opaque: bool = False  # it may do anything besides, as `eval` may

    def add(self, other: Effects, hidden: Set[str] = frozenset()) -> None:
        self.reads |= other.reads - hidden if hidden else other.reads
        self.writes |= other.writes - hidden if hidden else other.writes
        self.calls |= other.calls
        self.is_opaque |= other.is_opaque

    def size(self) -> int:
        return len(self.reads) + len(self.writes) + len(self.calls) + self.is_opaque

    def may_read(self, name: str) -> bool:
        return self.is_opaque or _is_among(name, self.reads)

    def may_write(self, name: str) -> bool:
        return self.is_opaque or _is_among(name, self.writes)

    def may_touch(self, name: str) -> bool:
        return self.may_read(name) or self.may_write(name)


def _is_among(name: str, names: set[str]) -> bool:
    return name in names or any(fits(other, name) for other in names if ANYTHING in other)


@lru_cache(maxsize=4096)
def command_effects(words: tuple[str, ...]) -> Effects:
    """What a command with these sketches for words does, apart from its expansions and the variables that it names."""
    while len(words) > 1 and words[0] in _WRAPPERS:
        words = words[1:]
    name, arguments = words[0], words[1:]
    found = Effects(calls={name}, is_opaque=name in ("eval", "source", "."))
    if name == "eval":
        text = " ".join(arguments).removeprefix("-- ")
        found.reads.update(re.findall(r"\$\{?[#!]?([\w\0]+)", text))
        found.writes.update(ASSIGNED.findall(text))
        found.calls.update(re.findall(r"(?:^|[;&|({\n]|\b(?:then|else|do) )\s*([\w\0:+-]+)(?![\w\0]*\+?=)", text))
    elif name in _SETTING_ARGUMENTS:
        found.writes.update(re.findall(r"[A-Za-z_\0][\w\0]*", " ".join(arguments)) if arguments != (ANYTHING,) else ())
    elif name == "vcs_info":
        found.add(Effects({"zstyle:vcs_info"}, {"vcs_info_msg_\0_"}, {"+vi-\0"}))
    elif name == "zstyle" and (owner := re.search(r" :(\w+)", " ".join(words))):
        (found.reads if arguments[0] in ("-s", "-t", "-T", "-a", "-b") else found.writes).add(f"zstyle:{owner[1]}")
    elif name == "hash" and "-d" in arguments:
        found.writes.add("nameddirs")
    elif name == "__git_ps1" and len(arguments) > 1:
        found.writes.add("PS1")
    return found


def add_own_effects(node: code.Code, found: Effects) -> None:
    """Adds what a node does by itself, apart from what is inside it."""
    found.reads.update(effects.reads(node))
    found.writes.update(effects.writes(node))
    match node:
        case code.Simple() if node.words:
            found.add(command_effects(tuple(map(code.sketch, node.words))))
        case code.Parameter() if effects.is_indirect(node) or effects.is_expanded_again(node):
            found.reads.add(ANYTHING)
        case code.Declare() if "n" in node.options:  # another name for any variable
            found.is_opaque = True
        case code.Unreadable():
            found.is_opaque = True


def is_set_by(name: str, functions: Iterable[code.Function]) -> bool:
    """Whether one of them sets the global variable by its name. Only those that may do so are parsed."""
    return any(
        any(name in effects.writes(node) for node in code.walk(function.body))
        and name not in effects.local_names(function)
        for function in functions
        if function.body.may_mention(name)
    )


class _Findings(NamedTuple):
    """By a node's id. The node is kept too, so that no other gets that id."""

    direct: dict[int, tuple[object, Effects]]
    scopes: dict[int, tuple[object, dict[frozenset[str], Effects]]]


class CallGraph:
    """A function's body is only parsed once a question reaches it.

    A call by a computed name may reach any function that fits it, unless `may_be_computed` rules that function out.
    `canonical` gives one name to a variable that has several.
    """

    def __init__(
        self,
        functions: Functions,
        canonical: Callable[[str], str] = lambda name: name,
        may_be_computed: Callable[[str, str], bool] = lambda pattern, name: True,
    ) -> None:
        self.functions, self.canonical, self.may_be_computed = functions, canonical, may_be_computed
        self._is_lasting = False
        self._found, self._found_lasting = _Findings({}, {}), _Findings({}, {})
        self._summaries: dict[str, Effects] = {}
        self._named: dict[str, list[str]] = {}

    def with_functions(
        self, functions: Functions, may_be_computed: Callable[[str, str], bool] | None = None
    ) -> CallGraph:
        """The graph of a changed program, which shares what is known of single nodes."""
        graph = CallGraph(functions, self.canonical, may_be_computed or self.may_be_computed)
        graph._found, graph._found_lasting = self._found, self._found_lasting
        return graph

    @cached_property
    def lasting(self) -> CallGraph:
        """The same graph without what happens inside a `$(…)`."""
        graph = copy(self)
        graph._is_lasting, graph._found, graph._summaries = True, self._found_lasting, {}
        return graph

    def named(self, call: str) -> list[str]:
        """The functions that a call by this name may reach."""
        if ANYTHING not in call:
            return [call] if call in self.functions else []
        if call not in self._named:
            self._named[call] = [n for n in self.functions if fits(call, n) and self.may_be_computed(call, n)]
        return self._named[call]

    def callees(self, tree: object) -> list[code.Function]:
        """The functions that `tree` may call itself."""
        names = {name for call in self.direct(tree).calls for name in self.named(call)}
        return [function for name in sorted(names) for function in self.functions[name]]

    def reachable(self, tree: object) -> Iterator[code.Function]:
        """The functions that `tree` may call, directly or not."""
        for name in self._reached_by(self.direct(tree).calls):
            yield from self.functions[name]

    def direct(self, tree: object) -> Effects:
        """What `tree` does itself. The result is shared, and must not be changed."""
        if id(tree) not in self._found.direct:
            self._found.direct[id(tree)] = tree, self._found_in(tree)
        return self._found.direct[id(tree)][1]

    def effects(self, tree: object) -> Effects:
        """What `tree` does, also through the functions that it calls."""
        found = Effects()
        found.add(direct := self.direct(tree))
        for call in direct.calls:
            for name in self.named(call):
                found.add(self.summary(name))
        return found

    def summary(self, name: str) -> Effects:
        """What a call of the function does to all but its own local variables."""
        if name not in self.functions:
            return Effects()
        if name not in self._summaries:
            self._summarise(closure([name], self._not_summarised))
        return self._summaries[name]

    def enters(self, node: code.Code) -> bool:
        return effects.in_this_shell(node) if self._is_lasting else effects.outside_functions(node)

    def add_own(self, node: code.Code, found: Effects) -> None:
        add_own_effects(node, found)

    def used_before_local(self, function: code.Function) -> set[str]:
        """The variables that a function, or one that it calls, may read or set before it has made them local."""
        found = Effects()
        for hidden, own in self._by_locals(function).items():
            for done in (own, *(self.summary(name) for call in own.calls for name in self.named(call))):
                found.add(done, hidden)
        return found.reads | found.writes

    def _found_in(self, tree: object) -> Effects:
        def is_apart(node: code.Code) -> bool:
            return isinstance(node, code.Statement) and node is not tree

        found = Effects()
        for node in code.walk(tree, lambda node: self.enters(node) and not is_apart(node)):
            if is_apart(node):
                found.add(self.direct(node))
            elif not isinstance(node, (code.Literal, code.Quoted, code.Statement)):
                self.add_own(node, found)
        found.reads, found.writes = set(map(self.canonical, found.reads)), set(map(self.canonical, found.writes))
        return found

    def _reached_by(self, calls: Iterable[str]) -> Iterator[str]:
        seen, pending = set(), sorted(calls, reverse=True)
        while pending:
            for name in self.named(pending.pop()):
                if name not in seen:
                    seen.add(name)
                    yield name
                    pending += sorted(c for function in self.functions[name] for c in self.direct(function.body).calls)

    def _not_summarised(self, name: str) -> Iterator[str]:
        """Those that a function calls, or one that it defines does, and that have no summary yet."""
        parts = (own for function in self.functions[name] for own in self._by_locals(function).values())
        callees = (callee for own in parts for call in own.calls for callee in self.named(call))
        return (callee for callee in callees if callee not in self._summaries)

    def _summarise(self, names: list[str]) -> None:
        """Round after round, since functions may call each other in a circle."""
        self._summaries |= {name: Effects() for name in names}
        edges = []
        for name in reversed(names):
            for function in self.functions[name]:
                for hidden, own in self._by_locals(function).items():
                    self._summaries[name].add(own, hidden)
                    edges += [(name, callee, hidden) for call in own.calls for callee in self.named(call)]
        size = -1
        while size != (size := sum(self._summaries[name].size() for name in names)):
            for name, callee, hidden in edges:
                self._summaries[name].add(self._summaries[callee], hidden)

    def _by_locals(self, function: code.Function) -> dict[frozenset[str], Effects]:
        if id(function.body) not in self._found.scopes:
            scopes = _Scopes(self)
            scopes.function(function.body.statements, frozenset())
            self._found.scopes[id(function.body)] = function.body, scopes.found
        return self._found.scopes[id(function.body)][1]


class _Scopes(flow.Forward[frozenset[str]]):
    """Sorts what a function does by the variables that are sure to be local at that point."""

    def __init__(self, graph: CallGraph) -> None:
        super().__init__()
        self.graph = graph
        self.found: dict[frozenset[str], Effects] = {}

    def join(self, one: frozenset[str], other: frozenset[str]) -> frozenset[str]:
        return one & other

    def outcome(self, command: code.Command) -> None:
        return None

    def transfer(self, step: object, state: frozenset[str]) -> frozenset[str]:
        if isinstance(step, code.Function):  # it is in no graph, so it counts as if it ran here
            self.subshell(step.body.statements, state)
        own, found = self.graph.direct(step), self.found.setdefault(state, Effects())
        if not (isinstance(step, code.Declare) and effects.is_local(step)):
            found.add(own)
            return state
        declared = {self.graph.canonical(assign.name) for assign in step.assigns}
        found.add(Effects(own.reads, own.writes - declared, own.calls, own.is_opaque))
        return state | declared
