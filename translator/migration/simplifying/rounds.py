"""Runs the passes in turn with the slicer, until nothing changes."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from translator.migration.selecting.choosing import Chosen
from translator.migration.simplifying.census import Census
from translator.migration.simplifying.condensing import condensed
from translator.migration.simplifying.constants import folded
from translator.migration.simplifying.forms import in_short_forms
from translator.migration.simplifying.inlining import inlined, taking_names
from translator.migration.simplifying.program import Program
from translator.migration.simplifying.slices import Overlooked, Slices
from translator.migration.simplifying.stores import without_overwritten
from translator.migration.simplifying.surroundings import surroundings

Slice = Callable[[Program], Program]
_MOST_ROUNDS = 12
_MOST_TRIALS = 3


def simplify(chosen: Chosen) -> Chosen:
    """With the simpler code as what is selected from."""
    old, slices = chosen.code, Slices(chosen.code.functions, chosen.uses, chosen.usages)
    program = _simplified_part(Program({}, old.load, old.hooks, surroundings(chosen.loaded, chosen.words)), slices)
    new = old._replace(functions=slices.versions(program), load=program.load, hooks=program.hooks)
    return replace(chosen, code=new, withheld=slices.withheld)


def _simplified_part(whole: Program, slices: Slices) -> Program:
    """The part of `whole` that the prompt may need, made simpler."""
    while True:
        try:
            return _simplified(slices.sliced(whole), slices.sliced)
        except Overlooked as overlooked:
            slices.start_again(overlooked.usage)


def _simplified(program: Program, sliced: Slice) -> Program:
    program = _settled(program, sliced)
    for name in taking_names(program)[:_MOST_TRIALS]:
        trial = inlined(program, everywhere={name})
        if not Census(trial).call_counts[name]:
            program = min(
                program, _settled(sliced(folded(trial)), sliced), key=lambda version: version.text().count("\n")
            )
    shorter = condensed(in_short_forms(program))
    return program if shorter == program else sliced(shorter)


def _settled(program: Program, sliced: Slice) -> Program:
    for _ in range(_MOST_ROUNDS):
        simpler = without_overwritten(folded(inlined(condensed(program))))
        if simpler == program or (simpler := sliced(simpler)) == program:
            break
        program = simpler
    return program
