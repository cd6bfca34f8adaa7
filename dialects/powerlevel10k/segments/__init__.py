"""Each segment is a function from its element to nodes. Those of one pattern are rows of a table."""

from __future__ import annotations

from collections.abc import Callable

from dialects.powerlevel10k.blocks import Element
from dialects.powerlevel10k.options import Options
from dialects.powerlevel10k.segments import environments, folder, own, repository, session
from dialects.prompt import ir

Builder = Callable[[Element], ir.Nodes]
_BUILT_IN: dict[str, Builder] = {
    "dir": folder.directory,
    "vcs": repository.vcs,
    **session.SEGMENTS,
    **environments.SEGMENTS,
}


def builder(name: str, options: Options) -> Builder | None:
    if name.startswith("custom_"):
        return own.command
    return own.function if f"prompt_{name}" in options.settings.functions else _BUILT_IN.get(name)
