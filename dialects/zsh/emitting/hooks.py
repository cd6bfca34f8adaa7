"""Writes the hooks: those of the user's, and the one that makes what cannot stand in a prompt."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import TYPE_CHECKING

from dialects.code.writing.quoting import RESTORE_STATUS, concatenate, function
from dialects.emitting.config import Config, Event, Late, built_variable
from dialects.prompt import ir

if TYPE_CHECKING:
    from dialects.zsh.emitting.text_in_code import TextInCode

# For each event, the hook and the function that it wraps. A later prompt file removes all hooks named _ptrans_pre*.
_NAMES = {
    "chpwd": ("_ptrans_prepare_folder", "_ptrans_after_cd"),
    "precmd": ("_ptrans_precmd", "_ptrans_update"),
    "preexec": ("_ptrans_preexec", "_ptrans_before_command"),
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

    def unseen(self, node: ir.Node, role: ir.Role) -> list[str]:
        """Text for a prompt, which refers to a value that may have bash's marks for zero width in it."""
        user = self.code().user
        if role is ir.Role.CONTINUATION and isinstance(node, ir.Substitution) and user.runs_commands([node]):
            # A command runs only when this prompt is shown, as it did before.
            name = f"_ptrans_continue_{len(self._continuations) + 1}"
            self._continuations.append(function(name, [*user.showing([node]), 'builtin print -rn -- "$_ptrans_1%{%}"']))
            return [Late(f"$({self.code().wrapper}{name})")]
        (shown := self._unseen[role is ir.Role.BEFORE_COMMAND]).append(node)
        self._aside += [len(shown)] * (role is ir.Role.RIGHT)
        return [Late(f"${{_ptrans_{len(shown)}-}}")]

    def before_command(self, pieces: list[str] | None) -> None:
        """PS0. Without `pieces`, code builds it."""
        text = f'"${{{built_variable(ir.Role.BEFORE_COMMAND)}-}}"' if pieces is None else concatenate(pieces)
        showing = self.code().user.showing(self._unseen[True])
        # Without PROMPT_SUBST the text may have data in it, so only its escapes are read.
        flags = "%%" if self.code().substitutes else "%"
        self._before_command = [*showing, f'() {{ print -rn -- "${{({flags})1}}"; }} {text}']

    def definitions(self) -> tuple[list[list[str]], list[str]]:
        """The functions that the prompts need, and the lines that put them to work."""
        definitions, names, start = list(self._continuations), list[str](), list[str]()
        if (
            self.config.has_code
            or self._before_command
            or self._unseen[False]
            or self._continuations
            or self._has_pieces()
        ):
            user = self.code().user
            events = {
                "chpwd": user.writer.block(self.config.hooks.get(Event.FOLDER, ()), may_be_empty=True),
                "precmd": self._each_prompt(),
                "preexec": self._before_command + user.preexec(),
            }
            for event, lines in events.items():
                found, name = self._hook(event, lines)
                definitions += found
                names += [f"{event} {name}"] * bool(name)
            if user.prints_text(self.config.hooks.get(Event.PROMPT, ())):
                start.append("unsetopt prompt_cr  # keep what the hooks print")
                user.announce_erased()
            self.counts_commands |= "\\#" in user.writer.survey.text
        names += ["preexec _ptrans_count"] * self.counts_commands
        return definitions, start + ["autoload -Uz add-zsh-hook"] * bool(names) + [
            f"add-zsh-hook {name}" for name in names
        ]

    def _has_pieces(self) -> bool:
        nodes = (node for prompt in self.config.prompts.values() for node in ir.walk(prompt.nodes))
        return any(
            isinstance(node, ir.Substitution) or (isinstance(node, ir.Directory) and (node.trim or node.skipped))
            for node in nodes
        )

    def _each_prompt(self) -> list[str]:
        lines = self.code().user.hooks()
        lines += self.code().pieces + self.code().user.showing(self._unseen[False])
        lines[:0] = ["typeset -g _ptrans_job_count=${(%):-%j}  # a subshell has none"] * self.code().counts_jobs
        return lines + [f"_ptrans_over_blanks _ptrans_{number}" for number in self._aside]

    def _hook(self, event: str, lines: list[str]) -> tuple[list[list[str]], str]:
        code, name, is_precmd = self.code(), _NAMES[event][0], event == "precmd"
        survey, wrapper, quietly = code.writer.survey, code.wrapper, code.user.quietly()
        reads_pipeline = bool(survey.read & {"PIPESTATUS", "pipestatus"} - survey.written)
        is_saved = wrapper or self._continuations or reads_pipeline
        if lines[:1] == [RESTORE_STATUS] and not (is_saved or "_ptrans_status" in "".join(lines[1:])):
            lines = lines[1:]  # the status is still there for the first statement
        saved = [" _ptrans_status=$?"] * bool(
            re.search(r"_ptrans_(status|expand)\b", "\n".join(lines)) or self._continuations
        )
        saved += [' _ptrans_pipestatus=("${pipestatus[@]}")'] * reads_pipeline
        first = [f"typeset -g{''.join(saved)}"] * bool(saved and is_precmd)
        # Something else may turn the option on, and a branch's name must never be run.
        guard = ["unsetopt prompt_subst"] * (
            event != "preexec" and bool(lines) and code.pastes_data and not code.substitutes
        )
        if not (lines or first):
            return [], ""
        if lines and lines[-1] in survey.functions and not (wrapper or quietly or guard or first) and len(lines) == 1:
            return [], lines[-1]
        if not (wrapper or quietly):
            return [function(name, [*first, *lines, *guard])], name
        inner = _NAMES[event][1]
        call = f"""{wrapper}{inner}{' "$1"' * (not is_precmd)}{quietly} || :"""
        return [function(inner, lines), function(name, [*first, call, *guard])], name
