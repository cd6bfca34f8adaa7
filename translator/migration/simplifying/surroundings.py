"""Gathers from a loaded rc file what the passes need to know about the code that is not selected."""

from __future__ import annotations

import os
import re
from functools import cache
from pathlib import Path

from dialects.code import nodes as code
from dialects.emitting import library
from translator.migration.loading.frameworks import theme_variables
from translator.migration.loading.loaded import Loaded
from translator.migration.simplifying import names
from translator.migration.simplifying.program import Surroundings

_ASSIGNED = re.compile(r"(\w+)(?:\[[^]]*\])?\+?:?=")


def surroundings(loaded: Loaded, words: tuple[code.Word, ...]) -> Surroundings:
    entries = [framework.entry for framework in loaded.rules.frameworks if framework.theme_variable]
    files = {s.command.name: s.span.source.name for s in loaded.residue if isinstance(s.command, code.Function)}
    themes = {str(loaded.values.get(name)) for name in theme_variables(loaded.dialect) & loaded.assigned}
    is_borrowed = cache(lambda file: _is_frameworks_own(Path(file), themes, entries))
    borrowed = {name for name, file in files.items() if is_borrowed(file)}
    knows_all = bool(borrowed) and not loaded.doubts.unknown
    widgets = {function for name, function, _ in loaded.state.widgets if name.startswith("zle-")}
    # The user may call a function of their own by hand, and the shell calls these between prompts.
    between = " ".join((*widgets, *loaded.state.callbacks, *(name for name in files if name.startswith("TRAP"))))
    others = [function for name in loaded.functions.keys() - borrowed for function in loaded.functions[name]]
    changing = {name for f in (*others, *loaded.reachable(between)) for name in _ASSIGNED.findall(f.body.source)}
    return Surroundings(
        dialect=loaded.dialect,
        canonical=loaded.canonical,
        words=words,
        prompts={role.value for role in loaded.profile.variables.values()},
        borrowed=borrowed,
        defined=files.keys(),
        stand_ins=library.stand_ins(loaded.dialect),
        entries=widgets,
        assigned=loaded.assigned,
        changing=changing | {name for name in loaded.exported if not names.sounds_like_setting(name)},
        is_unset=names.unset_settings({*loaded.assigned, *os.environ}) if knows_all else lambda _: False,
    )


def _is_frameworks_own(file: Path, themes: set[str], entries: list[str]) -> bool:
    """Whether it is part of a framework, and neither the chosen theme nor something that the user has added."""
    if not file.is_absolute() or any(str(file) == theme or file.name.startswith(f"{theme}.") for theme in themes):
        return False
    for folder in file.parents:
        if any(os.path.isfile(folder / entry) for entry in entries):
            return file.relative_to(folder).parts[0] != "custom"
    return False
