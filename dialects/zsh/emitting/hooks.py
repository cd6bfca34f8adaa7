"""Writes the hooks: those of the user's, and the one that makes what cannot stand in a prompt."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import TYPE_CHECKING

from dialects.code.writing.quoting import RESTORE_STATUS, concatenate, function
from dialects.emitting.config import MODE, Config, Event, Late, built_variable, runs_command
from dialects.prompt import ir

if TYPE_CHECKING:
    from dialects.zsh.emitting.text_in_code import TextInCode

# For each event, the hook and the function that it wraps. A later prompt file removes all hooks named _ptrans_pre*.
_NAMES = {
    "chpwd": ("_ptrans_prepare_folder", "_ptrans_after_cd"),
    "precmd": ("_ptrans_precmd", "_ptrans_update"),
    "preexec": ("_ptrans_preexec", "_ptrans_before_command"),
    Event.MODE.name: ("_ptrans_prepare_mode", "_ptrans_update_mode"),
    Event.FINISH.name: ("_ptrans_prepare_finish", "_ptrans_update_finished"),
}


class Hooks:
    """`code` is only called if the config has code, or a prompt something that zsh has no escape for."""

    def __init__(self, config: Config, code: Callable[[], TextInCode]) -> None:
        self.config, self.code = config, code
        self.counts_commands = False
        self._unseen: dict[bool, list[ir.Node]] = {False: [], True: []}  # by whether PS0 shows them
        self._aside: list[int] = []
        self._continuations: list[list[str]] = []
        self._before_command: list[str] = []
        self._redraws: dict[str, list[str]] = {}  # by the name of the event

    def unseen(self, node: ir.Node, role: ir.Role) -> list[str]:
        """Text for a prompt, which refers to a value that may have bash's marks for zero width in it."""
        user = self.code().user
        if role is ir.Role.CONTINUATION and runs_command(node):
            # A command runs only when this prompt is shown, as it did before.
            name = f"_ptrans_continue_{len(self._continuations) + 1}"
            self._continuations.append(function(name, [*user.showing([node]), 'builtin print -rn -- "$_ptrans_1%{%}"']))
            return [Late(f"$({self.code().wrapper}{name})")]
        (shown := self._unseen[role is ir.Role.BEFORE_COMMAND]).append(node)
        if role is ir.Role.RIGHT:
            self._aside.append(len(shown))
        return [Late(f"${{_ptrans_{len(shown)}-}}")]

    def before_command(self, pieces: list[str] | None) -> None:
        """PS0. Without `pieces`, code builds it."""
        text = f'"${{{built_variable(ir.Role.BEFORE_COMMAND)}-}}"' if pieces is None else concatenate(pieces)
        showing = self.code().user.showing(self._unseen[True])
        # Without PROMPT_SUBST the text may have data in it, so only its escapes are read.
        flags = "%%" if self.code().substitutes else "%"
        self._before_command = [*showing, f'() {{ print -rn -- "${{({flags})1}}"; }} {text}']

    def definitions(self, has_code: bool) -> tuple[list[list[str]], list[str]]:
        """The functions that the prompts need, and the lines that put them to work."""
        definitions, start = list(self._continuations), list[str]()
        added: list[str] = []
        if has_code:
            user = self.code().user
            redraws = {event.name: user.hooks(event) for event in self.config.redraws}
            events = {
                "chpwd": user.writer.block(self.config.hooks.get(Event.FOLDER, ()), may_be_empty=True),
                "precmd": self._each_prompt(),
                "preexec": self._before_command + user.preexec(),
            }
            self._redraws = {event: [*lines, *self._drawing()] or [":"] for event, lines in redraws.items()}
            for event, lines in events.items():
                functions, name = self._hook(event, lines)
                definitions += functions
                if name:
                    added.append(f"add-zsh-hook {event} {name}")
            for event, lines in self._redraws.items():
                definitions += self._hook(event, lines)[0]
            added += ["_ptrans_follow_keys"] if redraws else []
            if user.prints_text(self.config.hooks.get(Event.PROMPT, ())):
                start.append("unsetopt prompt_cr  # keep what the hooks print")
                user.announce_erased()
            self.counts_commands |= "\\#" in user.writer.survey.text
        if self.counts_commands:
            added.append("add-zsh-hook preexec _ptrans_count")
        return definitions, [*start, "autoload -Uz add-zsh-hook", *added] if added else start

    def _each_prompt(self) -> list[str]:
        code = self.code()
        lines = code.user.hooks(Event.PROMPT) + self._drawing()
        if code.counts_jobs:
            lines.insert(0, "typeset -g _ptrans_job_count=${(%):-%j}  # a subshell has none")
        return lines

    def _drawing(self) -> list[str]:
        """Makes what cannot stand in a prompt."""
        lines = self.code().pieces + self.code().user.showing(self._unseen[False])
        return lines + [f"_ptrans_over_blanks _ptrans_{number}" for number in self._aside]

    def _hook(self, event: str, lines: list[str]) -> tuple[list[list[str]], str]:
        """The functions for an event, and the name of the one that zsh must call."""
        code, (name, inner) = self.code(), _NAMES[event]
        wrapper, quietly = code.wrapper, code.user.quietly()
        first: list[str] = []
        if event == "precmd":
            first, lines = self._saving_statuses(lines)
            first += [f"typeset -g {MODE}="] if Event.MODE in self.config.hooks else []
        if not (lines or first):
            return [], ""
        # Something else may turn the option on, and a branch's name must never be run.
        needs_guard = event != "preexec" and lines and code.pastes_data and not code.substitutes
        last = ["unsetopt prompt_subst"] if needs_guard else []
        if wrapper or quietly:
            call = f'{inner} "$1"' if event in ("chpwd", "preexec") else inner
            return [function(inner, lines), function(name, [*first, f"{wrapper}{call}{quietly} || :", *last])], name
        if (
            len(lines) == 1
            and lines[0] in code.writer.survey.functions
            and not (first or last or event in self._redraws)
        ):
            return [], lines[0]
        return [function(name, [*first, *lines, *last])], name

    def _saving_statuses(self, lines: list[str]) -> tuple[list[str], list[str]]:
        """The statement that saves the statuses which `lines` read later, and those lines."""
        survey = self.code().writer.survey
        reads_pipeline = bool(survey.read & {"PIPESTATUS", "pipestatus"} - survey.written)
        later = [line for each in self._redraws.values() for line in each]
        is_saved = self.code().wrapper or self._continuations or reads_pipeline
        if lines[:1] == [RESTORE_STATUS] and not (is_saved or "_ptrans_status" in "".join(lines[1:])):
            lines = lines[1:]  # the status is still there for the first statement
        saved = []
        if self._continuations or re.search(r"_ptrans_(status|expand)\b", "\n".join(lines + later)):
            saved.append("_ptrans_status=$?")
        if reads_pipeline:
            saved.append('_ptrans_pipestatus=("${pipestatus[@]}")')
        return [f"typeset -g {' '.join(saved)}"] if saved else [], lines
