"""Adds ptrans's own versions of vcs_info, `__git_ps1` and oh-my-zsh's helpers to the code that calls them."""

from __future__ import annotations

from copy import copy

import dialects
from dialects.code import nodes as code
from dialects.reporting.diagnostics import NOWHERE, Diagnostic, Level
from dialects.standing_in.program import Program
from translator.migration.loading.loader import Loader
from translator.migration.selecting.selection import Selection


class StoodIn:
    """`selection` is made from a loaded file with the stand-ins in it. The methods are for when it has grown."""

    def __init__(self, loader: Loader, residue: code.Block, target: str) -> None:
        self._loader, self._residue, self._target = loader, residue, target
        registered = (hook.statement for hook in loader.hooks.all)
        hooks = (*registered, *(statement for _, statement in loader.hooks.active(loader.functions)))
        program = Program(loader.dialect, residue, hooks, loader.functions, loader.memory.values)
        self._program = dialects.stand_ins(loader.dialect).supply(program)
        self.selection = Selection(_holding(self._program, loader), self._program.load, target)

    def _needed(self) -> set[str]:
        """The stand-ins that the prompt calls."""
        return set(self._program.supplied & self.selection.slicer.kept_functions)

    def losses(self) -> tuple[Diagnostic, ...]:
        lacking = self.selection.slicer.used.calls - self._program.functions.keys()
        unseen = sorted(lacking & dialects.stand_ins(self._loader.dialect).NAMES)
        message = "{} is not defined here, and it cannot be told which version of it is meant"
        return (
            *(loss for name, loss in self._program.losses if name in self._needed()),
            *(Diagnostic("needs-run", Level.DROPPED, message.format(name), NOWHERE) for name in unseen),
        )

    def as_written(self) -> Selection:
        """What was selected, in the user's own words, for the way back."""
        if not self._needed():
            return self.selection
        written = Selection(self._loader, self._residue, self._target, simplifies=False)
        written.slicer.used.add(self.selection.slicer.used)
        # These bodies still read the settings that were folded into the translation.
        written.slicer.need(tuple(self._program.functions[name][0].body for name in sorted(self._needed())))
        written.grow()
        return written


def _holding(program: Program, loader: Loader) -> Loader:
    """A copy of `loader` that holds the code of `program`."""
    if not program.supplied:
        return loader
    changed, hooks, memory = copy(loader), copy(loader.hooks), copy(loader.memory)
    hooks.all = [hook._replace(statement=new) for hook, new in zip(hooks.all, program.hooks, strict=False)]
    memory.values = dict(program.values)
    changed.functions, changed.hooks, changed.memory = dict(program.functions), hooks, memory
    return changed
