"""Reports the segments, settings and functions that could change the screen and are not translated."""

from __future__ import annotations

import difflib
import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from dialects.powerlevel10k.blocks import Theme
from dialects.powerlevel10k.options import PREFIX, Options, table
from dialects.reporting.diagnostics import Diagnostic, Level


@dataclass
class LeftOut:
    unknown: list[str] = field(default_factory=list)
    on_command: list[str] = field(default_factory=list)


def check_supplied(options: Options, names: Iterable[str], setting: str) -> None:
    """`names` are the variables that the user's code reads, and that its segment has not taken care of."""
    supplied = table("segments")["supplied"]
    for name in sorted(names):
        if re.match(r"P9K_|_+p9k_|VCS_STATUS_|_POWERLEVEL9K_", name) and name not in supplied:
            options.lose(setting, f"reads {name}, which stays empty")


def report(theme: Theme, left_out: LeftOut) -> None:
    options = theme.options
    span = options.place("RIGHT_PROMPT_ELEMENTS")
    losses = {
        "these segments are on, and are not translated": left_out.unknown,
        "these segments show only while a certain command is typed, and are left out": left_out.on_command,
    }
    advice = (
        "Take those that you do not need out of the list, or add a function for each by hand.",
        f"To see one at every prompt, delete its {PREFIX}…_SHOW_ON_COMMAND.",
    )
    for (message, names), own_advice in zip(losses.items(), advice, strict=True):
        if names:
            listed = f"{message}: {', '.join(dict.fromkeys(names))}"
            options.report.extend((Diagnostic("module-left-out", Level.DROPPED, listed, span, own_advice),))
    for name in options.settings.functions:
        if name.startswith("p10k-on-"):
            message = f"{name} is not called, so the parts that it would hide or show stay as they are"
            options.report.add("no-counterpart", Level.DROPPED, message, options.settings.place(name))
    drawn = theme.elements - {*left_out.unknown, *left_out.on_command}
    for name in sorted(options.given.keys() - options.asked):
        if not _is_without_effect(name, options.text(name), drawn):
            options.lose(name, "is not translated")
            _suggest(options, name, options.asked - options.given.keys(), name)
    for name in sorted({*left_out.unknown} - {*table("segments")["names"]}):
        _suggest(
            options,
            name,
            table("segments")["names"],
            "LEFT_PROMPT_ELEMENTS" if name in options.items("LEFT_PROMPT_ELEMENTS") else "RIGHT_PROMPT_ELEMENTS",
        )


def _suggest(options: Options, name: str, known: Iterable[str], setting: str) -> None:
    for meant in difflib.get_close_matches(name, sorted(known), n=1, cutoff=0.85):
        options.report.warn("bad-setting", f"{name} may be a slip for {meant}", options.place(setting))


def _is_without_effect(name: str, value: str, drawn: frozenset[str]) -> bool:
    """For a setting that nothing has asked for."""
    facts = table("segments")
    if any(re.fullmatch(pattern, f"{name}={value}", re.S) for pattern in facts["without_effect"]):
        return True
    owners = [segment for segment in (*facts["names"], *drawn) if name.startswith(f"{segment.upper()}_")]
    return bool(owners) and max(owners, key=len) not in drawn
