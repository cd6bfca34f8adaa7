"""The POWERLEVEL9K_ variables, with their types and fallbacks, and the icons and colours that they name."""

from __future__ import annotations

import re
import sys
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from dialects.code.evaluating.backslashes import unescape
from dialects.prompt import ir, styles
from dialects.reporting.diagnostics import NOWHERE, Diagnostic, Level, Report, Span
from dialects.segments.engine import Settings
from dialects.segments.escapes import from_escapes
from dialects.segments.nodes import Fixed

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

PREFIX = "POWERLEVEL9K_"
SHELL = "zsh"
_ADVICE = "Leave the setting out, or add what it does to the result by hand."
_MODES_ALIKE = {"flat": "awesome-patched", "nerdfont-fontconfig": "nerdfont-complete"}
_MODE_CHANGES = {
    "flat": {
        "LEFT_SEGMENT_SEPARATOR": "", "RIGHT_SEGMENT_SEPARATOR": "",
        "LEFT_SUBSEGMENT_SEPARATOR": "|", "RIGHT_SUBSEGMENT_SEPARATOR": "|",
    },
    "compatible": {"LEFT_SEGMENT_SEPARATOR": "\u2b80", "RIGHT_SEGMENT_SEPARATOR": "\u2b82", "VCS_BRANCH_ICON": "@"},
}  # fmt: skip
_ALWAYS_PADDED = r"LEFT_SEGMENT_END_SEPARATOR|MULTILINE_LAST_PROMPT_PREFIX|VCS_(TAG|COMMIT|BRANCH|REMOTE_BRANCH)_ICON"
_BRIGHT = dict(zip("grey maroon lime olive navy fuchsia aqua silver".split(), range(8, 16), strict=True), teal=14)
_NO_COLOUR = ("", "none", "clear", "transparent", "default")


@cache
def table(name: str) -> dict[str, Any]:
    """One of the files of facts beside this one."""
    return tomllib.loads(Path(__file__).with_name(f"{name}.toml").read_text(encoding="utf-8"))


@cache
def _colour_numbers() -> dict[str, int]:
    from rich.color import ANSI_COLOR_NAMES

    names = (name for name in ANSI_COLOR_NAMES if not name.startswith("bright"))
    return {name.replace("_", ""): ANSI_COLOR_NAMES[name] for name in names} | _BRIGHT


class Scope(NamedTuple):
    """A setting is looked for under the segment and its state, then under the segment, and then by itself."""

    segment: str = ""
    state: str = ""

    def names(self, key: str) -> list[str]:
        segment = self.segment.upper().replace("-", "_")
        in_state = [f"{segment}_{self.state}_{key}"] if self.state else []
        return [*in_state, f"{segment}_{key}", key] if segment else [key]


