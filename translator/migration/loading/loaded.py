"""What loading an rc file comes to. The later passes are given this, and never the loader."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import dialects
from dialects.code import nodes as code
from dialects.code.evaluating.budget import Variable
from dialects.plan.adjusting import Caveat
from dialects.plan.loading import Functions, Hook, Motion, ShellState
from dialects.plan.profile import Profile
from dialects.plan.startup import Startup
from dialects.reporting.diagnostics import Span
from dialects.standing_in.rc_code import RcCode
from translator.migration.loading.hooks import Active, active
from translator.output.stored import Original


class Frozen(NamedTuple):
    """Something that keeps its value from a run, although it depends on `causes`."""

    what: str
    causes: frozenset[str]
    names: frozenset[str] | None  # the variables and functions that it bears on, if not on any prompt
    span: Span
    unless_live: bool = False


@dataclass(frozen=True)
class Doubts:
    """What could not be followed. Each is a loss only if the prompt turns out to need it."""

    unknown: list[tuple[str, Span]] = field(default_factory=list)  # why, and where
    unread: list[tuple[str, str, Span]] = field(default_factory=list)  # the text of a statement, why, and where
    too_large: list[tuple[set[str], Span]] = field(default_factory=list)  # the variables that are left empty
    too_slow: list[tuple[set[str], Span]] = field(default_factory=list)  # those that the new shell has to work out


@dataclass(frozen=True)
class Loaded:
    dialect: str
    residue: code.Block  # the statements that are left to run at load, with the definitions of functions
    functions: Functions
    hooks: tuple[Hook, ...]
    state: ShellState
    doubts: Doubts
    values: Mapping[str, Variable]  # the variables whose value is known; None for one that is known to be unset
    assigned: frozenset[str]
    overwritten: frozenset[str]  # those that have had more than one value
    exported: frozenset[str]
    globals_assigned: Mapping[str, tuple[frozenset[str], Span]]  # with the options that were on, and where
    prompt_places: Mapping[str, Span]  # where each prompt was last set
    drawn_by: str  # what to say if a program such as starship draws the prompt, whatever happens
    own_output: Original | None  # the original of ptrans's own output, if that sets the prompt last
    paths_here: Mapping[str, str] = field(default_factory=dict)  # such as TOOLS=$HOME/tools, on this machine
    # After a run of the real shell.
    live: frozenset[str] = frozenset()  # what is still worked out by code
    frozen: tuple[Frozen, ...] = ()
    # Once the settings that change an escape have been looked at.
    needed: frozenset[str] = frozenset()  # those that come along although no code reads them
    caveats: tuple[Caveat, ...] = ()
    motion: Motion = field(default_factory=Motion)

    @property
    def profile(self) -> Profile:
        return dialects.profile(self.dialect)

    @property
    def rules(self) -> Startup:
        return dialects.startup(self.dialect)

    def canonical(self, name: str) -> str:
        return self._canonical_names.get(name, name)

    @cached_property
    def _canonical_names(self) -> dict[str, str]:
        return {name: role.value for name, role in self.profile.variables.items()}

    def active_hooks(self) -> list[Active]:
        return active(self.hooks, self.functions, self.values, self.rules)

    def program(self) -> RcCode:
        """The code, for a dialect to change. Its hooks are the registered ones, and then those that run."""
        hooks = (*(hook.statement for hook in self.hooks), *(statement for _, statement in self.active_hooks()))
        return RcCode(self.dialect, self.residue, hooks, self.functions, self.values)

    def holding(self, program: RcCode) -> Loaded:
        hooks = tuple(hook._replace(statement=new) for hook, new in zip(self.hooks, program.hooks, strict=False))
        return replace(self, residue=program.load, functions=program.functions, hooks=hooks, values=program.values)
