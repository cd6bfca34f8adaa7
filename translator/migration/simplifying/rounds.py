"""Runs the passes in turn with the slicer, until nothing changes."""

from __future__ import annotations

from collections.abc import Callable

from translator.migration.simplifying.condensing import condensed
from translator.migration.simplifying.constants import folded
from translator.migration.simplifying.forms import in_short_forms
from translator.migration.simplifying.inlining import inlined, taking_names
from translator.migration.simplifying.program import Program
from translator.migration.simplifying.slices import Overlooked, Slices
from translator.migration.simplifying.stores import without_overwritten

Slice = Callable[[Program], Program]
_MOST_ROUNDS = 12
_MOST_TRIALS = 3


def simplified(whole: Program, slices: Slices) -> Program:
    """The part of `whole` that the prompt may need, made simpler."""
    while True:
        try:
            return _simplified(slices.sliced(whole), slices.sliced)
        except Overlooked as overlooked:
            slices.start_again(overlooked.usage)


def _simplified(program: Program, sliced: Slice) -> Program:
    program = _settled(program, sliced)
    for name in taking_names(program)[:_MOST_TRIALS]:
        trial = sliced(inlined(program, everywhere={name}))
        if name not in trial.functions:
            program = min(program, _settled(trial, sliced), key=lambda version: version.text().count("\n"))
    return sliced(condensed(in_short_forms(program))) if program.functions else program


def _settled(program: Program, sliced: Slice) -> Program:
    text = program.text()
    for _ in range(_MOST_ROUNDS):
        program = sliced(without_overwritten(folded(inlined(condensed(program)))))
        if text == (text := program.text()):
            break
    return program
