"""Gathers from a loaded rc file what the passes need to know about the code that is not selected."""

from __future__ import annotations

import os
import re
from functools import cache
from pathlib import Path

from dialects.code import nodes as code
from dialects.emitting import library
from translator.migration.loading.frameworks import THEME_VARIABLES
from translator.migration.loading.loader import Loader
from translator.migration.simplifying import names
from translator.migration.simplifying.program import Surroundings

_ENTRY_FILES = ("bash_it.sh", "oh-my-bash.sh", "oh-my-zsh.sh")
_ASSIGNED = re.compile(r"(\w+)(?:\[[^]]*\])?\+?:?=")


def surroundings(loader: Loader, residue: code.Block, words: tuple[code.Word, ...], target: str) -> Surroundings:
    memory = loader.memory
    files = {s.command.name: s.span.source.name for s in residue if isinstance(s.command, code.Function)}
    themes = {str(memory.values.get(name)) for name in THEME_VARIABLES & memory.assigned}
    is_borrowed = cache(lambda file: _is_frameworks_own(Path(file), themes))
    borrowed = {name for name, file in files.items() if is_borrowed(file)}
    knows_all = bool(borrowed) and not loader.commands.unknown
    widgets = {function for name, function, _ in loader.commands.widgets if name.startswith("zle-")}
    # The user may call a function of their own by hand, and the shell calls these between prompts.
    between = " ".join((*widgets, *loader.commands.callbacks, *(name for name in files if name.startswith("TRAP"))))
    others = [function for name in loader.functions.keys() - borrowed for function in loader.functions[name]]
    changing = {name for f in (*others, *loader.reachable(between)) for name in _ASSIGNED.findall(f.body.source)}
    return Surroundings(
        dialect=loader.dialect,
        canonical=memory.canonical,
        words=words,
        prompts={role.value for role in memory.profile.variables.values()},
        borrowed=borrowed,
        defined=files.keys(),
        stand_ins=library.stand_ins(loader.dialect),
        entries=widgets,
        assigned=memory.assigned,
        changing=changing | {name for name in memory.exported if not names.sounds_like_setting(name)},
        is_unset=names.unset_settings({*memory.assigned, *os.environ}) if knows_all else lambda _: False,
    )


def _is_frameworks_own(file: Path, themes: set[str]) -> bool:
    """Whether it is part of a framework, and neither the chosen theme nor something that the user has added."""
    if not file.is_absolute() or any(str(file) == theme or file.name.startswith(f"{theme}.") for theme in themes):
        return False
    for folder in file.parents:
        if any(os.path.isfile(folder / entry) for entry in _ENTRY_FILES):
            return file.relative_to(folder).parts[0] != "custom"
    return False
