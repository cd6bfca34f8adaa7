"""The first passes of a migration: from the code that sets up a prompt to what loading it comes to."""

from __future__ import annotations

from dataclasses import replace

import dialects
from dialects.code.reading.scripts import read_file
from dialects.plan.adjusting import Adjusting
from dialects.reporting.diagnostics import Report, Source
from translator.migration.loading.loaded import Loaded
from translator.migration.loading.loader import Loader
from translator.migration.selecting.choosing import Chosen, choose
from translator.migration.setups import Setup
from translator.output import stored


def load(setup: Setup, report: Report) -> Loaded:
    """Runs nothing. Call it where there is room to nest."""
    loader = Loader(setup.dialect, report)
    before = read_file(Source("", setup.before), setup.dialect) if setup.before else setup.before_theme()
    residue = loader.block(before) + loader.commands.file(setup.file)
    if setup.after:
        residue += loader.block(read_file(Source("options", setup.after), setup.dialect))
    return loader.loaded(residue + loader.block(loader.commands.aliases_as_functions()))


def load_by_running(setup: Setup, report: Report, seconds: float) -> Loaded:
    """The real shell loads the code, for at most `seconds`."""
    from translator.migration.running.snapshot import take_snapshot
    from translator.migration.running.thawing import thawed

    whole = Setup(setup.file._replace(text=setup.whole), setup.dialect)
    if stored.original_in(whole.file.text):
        return load(whole, report)
    run = take_snapshot(whole.file, whole.dialect, seconds, whole.theme_prelude())
    if run.shows_own_output:
        return load(whole, report)
    loader = Loader(whole.dialect, report)
    surroundings = loader.block(whole.before_theme())
    residue, live, frozen = thawed(loader, run)
    loaded = loader.loaded(surroundings + residue + loader.block(loader.commands.aliases_as_functions()))
    return replace(loaded, live=live, frozen=frozen)


def with_settings(loaded: Loaded) -> Loaded:
    """With the settings that change an escape written into the code."""
    state = loaded.state
    work = Adjusting(
        loaded.program(),
        loaded.profile.variables,
        state.switches,
        loaded.globals_assigned,
        state.modules,
        state.events_named,
        set(state.options),
    )
    dialects.settings(loaded.dialect).adjust(work)
    return replace(
        loaded.holding(work.program),
        state=replace(state, options=work.options),
        needed=frozenset(work.needed),
        caveats=tuple(work.caveats),
    )


def chosen_in(setup: Setup, report: Report) -> Chosen:
    """For a look at the prompts, with nothing run and no stand-ins."""
    return choose(with_settings(load(setup, report)))
