"""Adds ptrans's own versions of vcs_info, `__git_ps1` and oh-my-zsh's helpers to the code that calls them."""

from __future__ import annotations

from copy import copy
from typing import NamedTuple

import dialects
from dialects.diagnostics import Diagnostic
from dialects.standing_in.program import Program
from translator.migration.selection import Selection
from translator.migration.usage import usage_of


class StoodIn(NamedTuple):
    """The methods are for when `selection` has grown."""

    selection: Selection
    without: Selection  # the user's code alone
    program: Program

    def losses(self) -> tuple[Diagnostic, ...]:
        return tuple(loss for name, loss in self.program.losses if name in self.selection.slicer.kept_functions)

    def as_written(self) -> Selection:
        """What was selected, in the user's own words, for the way back."""
        needed = sorted(self.program.supplied & self.selection.slicer.kept_functions)
        if not needed:
            return self.selection
        used = self.without.slicer.used
        used.add(self.selection.slicer.used)
        used.reads |= usage_of(tuple(self.program.functions[name][0].body for name in needed)).reads  # before folding
        self.without.grow()
        return self.without


def with_stand_ins(selection: Selection, target: str) -> StoodIn:
    loader = selection.loader
    called = (*(hook.statement for hook in loader.hooks.all), *(statement for _, statement in selection.candidates))
    program = Program(loader.dialect, selection.residue, called, loader.functions, loader.memory.values)
    program = dialects.stand_ins(loader.dialect).supply(program)
    if not program.supplied:
        return StoodIn(selection, selection, program)
    changed, hooks, memory = copy(loader), copy(loader.hooks), copy(loader.memory)
    hooks.all = [hook._replace(statement=new) for hook, new in zip(hooks.all, program.hooks, strict=False)]
    memory.values = dict(program.values)
    changed.functions, changed.hooks, changed.memory = dict(program.functions), hooks, memory
    return StoodIn(Selection(changed, program.load, target), selection, program)
