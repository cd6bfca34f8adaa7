"""Has the dialect look at the options and variables that change what an escape shows."""

from __future__ import annotations

from dataclasses import replace

import dialects
from dialects.plan.adjusting import Adjusting
from translator.migration.loading.loaded import Loaded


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
        loaded.hooks,
        set(state.options),
    )
    dialects.settings(loaded.dialect).adjust(work)
    return replace(
        loaded.holding(work.program),
        state=replace(state, options=work.options),
        needed=frozenset(work.needed),
        caveats=tuple(work.caveats),
    )
