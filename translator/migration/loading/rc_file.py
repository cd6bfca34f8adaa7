"""Loads an rc file, with the code that the command line puts around it."""

from __future__ import annotations

from pathlib import Path

from dialects.code.reading.scripts import read_file
from dialects.reporting.diagnostics import Report, Source
from translator.migration.loading.loaded import Loaded
from translator.migration.loading.loader import Loader
from translator.migration.setups import Setup


def load(setup: Setup, report: Report) -> Loaded:
    """Runs nothing. Call it where there is room to nest."""
    loader = Loader(setup.dialect, report)
    before = read_file(Source("", setup.before), setup.dialect) if setup.before else setup.before_theme()
    residue = loader.block(before) + loader.commands.file(setup.file)
    if not setup.is_snippet:
        loader.commands.rules.finished(loader.commands, Path(setup.file.name))
    if setup.after:
        residue += loader.block(read_file(Source("options", setup.after), setup.dialect))
    return loader.loaded(residue + loader.block(loader.commands.aliases_as_functions()))
