"""Loads an rc file, by reading it or by letting its shell run it."""

from __future__ import annotations

from dialects.code import nodes as code
from dialects.reporting.diagnostics import Report, Source
from translator.migration.loading import frameworks
from translator.migration.loading.loader import Loader
from translator.migration.selecting.selection import Selection
from translator.output import stored


def load(file: Source, dialect: str, target: str, report: Report, seconds: float | None) -> tuple[Loader, code.Block]:
    """With `seconds`, the real shell loads the file."""
    loader, is_theme = Loader(dialect, report), file.name.endswith(".zsh-theme")
    residue = loader.block(frameworks.theme_surroundings()) if is_theme else []
    if seconds is None or stored.original_in(file.text):
        return loader, tuple(residue + loader.commands.file(file))
    from translator.migration.running.snapshot import take_snapshot
    from translator.migration.running.thawing import thawed

    prelude = frameworks.theme_prelude() if is_theme else ""
    run = take_snapshot(file, dialect, seconds, prelude)
    if run.shows_own_output:
        return load(file, dialect, target, report, None)
    residue += thawed(loader, run)
    return loader, tuple(residue)


def fixed_names(selection: Selection) -> list[str]:
    names = (name for name in selection.memory.assigned if not name.startswith("_ptrans"))
    names = (name for name in names if name not in selection.loader.live)
    return sorted(name for name in names if selection.slicer.is_needed(name) or name in selection.prompts)
