"""Adds ptrans's own versions of functions such as `__git_ps1` to the code that calls them."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import dialects
from dialects.reporting.diagnostics import NOWHERE, Diagnostic, Level
from translator.migration.loading.loaded import Loaded
from translator.migration.selecting.choosing import choose
from translator.migration.selecting.selection import Selection, sliced
from translator.migration.selecting.slicing import Slicer


class StoodIn(NamedTuple):
    """A loaded file with the stand-ins in it. The methods are given what was selected from that."""

    loaded: Loaded
    before: Loaded  # in the user's own words
    supplied: frozenset[str]
    shortfalls: tuple[tuple[str, Diagnostic], ...]  # each with the stand-in that it is about

    def losses(self, selection: Selection) -> tuple[Diagnostic, ...]:
        lacking = selection.needs.used.calls - self.loaded.functions.keys()
        unseen = sorted(lacking & dialects.stand_ins(self.loaded.dialect).NAMES)
        message = "{} is not defined here, and it cannot be told which version of it is meant"
        return (
            *(loss for name, loss in self.shortfalls if name in self._needed(selection)),
            *(Diagnostic("needs-run", Level.DROPPED, message.format(name), NOWHERE) for name in unseen),
        )

    def as_written(self, selection: Selection) -> Selection:
        """The same selection in the user's own words, for the way back."""
        if not (needed := self._needed(selection)):
            return selection
        needs = (chosen := choose(self.before)).needs()
        needs.used.include(selection.needs.used)
        # These bodies still read the settings that were folded into the translation.
        needs.need(tuple(self.loaded.functions[name][0].body for name in sorted(needed)))
        return sliced(chosen, Slicer(needs))

    def _needed(self, selection: Selection) -> frozenset[str]:
        return self.supplied & selection.kept_functions


def with_stand_ins(loaded: Loaded) -> StoodIn:
    program = dialects.stand_ins(loaded.dialect).supply(loaded.program())
    changed = loaded.holding(program) if program.supplied else replace(loaded, residue=program.load)
    return StoodIn(changed, loaded, program.supplied, program.losses)
