"""Writes the user's hooks: as handlers of events, or at the top of `fish_prompt` if they only build the prompt."""

from __future__ import annotations

from dialects.code import nodes as code
from dialects.code.analysis import calls, effects
from dialects.code.analysis.always_set import always_set
from dialects.code.prompt_text import sketch
from dialects.emitting.config import Config, Event
from dialects.fish.emitting.user_code import UserCode
from dialects.fish.emitting.words import quote
from dialects.reporting.diagnostics import Level, Report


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

    @property
    def belong_in_prompt(self) -> bool:
        """fish calls `fish_prompt` again whenever it repaints, as after a key has changed the folder.

        So hooks that build the prompt go there, unless they print, or keep something from one prompt to the next.
        """
        hooks = self.config.hooks.get(Event.PROMPT, ())
        if not self.config.built or self.config.hooks.keys() - {Event.PROMPT, Event.FOLDER}:
            return False
        called = tuple(calls.called_by(hooks, self.defined))
        written = {name for node in code.walk((hooks, called)) for name in effects.writes(node)}
        kept = (always_set(hooks, self.defined).read_first & written).difference(*map(effects.local_names, called))
        return not kept and all(map(calls.is_unseen, self.printed(Event.PROMPT)))

    def body(self, event: Event) -> list[str]:
        """bash runs its DEBUG trap before each command, those of its prompt hooks too."""
        lines = self.user.hook(event) if event in self.config.hooks else []
        if event is Event.FOLDER or Event.STEP not in self.config.hooks or (event is Event.PROMPT and not lines):
            return lines
        if self.printed(Event.STEP):
            message = "what this trap prints comes once per line, with all of it as BASH_COMMAND, not once per command"
            self.report.add("hook", Level.APPROXIMATED, message, self.config.hooks[Event.STEP][0].span)
        command = "$argv[1]" if event is Event.COMMAND else quote(self._first_hook())
        step = [f"set -g BASH_COMMAND {command}"] * ("BASH_COMMAND" in self.user.survey.read) + self.user.hook(
            Event.STEP
        )
        return lines + step if event is Event.COMMAND else step + lines

    def _first_hook(self) -> str:
        command = self.config.hooks[Event.PROMPT][0].command
        return " ".join(map(code.sketch, command.words)) if isinstance(command, code.Simple) else ""
