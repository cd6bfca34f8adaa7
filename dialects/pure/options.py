"""pure's variables and styles, with their defaults."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import dataclass

from dialects.code import nodes as code
from dialects.code.evaluating.constants import Constants
from dialects.code.evaluating.evaluator import Evaluator, Unknown
from dialects.prompt import ir, styles
from dialects.reporting.diagnostics import Level, Report, Span
from dialects.segments.engine import OWN_PROMPT, Settings, Style
from dialects.segments.escapes import from_escapes
from dialects.segments.nodes import Look

_COLOURS = {
    "execution_time": "yellow", "git:action": "yellow", "git:arrow": "cyan", "git:branch": "242", "git:dirty": "218",
    "git:stash": "cyan", "host": "242", "node_version": "green", "path": "blue", "prompt:continuation": "242",
    "prompt:error": "red", "prompt:success": "magenta", "suspended_jobs": "red", "user": "242", "user:root": "default",
    "virtualenv": "242",
}  # fmt: skip


@dataclass
class Options:
    settings: Settings
    report: Report

    @property
    def span(self) -> Span:
        return self.settings.place()

    def text(self, variable: str, usual: str, *, may_be_empty: bool = False) -> str:
        value = self.settings.values.get(variable, usual)
        text = value if isinstance(value, str) else " ".join(value)
        return text if text or may_be_empty else usual

    def number(self, variable: str, usual: int) -> int:
        """A fraction is rounded down, which changes no comparison with a whole number."""
        text = self.text(variable, str(usual))
        if found := re.fullmatch(r" *(-?\d{1,9})(\.\d*)? *", text):
            return int(found[1])
        if not text.isidentifier():  # which zsh takes for a variable that is not set
            self.report.warn("bad-setting", f"{variable} is no number", self.settings.place(variable))
        return 0

    def style(self, part: str, name: str) -> Style | None:
        """The one with the most specific pattern, as zsh chooses."""
        fitting = [each for each in self.settings.styles if each.name == name and _fits(part, each.pattern)]
        return max(fitting, key=_weight, default=None)

    def is_on(self, part: str, name: str, usual: bool) -> bool:
        style = self.style(part, name)
        return style.values[0] in ("true", "yes", "on", "1") if style and style.values else usual

    def look(self, part: str) -> Look:
        style = self.style(part, "color")
        name = " ".join(style.values) if style else _COLOURS[part]
        colour = styles.colour_code(ir.Attribute.FOREGROUND, name)
        if style and colour is None:
            self.report.warn("unknown-colour", f"{name} is no colour, so the terminal's own is used", style.span)
        return Look(foreground=colour, words=name) if colour else Look()

    def around_prompt(self) -> tuple[str, str]:
        """The text that the user has put in front of pure's prompt, and behind it."""
        before, own, after = self.text("PS1", OWN_PROMPT).partition(OWN_PROMPT)
        if own:
            return before, after
        message = "this prompt is left out, since it is not seen to add to pure's"
        self.report.add("no-counterpart", Level.DROPPED, message, self.settings.place("PS1"))
        return "", ""

    def escaped(self, text: str, variable: str) -> ir.Nodes:
        """The text of a setting that zsh reads for prompt escapes."""
        place = self.settings.place(variable)
        if variable in ("PS1", "RPS1") and re.search(r"\$[\w({]|`", text):
            self.report.add("no-counterpart", Level.DROPPED, "code that is added to pure's prompt is left out", place)
            return ()
        return from_escapes(text, "zsh", place, self.report)


def _fits(part: str, pattern: str) -> bool:
    word = (code.Literal(pattern, quoted=False, has_bare_groups=True),)
    with suppress(Unknown):
        return Evaluator("zsh", Constants({})).matches(f":prompt:pure:{part}", word)
    return False


def _weight(style: Style) -> tuple[int, int]:
    parts = style.pattern.split(":")
    return len(parts), sum(0 if part == "*" else 1 if re.search(r"[*?(|<\[#^]", part) else 2 for part in parts)
