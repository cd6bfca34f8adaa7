"""Writes the user's hooks: as handlers of events, or at the top of `fish_prompt` if they only build the prompt."""

from __future__ import annotations

import re

import dialects
from dialects.code import nodes as code
from dialects.code.analysis import calls
from dialects.code.analysis.always_set import always_set
from dialects.code.prompt_text import sketch
from dialects.emitting.config import Config, Event
from dialects.fish.code.writing.lines import indented
from dialects.fish.emitting.user_code import UserCode
from dialects.fish.emitting.words import quote
from dialects.reporting.diagnostics import Level, Report

_SHOWN = re.compile(rf"\A(?!(?:{calls.WRITTEN_ESCAPE}\[[\d;?]* ?\w|\\a|\\007|\a|(?:sgr0|setaf|bold|cnorm)\b.*)*\Z)")
_MOVES = re.compile(
    rf"\r|\\r|\A(sc|rc|cup|cu[bfud]1?|hpa|home|clear)\b|{calls.WRITTEN_ESCAPE}([78]|\[[\d;\0%sd]*[A-Hfsu])"
)


class Hooks:
    def __init__(self, config: Config, user: UserCode, report: Report) -> None:
        self.config, self.user, self.report = config, user, report
        self.defined = user.survey.defined

    def printed(self, *events: Event) -> list[str]:
        blocks = (self.config.hooks.get(event, ()) for event in events)
        return [text for block in blocks for text in calls.printed_texts(block, self.defined, sketch=sketch)]

    @property
    def sets_title(self) -> bool:
        return any(map(calls.is_title, self.printed(*Event)))

    def _leave_line_open(self) -> bool:
        printed = calls.printed_lines(self.config.hooks.get(Event.PROMPT, ()), self.defined, sketch=sketch)
        return any(
            not ends_line and not calls.is_unseen(text) and _SHOWN.search(text)
            for text, ends_line in printed
            if not calls.is_cursor_shape(text)
        )

    @property
    def _have_state(self) -> bool:
        hooks = self.config.hooks.get(Event.PROMPT, ())
        kept = always_set(hooks, self.defined).read_first & self.user.writer.frames.graph.effects(hooks).writes
        events = {event for event, block in self.config.hooks.items() if block}
        return bool(kept or events - {Event.PROMPT, Event.FOLDER})

    def before_prompt(self) -> tuple[list[str], list[str]]:
        """The lines for the event's handler, and those with which `fish_prompt` starts.

        fish calls that function again whenever it repaints, as after a key has changed the folder. So hooks that build
        the prompt, or print its start, go there, unless they keep something from one prompt to the next.
        """
        lines, is_open = self.body(Event.PROMPT), self._leave_line_open()
        if is_open and dialects.profile(self.config.dialect).clears_line:
            return [*lines, r"echo -n \r\e'[K'  # the prompt starts on a clean line"], []
        if is_open and any(map(_MOVES.search, self.printed(Event.PROMPT))):
            message = "fish clears what this hook draws on the line of the prompt"
            self.report.add("hook", Level.APPROXIMATED, message, self.config.hooks[Event.PROMPT][0].span)
            return lines, []
        if is_open and self._have_state:  # fish draws its prompt as if from the margin, so this must be part of it
            return ["begin", *indented(lines), "end | read -gz _ptrans_printed"], ['echo -n -- "$_ptrans_printed"']
        only_builds = self.config.built and all(map(calls.is_unseen, self.printed(Event.PROMPT)))
        return ([], lines) if (only_builds or is_open) and not self._have_state else (lines, [])

    def body(self, event: Event) -> list[str]:
        """bash runs its DEBUG trap before each command, those of its prompt hooks too."""
        lines = self.user.hook(event) if event in self.config.hooks else []
        if event is Event.FOLDER or Event.STEP not in self.config.hooks or (event is Event.PROMPT and not lines):
            return lines
        if self.printed(Event.STEP):
            message = "what this trap prints comes once per line, with all of it as BASH_COMMAND, not once per command"
            self.report.add("hook", Level.APPROXIMATED, message, self.config.hooks[Event.STEP][0].span)
        command = "$argv[1]" if event is Event.COMMAND else quote(self._first_hook())
        step = self.user.hook(Event.STEP)
        if "BASH_COMMAND" in self.user.survey.read:
            step = [f"set -g BASH_COMMAND {command}", *step]
        return lines + step if event is Event.COMMAND else step + lines

    def _first_hook(self) -> str:
        command = self.config.hooks[Event.PROMPT][0].command
        return " ".join(map(code.sketch, command.words)) if isinstance(command, code.Simple) else ""
