"""Loads an rc file, by reading it or by letting its shell run it."""

from __future__ import annotations

from dataclasses import replace

import dialects
from dialects.code import nodes as code
from dialects.plan.adjusting import Adjusting
from dialects.reporting.diagnostics import Report, Source
from dialects.standing_in.program import Program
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


def with_settings(loader: Loader, residue: code.Block) -> code.Block:
    """Writes the settings that change an escape into the code, and into what `loader` knows."""
    commands, memory, hooks = loader.commands, loader.memory, loader.hooks
    program = Program(
        loader.dialect, residue, tuple(hook.statement for hook in hooks.all), loader.functions, memory.values
    )
    called = tuple(statement for _, statement in hooks.active(loader.functions))
    work = Adjusting(
        replace(program, hooks=program.hooks + called),
        memory.profile.variables,
        commands.switches,
        loader.globals_assigned,
        commands.modules,
        hooks.events_named,
        commands.options,
    )
    dialects.settings(loader.dialect).adjust(work)
    hooks.all = [hook._replace(statement=new) for hook, new in zip(hooks.all, work.program.hooks, strict=False)]
    loader.functions, memory.values = dict(work.program.functions), dict(work.program.values)
    loader.needed, loader.caveats = work.needed, work.caveats
    return work.program.load


def fixed_names(selection: Selection) -> list[str]:
    names = (name for name in selection.memory.assigned if not name.startswith("_ptrans"))
    names = (name for name in names if name in selection.loader.globals_assigned.keys() - selection.loader.live)
    return sorted(name for name in names if selection.slicer.is_needed(name) or name in selection.prompts)
