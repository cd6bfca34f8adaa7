"""What the prompt is known to need so far, and what each piece of code uses and sets."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

import dialects
from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.plan.loading import Functions
from dialects.reporting.diagnostics import Span
from translator.migration.selecting.purposes import Outlet
from translator.migration.selecting.usage import Usage, fits, usage_of, usage_of_sketch

# These describe the machine or the session, so the new shell's own values are the right ones.
_NEVER_CARRIED = frozenset(
    """COLUMNS FPATH HISTFILE HISTSIZE HOME IFS LANG LC_ALL LC_CTYPE LINES OLDPWD PATH PWD RANDOM REPLY SECONDS SHELL
    SHLVL TERM _ fpath path""".split()
).union(dialects.vocabulary().read_only)
Usages = dict[tuple[int, str], tuple[object, Usage]]  # by a node's id and its function; the node keeps the id taken


class Demand(NamedTuple):
    """What is asked of a statement by the code around it."""

    outlet: Outlet
    status: bool = False
    is_last: bool = False  # whether the function has nothing left to do behind it, nor a status to give


@dataclass
class Scope:
    """A function, and what the statements that are kept of it use."""

    name: str = ""
    locals: set[str] = field(default_factory=set)
    hidden: set[str] = field(default_factory=set)  # the locals that do not start with the value of a global
    numbers: set[str] = field(default_factory=set)  # what is assigned to these is arithmetic
    reads: set[str] = field(default_factory=set)
    writes: set[str] = field(default_factory=set)
    is_indirect: bool = False


class Needs:
    def __init__(self, functions: Functions, canonical: Callable[[str], str], usages: Usages | None = None) -> None:
        """`usages` is what has been found out about single nodes before."""
        self.functions, self.canonical = functions, canonical
        self.used = Usage()
        self.computed: set[str] = set()  # what `computed_calls` gave when this round of slicing began
        self.withheld: dict[Span, str] = {}  # the programs that are left out although they may print, by their place
        self._usages = {} if usages is None else usages
        self._writes: dict[int, tuple[object, set[str]]] = {}
        self._scopes: dict[int, tuple[code.Function, Scope]] = {}
        self._effects: dict[str, set[str]] = {}
        self._patterns: tuple[int, list[str]] = (0, [])

    def usage(self, tree: object, function: str = "") -> Usage:
        if (key := (id(tree), function)) not in self._usages:
            usage = usage_of(tree, function)
            usage.reads, usage.writes = set(map(self.canonical, usage.reads)), set(map(self.canonical, usage.writes))
            self._usages[key] = (tree, usage)
        return self._usages[key][1]

    def need(self, tree: object) -> None:
        self.used.add(self.usage(tree))

    def need_whole(self, tree: object) -> None:
        """Code that is not taken apart may use all that the functions in it print and return."""
        self.need(tree)
        self.demand(self.usage(tree).calls, Demand(Outlet.CAPTURED, status=True))

    def demand(self, names: set[str], demand: Demand) -> None:
        if demand.outlet is not Outlet.NOWHERE:
            (self.used.captured if demand.outlet is Outlet.CAPTURED else self.used.shown).update(names)
        if demand.status:
            self.used.tested |= names

    def written_by_callees(self, function: code.Function) -> set[str]:
        called = self.usage(function.body).calls
        called = called | self.computed if any("\0" in name for name in called) else called
        return {written for name in called for written in self.function_writes(name)}

    def scope(self, function: code.Function) -> Scope:
        if id(function.body) not in self._scopes:
            own = set(map(self.canonical, effects.local_names(function)))
            scope = Scope(function.name, own, set(own))
            for node in code.walk(function.body):
                if not isinstance(node, code.Declare):
                    continue
                for assign in node.assigns:
                    scope.hidden -= {assign.name} & usage_of(assign.value).reads  # `local x=$x` reads the global
                    if node.verb in ("integer", "float") or set(node.options) & set("iEF"):
                        scope.numbers.add(assign.name)
                    if "n" in node.options:  # another name for a variable that it is told
                        scope.reads.add(assign.name)
                        scope.is_indirect = True
            self._scopes[id(function.body)] = function, scope
        return self._scopes[id(function.body)][1]

    def computed_calls(self) -> set[str]:
        """The functions that may be called by a name which is held in a variable or put together."""
        held = self.used.held_commands()
        patterns = [call for call in self.used.calls | held if "\0" in call and call.strip("\0")]
        return {
            name
            for name in self.functions
            if name in held or any(fits(call, name, self.used.words) for call in patterns)
        }

    def patterns(self) -> list[str]:
        if self._patterns[0] != len(words := self.used.words):
            self._patterns = len(words), [word for word in words if "\0" in word and len(word.strip("\0")) > 3]
        return self._patterns[1]

    def is_needed(self, name: str) -> bool:
        used = self.used
        if name in _NEVER_CARRIED or not name.strip("\0"):
            return False
        if "\0" in name:
            return any(fits(name, read) for read in used.reads)
        if name in used.reads:
            return True
        return used.is_indirect and (
            name in used.words or any(fits(word, name, used.words) for word in self.patterns())
        )

    def writes_of(self, tree: object) -> set[str]:
        """What `tree` sets in the shell itself, through the functions that it calls too."""
        if id(tree) not in self._writes:
            self._writes[id(tree)] = tree, self._written(tree)
        return self._writes[id(tree)][1]

    def _written(self, tree: object) -> set[str]:
        names: set[str] = set()
        for node in code.walk(tree, effects.in_this_shell):
            names.update(map(self.canonical, effects.writes(node)))
            if isinstance(node, code.Simple) and node.words:
                usage = usage_of_sketch(tuple(map(code.sketch, node.words)))
                names |= usage.writes | {name for called in usage.calls for name in self.function_writes(called)}
                if "\0" in names:  # it sets a variable whose name it is given
                    names |= usage.words
        return names

    def function_writes(self, name: str) -> set[str]:
        if name not in self._effects:
            self._effects[name] = set()
            for function in self.functions.get(name, ()):
                self._effects[name] |= self.writes_of(function.body) - set(
                    map(self.canonical, effects.local_names(function))
                )
        return self._effects[name]

    def changes_prompt(self, tree: object) -> bool:
        return any(map(self.is_needed, self.writes_of(tree)))
