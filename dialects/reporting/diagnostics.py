"""What ptrans has to say about a prompt: a stable code, a level and a place."""

from __future__ import annotations

from enum import Enum
from typing import NamedTuple

_OWN = "ptrans's own "


class Level(str, Enum):
    NOTE = "note"
    WARNING = "warning"
    EMULATED = "emulated"
    APPROXIMATED = "approximated"
    DROPPED = "dropped"


class Source(NamedTuple):
    """A prompt, or a file. `line` is set for a prompt that was taken from that line of the file `name`."""

    name: str
    text: str
    line: int = 0

    @property
    def is_own(self) -> bool:
        """Whether this is ptrans's code, such as a stand-in, and not the user's."""
        return self.name.startswith(_OWN)


def own_source(name: str, text: str) -> Source:
    return Source(_OWN + name, text)


class Span(NamedTuple):
    source: Source
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    @property
    def line(self) -> int:
        return self.source.line or self.source.text.count("\n", 0, self.start) + 1

    @property
    def column(self) -> int:
        return self.start - self.source.text.rfind("\n", 0, self.start)

    def through(self, last: Span) -> Span:
        return Span(self.source, self.start, last.end)


NOWHERE = Span(Source("", ""), 0, 0)
LOST_PROMPT = "lost-prompt"  # as the code of a loss, it makes ptrans refuse the result, and so is never shown

# Every code, with what the user can do about it. The codes are a public interface: add, never rename.
ADVICE = {
    "conditional": "Keep the generated code together with the assignment.",
    "truncation": "Keep the generated function together with the assignment.",
    "computed-value": "Keep the generated code together with the assignment.",
    "remembered-style": "Set colours with %F and %K alone to get shorter code.",
    "substitution": "Its variables and functions must exist in the new shell. Those defined in the input come along.",
    "depends-on-system": "Use another escape if the prompt must look the same there.",
    "unseen-text": "Give a missing function or variable along with the prompt, or add --plain-results if it is text.",
    "right-prompt": "Backspace can erase it, and a resize leaves it in place until the next prompt.",
    "hook": "Load the generated code after anything that replaces the shell's hooks.",
    "editing-mode": "The result never turns vi's keys on: do that in your rc file.",
    "finished-line": "Only Enter shortens it. A line that you end with another key keeps the full prompt.",
    "late-segment": "If that makes the prompt slow, take the segment out.",
    "near-twin": "Leave out --idiomatic and --raw for an exact translation.",
    "parser-state": "Remove it, or put fixed text in its place.",
    "trace-only": "Use it in PS4, where both shells know the file, function and line.",
    "shell-identity": "Write the text out if it must stay the same.",
    "no-counterpart": "If you want this part in the new shell, add what comes nearest to the result by hand.",
    "untranslatable-code": "Rewrite it in a simpler form, or port that part by hand.",
    "unreadable-statement": "Rewrite it in the long form, or let the shell read it with --run.",
    "needs-run": "Add --run to let the shell load the file.",
    "fixed-value": "Edit the assignment in the output if it should differ between machines or sessions.",
    "private-value": "Export it in the new shell too, in a file that you do not share.",
    "late-status": "Save it in the function's first line: `set -l last_status $status`.",
    "old-syntax": "Write it the way that this version of the shell reads it.",
    "one-liner": "Add --idiomatic to get this line instead.",
    "unsafe-result": "Migrate the original again with this ptrans, and replace this file.",
    "unchecked-edits": "To translate the code itself, delete the lines that start with #| first.",
    "file-encoding": "Save the file as UTF-8 with Unix line ends and straight quotes.",
    "read-as-file": "To use the name itself as a prompt, write PS1='NAME'.",
    "sketch": "`ptrans verify` shows what the real shell draws.",
    "engine-settings": "Migrate again when you have changed the settings.",
    "module-left-out": "Set `disabled = true` for each that you do not need, or add its function by hand.",
    "bad-setting": "Correct it. The engine cannot use it either, so both prompts look the same.",
    "unknown-escape": "Remove it, or double the escape character to show it.",
    "unclosed": "Close it where it should end.",
    "stray-close": "Remove it, or add the mark that opens it.",
    "ambiguous-separator": "Choose an ASCII separator that neither part contains.",
    "unknown-colour": "Use a colour name, a number from 0 to 255, or #rrggbb.",
    "unmarked-sequence": "Put it between the marks for zero width: \\[ \\] in a \\ prompt, or %{ %} in a % prompt.",
    "marked-text": "Keep only colour codes and the like between the marks \\[ \\] or %{ %}.",
    "miscounted-width": "Repair the original with `ptrans check --fix`, and both look the same.",
    "lost-sequence": "Put a printable character, such as a blank, behind the %}.",
    "wrong-dialect": "Say which shell the prompt is for: `ptrans translate --from SHELL`.",
    "frozen-substitution": "Use single quotes, or put a backslash before the $.",
    "subst-off": "Add `setopt prompt_subst`.",
    "colour-left-on": "End the prompt with a reset: \\[\\e[0m\\] in a \\ prompt, or %f%k%b in a % prompt.",
    "pasted-name": "Keep the name in a variable, and refer to it in single quotes.",
}


class Diagnostic(NamedTuple):
    code: str
    level: Level
    message: str
    span: Span
    own_advice: str = ""  # in the place of the code's, where a shell needs other words

    @property
    def advice(self) -> str:
        return self.own_advice or ADVICE[self.code]

    @property
    def is_loss(self) -> bool:
        """Whether the translation shows something else than the original."""
        return self.level in (Level.APPROXIMATED, Level.DROPPED)


class Report:
    """Collects diagnostics in order, each once."""

    def __init__(self) -> None:
        self._entries: dict[Diagnostic, None] = {}

    def add(self, code: str, level: Level, message: str, span: Span) -> None:
        self._entries[Diagnostic(code, level, message, span)] = None

    def extend(self, diagnostics: tuple[Diagnostic, ...]) -> None:
        self._entries.update(dict.fromkeys(diagnostics))

    def warn(self, code: str, message: str, span: Span) -> None:
        self.add(code, Level.WARNING, message, span)

    @property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        return tuple(self._entries)
