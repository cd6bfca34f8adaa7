"""Loads an rc file by letting its shell run it."""

from __future__ import annotations

from dataclasses import replace

import dialects
from dialects.reporting.diagnostics import Report
from translator.migration.loading.loaded import Loaded
from translator.migration.loading.loader import Loader
from translator.migration.loading.rc_file import load
from translator.migration.running.listing import load_by_listing
from translator.migration.running.rejoining import rejoined
from translator.migration.running.snapshot import take_snapshot
from translator.migration.setups import Setup
from translator.output import stored


def load_by_running(setup: Setup, report: Report, seconds: float) -> Loaded:
    """The real shell loads the code, for at most `seconds`."""
    whole = Setup(setup.file._replace(text=setup.whole), setup.dialect)
    if stored.original_in(whole.file.text) or stored.quoted_in(whole.file.text):
        return load(whole, report)
    if listing := dialects.startup(whole.dialect).listing:
        return load_by_listing(whole, listing, report, seconds)
    run = take_snapshot(whole.file, whole.dialect, seconds, whole.theme_prelude())
    if run.shows_own_output:
        return load(whole, report)
    loader = Loader(whole.dialect, report)
    surroundings = loader.block(whole.before_theme())
    residue, live, frozen = rejoined(loader, run)
    loaded = loader.loaded(surroundings + residue + loader.block(loader.commands.aliases_as_functions()))
    return replace(loaded, live=live, frozen=frozen)
