"""Gathers from a loaded rc file what the passes need to know about the code that is not selected."""

from __future__ import annotations

import os
from functools import cache
from pathlib import Path

from dialects.code import nodes as code
from dialects.code.analysis.call_graph import is_set_by
from dialects.emitting import library
from translator.migration.loading.frameworks import theme_variables
from translator.migration.selecting import variable_names
from translator.migration.selecting.choosing import Chosen
from translator.migration.simplifying.excerpt import Surroundings


def surroundings(chosen: Chosen) -> Surroundings:
    loaded = chosen.loaded
    entries = [framework.entry for framework in loaded.rules.frameworks if framework.theme_variable]
    files = {s.command.name: s.span.source.name for s in loaded.residue if isinstance(s.command, code.Function)}
    themes = {str(loaded.values.get(name)) for name in theme_variables(loaded.dialect) & loaded.assigned}
    is_frameworks = cache(lambda file: _is_frameworks_own(Path(file), themes, entries))
    from_framework = {name for name, file in files.items() if is_frameworks(file)}
    knows_all = bool(from_framework) and not loaded.doubts.unknown
    widgets = {function for name, function, _ in loaded.state.widgets if name.startswith("zle-")}
    # The user may call a function of their own by hand, and the shell calls these between prompts.
    between = (*widgets, *loaded.state.callbacks, *(name for name in files if name.startswith("TRAP")))
    others = [function for name in loaded.functions.keys() - from_framework for function in loaded.functions[name]]
    others += chosen.graph.reachable(tuple(map(code.call, between)))

    def is_changing(name: str) -> bool:
        return (name in loaded.exported and not variable_names.sounds_like_setting(name)) or is_set_by(name, others)

    return Surroundings(
        dialect=loaded.dialect,
        graph=chosen.graph,
        words=chosen.words,
        prompts={role.value for role in loaded.profile.variables.values()},
        from_framework=from_framework,
        defined=files.keys(),
        stand_ins=library.stand_ins(loaded.dialect),
        entries=widgets,
        assigned=loaded.assigned,
        is_changing=cache(is_changing),
        is_unset=variable_names.unset_settings({*loaded.assigned, *os.environ}) if knows_all else lambda _: False,
    )


def _is_frameworks_own(file: Path, themes: set[str], entries: list[str]) -> bool:
    """Whether it is part of a framework, and neither the chosen theme nor something that the user has added."""
    if not file.is_absolute() or any(str(file) == theme or file.name.startswith(f"{theme}.") for theme in themes):
        return False
    for folder in file.parents:
        if any(os.path.isfile(folder / entry) for entry in entries):
            return file.relative_to(folder).parts[0] != "custom"
    return False