class Options:
    """Names are without their prefix. It notes which were asked for, so that none is passed over in silence."""

    def __init__(self, settings: Settings, report: Report) -> None:
        self.settings, self.report = settings, report
        self.given = {
            name.removeprefix(PREFIX): value for name, value in settings.values.items() if name.startswith(PREFIX)
        }
        self.asked: set[str] = set()
        self.icons = self._icons()
        is_light = self.text("COLOR_SCHEME") == "light"
        self.dark, self.light = ("7", "0") if is_light else ("0", "7")

    def place(self, name: str) -> Span:
        return self.settings.place(PREFIX + name)

    def lose(self, name: str, message: str, level: Level = Level.APPROXIMATED) -> None:
        self.report.extend(
            (Diagnostic("no-counterpart", level, f"{PREFIX}{name} {message}", self.place(name), _ADVICE),)
        )

    def has(self, name: str) -> bool:
        self.asked.add(name)
        return name in self.given

    def items(self, name: str, *default: str) -> list[str]:
        if not self.has(name):
            return list(default)
        value = self.given[name]
        return [value] if isinstance(value, str) else list(value)

    def text(self, name: str, default: str = "") -> str:
        return " ".join(self.items(name, default))

    def escaped(self, name: str, default: str = "") -> str:
        """A text in which backslash sequences are read."""
        return unescape(self.text(name, default), echo=True)

    def is_on(self, name: str, default: bool = False) -> bool:
        return self.text(name) == "true" if self.has(name) else default

    def number(self, name: str, default: float) -> float:
        text = self.text(name, str(default)).strip() or "0"
        if re.fullmatch(r"[-+]?\d{1,9}(\.\d*)?|\.\d+", text):
            return float(text)
        self.lose(name, "is no plain number, and counts as 0")
        return 0

    def integer(self, name: str, default: int) -> int:
        return int(self.number(name, default))

    def name_in(self, scope: Scope, key: str) -> str:
        """The variable that decides, or `key` if none is set."""
        return next(filter(self.has, scope.names(key)), key)

    def icon(self, scope: Scope, key: str, default: str = "") -> str:
        """Separators and blanks are icons too."""
        name = self.name_in(scope, key)
        return self.escaped(name) if self.has(name) else self.icons.get(key, default)

    def drawn_icon(self, scope: Scope, key: str, default: str = "") -> ir.Nodes:
        return self.nodes(self.icon(scope, key, default), self.name_in(scope, key))

    def drawn(self, name: str, default: str = "") -> ir.Nodes:
        return self.drawn_text(self.text(name, default), name)

    def drawn_text(self, text: str, name: str) -> ir.Nodes:
        return self.nodes(unescape(text, echo=True), name)

    def nodes(self, text: str, name: str) -> ir.Nodes:
        """`text` is in zsh's prompt escapes, and comes from the variable `name`."""
        if "%" in text or not text.isprintable():
            return from_escapes(text, SHELL, self.place(name), self.report)
        return (Fixed(NOWHERE, text),) if text else ()

    def colour(self, scope: Scope, key: str, default: str) -> str:
        """A number or #rrggbb, or nothing for the terminal's own colour."""
        name = self.name_in(scope, key)
        text = self.text(name, default)
        if re.fullmatch(r"[0-9]+", text):
            return str(int(text[-3:]))
        if re.fullmatch(r"#[0-9a-fA-F]+", text):
            return text.lower()
        bare = text.removeprefix("bg-").removeprefix("fg-").removeprefix("br")
        if bare in styles.COLOUR_NAMES:
            return str(styles.COLOUR_NAMES.index(bare))
        if bare.lower() in _NO_COLOUR:
            return ""
        if bare not in _colour_numbers():
            self.report.warn("unknown-colour", f"powerlevel10k knows no colour {text}", self.place(name))
        return str(_colour_numbers().get(bare, ""))

    def _icons(self) -> dict[str, str]:
        mode, known = self.text("MODE"), table("icons")
        if mode == "awesome-mapped-fontconfig":
            self.lose("MODE", "takes its icons from the font's own files, and gets those of awesome-fontconfig")
            mode = "awesome-fontconfig"
        column = _MODES_ALIKE.get(mode, mode)
        index = known["modes"].index(column if column in known["modes"] else "powerline")
        icons = {name: row[index] for name, row in known["icons"].items()} | _MODE_CHANGES.get(mode, {})
        if self.text("ICON_PADDING") != "none" or mode == "ascii":
            return icons
        return {
            name: icon.rstrip(" ") + (" " if re.fullmatch(_ALWAYS_PADDED, name) else "") for name, icon in icons.items()
        }


def foreground(colour: str) -> str:
    """The SGR parameters for a result of `Options.colour`."""
    return (styles.colour_code(ir.Attribute.FOREGROUND, colour) or "") if colour else ""


def background(colour: str) -> str:
    """It always starts with 4, so that the result can make a foreground of it by changing that digit."""
    code = (styles.colour_code(ir.Attribute.BACKGROUND, colour) or "") if colour else ""
    return f"48;5;{colour}" if code.startswith("10") else code
