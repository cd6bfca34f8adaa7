"""Runs the passes in turn with the slicer, until nothing changes."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from translator.migration.selecting.choosing import Chosen
from translator.migration.simplifying.census import Census
from translator.migration.simplifying.condensing import condensed
from translator.migration.simplifying.constants import folded
from translator.migration.simplifying.dead_stores import without_dead_stores
from translator.migration.simplifying.excerpt import Excerpt
from translator.migration.simplifying.inlining import inlined, taking_names
from translator.migration.simplifying.short_forms import in_short_forms
from translator.migration.simplifying.slices import Overlooked, Slices
from translator.migration.simplifying.surroundings import surroundings

Slice = Callable[[Excerpt], Excerpt]
_MOST_ROUNDS = 12
_MOST_TRIALS = 3


def simplify(chosen: Chosen) -> Chosen:
    """With the simpler code as what is selected from."""
    old, slices = chosen.code, Slices(chosen.code.functions, chosen.uses, chosen.usages)
    excerpt = _simplified_part(Excerpt({}, old.load, old.hooks, surroundings(chosen)), slices)
    new = old._replace(functions=slices.versions(excerpt), load=excerpt.load, hooks=excerpt.hooks)
    return replace(chosen, code=new, graph=chosen.graph.with_functions(new.functions), withheld=slices.withheld)


def _simplified_part(whole: Excerpt, slices: Slices) -> Excerpt:
    """The part of `whole` that the prompt may need, made simpler."""
    while True:
        try:
            return _simplified(slices.sliced(whole), slices.sliced)
        except Overlooked as overlooked:
            slices.start_again(overlooked.usage)


def _simplified(excerpt: Excerpt, sliced: Slice) -> Excerpt:
    excerpt = _settled(excerpt, sliced)
    for name in taking_names(excerpt)[:_MOST_TRIALS]:
        trial = inlined(excerpt, everywhere={name})
        if not Census(trial).call_counts[name]:
            excerpt = min(excerpt, _settled(sliced(folded(trial)), sliced), key=Excerpt.length)
    shorter = condensed(in_short_forms(excerpt))
    return excerpt if shorter == excerpt else sliced(shorter)


def _settled(excerpt: Excerpt, sliced: Slice) -> Excerpt:
    for _ in range(_MOST_ROUNDS):
        simpler = without_dead_stores(folded(inlined(condensed(excerpt))))
        if simpler == excerpt or (simpler := sliced(simpler)) == excerpt:
            break
        excerpt = simpler
    return excerpt
