"""What the prompt is known to need so far, and what each piece of code uses and sets."""

from __future__ import annotations

import re
from collections.abc import Set
from dataclasses import dataclass, field

import dialects
from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.call_graph import CallGraph
from dialects.code.analysis.editing import find
from dialects.code.analysis.effects import ANYTHING, fits, has_stem
from dialects.code.analysis.liveness import Statuses
from dialects.code.analysis.usage import Usage, usage_of
from dialects.reporting.diagnostics import Span
from translator.migration.selecting.purposes import Outlet

# These describe the machine or the session, so the new shell's own values are the right ones.
_NEVER_CARRIED = frozenset(
    """COLUMNS FPATH HISTFILE HISTSIZE HOME IFS LANG LC_ALL LC_CTYPE LINES OLDPWD PATH PWD RANDOM REPLY SECONDS SHELL
    SHLVL TERM _ fpath path""".split()
).union(dialects.vocabulary().read_only)
Usages = dict[tuple[int, str], tuple[object, Usage]]  # by a node's id and its function; the node keeps the id taken


@dataclass
class Scope:
    """A function, and what the statements that are kept of it use."""

    name: str = ""
    locals: set[str] = field(default_factory=set)
    hidden: set[str] = field(default_factory=set)  # the locals that never stand for the global of their name
    body: code.Script | None = None
    numbers: set[str] = field(default_factory=set)  # what is assigned to these is arithmetic
    reads: set[str] = field(default_factory=set)
    writes: set[str] = field(default_factory=set)
    is_indirect: bool = False
    is_captured: bool = False  # it runs inside a `$(…)`, where it cannot change the user's shell


class Needs:
    def __init__(self, graph: CallGraph, dialect: str, usages: Usages, from_framework: Set[str] = frozenset()) -> None:
        """`usages` caches what single nodes use. `from_framework` names a framework's functions."""
        self.from_framework = from_framework
        self.graph, self.functions, self.canonical = graph, graph.functions, graph.canonical
        self.statuses = Statuses(graph, dialect)
        self.used = Usage()
        self.computed: set[str] = set()  # the functions that may be called by a name which is held or put together
        self.withheld: dict[Span, str] = {}  # the programs that are left out although they may print, by their place
        self._usages = usages
        self._writes: dict[int, tuple[object, set[str]]] = {}
        self._scopes: dict[int, tuple[code.Function, Scope]] = {}
        self._read_indirectly: set[str] = set()
        self._partial_words: list[str] = []

    def size(self) -> int:
        return self.used.size() + len(self.computed) + len(self._read_indirectly) + len(self._partial_words)

    def usage(self, tree: object, function: str = "") -> Usage:
        if (key := (id(tree), function)) not in self._usages:
            usage = usage_of(tree, function)
            usage.reads, usage.writes = set(map(self.canonical, usage.reads)), set(map(self.canonical, usage.writes))
            self._usages[key] = (tree, usage)
        return self._usages[key][1]

    def need(self, tree: object) -> None:
        self.used.include(self.usage(tree))

    def demand(self, names: set[str], outlet: Outlet, is_tested: bool) -> None:
        if outlet is not Outlet.NOWHERE:
            (self.used.captured if outlet is Outlet.CAPTURED else self.used.shown).update(names)
        if is_tested:
            self.used.tested |= names

    def written_by_callees(self, function: code.Function) -> set[str]:
        called = self.graph.direct(function.body).calls
        called = called | self.computed if any(ANYTHING in name for name in called) else called
        return {written for name in called for written in self.function_writes(name)}

    def scope(self, function: code.Function) -> Scope:
        if id(function.body) not in self._scopes:
            own = set(map(self.canonical, effects.local_names(function)))
            if function.name in self.from_framework:  # it may declare one on a condition, but means no global by that
                assigns = (assign for node in find(function.body, code.Declare) for assign in node.assigns)
                outer = {assign.name for assign in assigns if assign.name in self.graph.direct(assign).reads}
            else:
                outer = self.graph.used_before_local(function) if own else set()
            scope = Scope(function.name, own, own - outer, function.body)
            for node in find(function.body, code.Declare):
                names = {assign.name for assign in node.assigns}
                if node.verb in ("integer", "float") or set(node.options) & set("iEF"):
                    scope.numbers |= names
                if "n" in node.options:  # another name for a variable that it is told
                    scope.reads |= names
                    scope.is_indirect = True
            self._scopes[id(function.body)] = function, scope
        return self._scopes[id(function.body)][1]

    def resolve_names(self, is_complete: bool) -> None:
        """Works out anew what the computed names stand for. `is_complete` is as for `ValueFlow.possible`."""
        used = self.used
        variables, commands = used.computed_names(is_complete)
        self._read_indirectly |= set(filter(has_stem, variables | {name for name in used.reads if ANYTHING in name}))
        self._partial_words = [word for word in used.words if ANYTHING in word and len(word.strip(ANYTHING)) > 3]
        self.computed.update(name for pattern in filter(has_stem, commands) for name in self.graph.named(pattern))
        # Of the names inside strings and those that a stand-in calls, it is not known where their parts come from.
        for pattern in (call for call in used.calls if ANYTHING in call and has_stem(call)):
            self.computed.update(name for name in self.graph.named(pattern) if self._is_made_of_words(pattern, name))

    def _is_made_of_words(self, pattern: str, name: str) -> bool:
        parts = effects.computed_parts(pattern, name)
        return parts is not None and all(part in self.used.words or part.isdigit() for part in parts)

    def is_needed(self, name: str) -> bool:
        used = self.used
        if name in _NEVER_CARRIED or not has_stem(name):
            return False
        if ANYTHING in name:
            return any(fits(name, read) for read in (*used.reads, *self._read_indirectly))
        if name in used.reads or any(fits(pattern, name) for pattern in self._read_indirectly):
            return True
        return used.is_indirect and (
            name in used.words or any(self._is_made_of_words(word, name) for word in self._partial_words)
        )

    def writes_of(self, tree: object) -> set[str]:
        """What `tree` sets in the shell itself, through the functions that it calls too."""
        if id(tree) not in self._writes:
            graph = self.graph.lasting
            writes = graph.effects(tree).writes
            if ANYTHING in writes:
                writes |= self._names_given((tree, *(function.body for function in graph.reachable(tree))))
            self._writes[id(tree)] = tree, writes
        return self._writes[id(tree)][1]

    def _names_given(self, tree: object) -> set[str]:
        """The words of the commands that set a variable whose name they are given."""
        commands = find(tree, code.Simple, effects.in_this_shell)
        setting = (command for command in commands if ANYTHING in self.graph.lasting.effects(command).writes)
        texts = (code.sketch(word) for command in setting for word in command.words[1:])
        return {self.canonical(name) for text in texts for name in re.findall(r"[\w\0]+", text)}

    def function_writes(self, name: str) -> set[str]:
        writes = self.graph.lasting.summary(name).writes
        if ANYTHING not in writes:
            return writes
        versions = self.functions[name]
        return writes.union(*(self.writes_of(each.body) - effects.local_names(each) for each in versions))

    def changes_prompt(self, tree: object) -> bool:
        return any(map(self.is_needed, self.writes_of(tree)))
