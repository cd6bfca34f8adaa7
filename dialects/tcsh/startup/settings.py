"""tcsh's variables that change what an escape shows."""

from __future__ import annotations

import re

from dialects.emitting.config import FOLLOWS_LINKS
from dialects.plan.adjusting import Adjusting

_FOLDER, _CLOCK = r"%[/~cC.]", r"%[t@TpP]"
_ESCAPES = {"promptchars": "%#", "ellipsis": r"%[cC.]0", "ampm": "%[TP]", "padhour": _CLOCK}
_REPLACED = {"HOME": r"%[~c.]", "USER": "%[nN]", "HOST": "%[mM]", "histchars": "(?<!%)!"}


def adjust(work: Adjusting) -> None:
    values = work.program.values
    work.keep_clock(r"%[t@TpPdDwWyY]", "(?!)")
    for name, escape in _ESCAPES.items():
        if name not in values:
            message = f"{name} is set on a condition or by a command, and is taken to be unset"
            work.announce(escape, message, work.place_of(name))
    for name, escape in _REPLACED.items():
        if not _stays_the_same(work, name):
            work.announce(escape, f"{name} changes what an escape shows, and does not come along", work.place_of(name))
    if values.get("symlinks") in ("chase", ["chase"]) and work.shows(_FOLDER):
        work.options.add(FOLLOWS_LINKS)
    periodic = "".join(function.body.source for function in work.program.functions.get("periodic", ()))
    if "prompt" in periodic and values.get("tperiod") not in (None, "0"):
        work.announce("", "the periodic alias runs before each prompt, whatever tperiod says", work.place_of("tperiod"))


def _stays_the_same(work: Adjusting, name: str) -> bool:
    """Many files give HOST the value that it has, for shells that do not set it."""
    place = work.place_of(name)
    return place is not None and bool(re.search(r"`(hostname|uname -n|whoami|id -un)`|\bHOME\s+~/?\s*$", place.text))
