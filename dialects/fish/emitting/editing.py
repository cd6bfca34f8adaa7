"""Writes what changes the prompt while a line is edited."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from dialects.emitting.config import Config, Event
from dialects.fish.code.writing.lines import indented
from dialects.fish.profile import PROFILE
from dialects.prompt import ir

_ON_MODE, _ON_FINISH = "_ptrans_prepare_mode", "_ptrans_prepare_finish"
FUNCTIONS = (_ON_MODE, _ON_FINISH, "fish_mode_prompt")


def add_redraws(
    bodies: dict[str, list[str]],
    config: Config,
    finished: Mapping[ir.Role, list[str]],
    hook: Callable[[Event], list[str]],
) -> None:
    """Adds to the `bodies` of functions. `finished` are the statements that print each side of a finished line.

    What the hooks print is no part of a prompt, so it goes past the function that calls them.
    """
    bodies["fish_mode_prompt"] = ["# fish calls this when vi's mode changes. As it prints nothing, all is drawn again."]
    if Event.MODE in config.hooks:
        bodies[_ON_MODE] = hook(Event.MODE)
        bodies["fish_mode_prompt"].append(f"_ptrans_read_mode; and {_ON_MODE} >&2")
    else:
        bodies["fish_mode_prompt"] = ["# This prompt has no mark for vi's mode."]
    for role in ir.WHEN_FINISHED:
        name, lines = PROFILE.variable(role) or "", []
        if role is ir.Role.MAIN and config.hooks.get(Event.FINISH):
            bodies[_ON_FINISH] = hook(Event.FINISH)
            lines.append(f"{_ON_FINISH} >&2")
        if role in finished and (finished[role] or name in bodies):
            lines += [*finished[role], "return"]
        if len(lines) == 1:
            bodies[name] = [f"_ptrans_is_finished $argv; and {lines[0]}", *bodies.get(name, ())]
        elif lines:
            bodies[name] = ["if _ptrans_is_finished $argv", *indented(lines), "end", *bodies.get(name, ())]
