"""Has the dialect look at what changes a prompt from outside its text: the line editor, options and variables."""

from __future__ import annotations

from dataclasses import replace

import dialects
from dialects.plan.adjusting import Adjusting
from dialects.plan.editing import Editing
from translator.migration.loading.loaded import Loaded


def with_settings(loaded: Loaded) -> Loaded:
    """With the settings that change an escape written into the code."""
    loaded = _with_editing(loaded)
    state = loaded.state
    work = Adjusting(
        loaded.program(),
        loaded.profile.variables,
        state.switches,
        loaded.globals_assigned,
        state.modules,
        state.events_named,
        loaded.hooks,
        set(state.options),
    )
    dialects.settings(loaded.dialect).adjust(work)
    return replace(
        loaded.holding(work.program),
        state=replace(state, options=work.options),
        needed=loaded.needed | work.needed,
        caveats=tuple(work.caveats),
    )


def _with_editing(loaded: Loaded) -> Loaded:
    """With hooks for what changes the prompt while a line is edited."""
    work = Editing(loaded.program(), list(loaded.hooks), loaded.state)
    loaded.rules.edit(work)
    return replace(
        loaded,
        residue=work.program.load,
        functions=work.program.functions,
        hooks=tuple(work.hooks),
        values={**work.program.values, **{role.value: text for role, (text, _) in work.finished.items()}},
        prompt_places={**loaded.prompt_places, **{role.value: span for role, (_, span) in work.finished.items()}},
        motion=work.motion,
        needed=frozenset(work.needed),
    )
