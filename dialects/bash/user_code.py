"""The part of a bash translation that comes from the user's own code: functions, hooks and substitutions."""

from __future__ import annotations

import re
from itertools import groupby

from dialects import ir
from dialects.bash.writer import BashWriter
from dialects.code import calls
from dialects.code import nodes as code
from dialects.code.lines import Lines
from dialects.code.survey import Survey
from dialects.code.translated import RESTORE_STATUS, Translated
from dialects.config import Config, Event
from dialects.diagnostics import Level, Report
from dialects.quoting import function, indented

# The escapes that need large helpers. They are left out where no text in the whole config has one.
_FEATURES = {
    "truncation": r"%-?\d*[<>[\0]|%-?\d*\(\d*l",
    "date": r"%\d*D|%-?\d*\(\d*[tTdDw]",
    "psvar": r"%-?\d*(v|\(\d*[vV])",
    "history": r"%[h!]",
    "tty": r"%[ly]",
}


class UserCode(Translated):
    def __init__(self, config: Config, report: Report) -> None:
        super().__init__(BashWriter(Survey(config), report))

    def preexec(self) -> Lines:
        hooks = self.config.hooks.get(Event.COMMAND, ())
        if not hooks:
            return []
        self.writer.features.add("preexec")
        lines = self.writer.block(hooks)
        if not self.reads_command_line(hooks):
            return function("_ptrans_preexec", lines)
        # bash gives the whole line only through a process, which the original must have started too.
        if self.writer.survey.forks:
            return function("_ptrans_preexec", ['_ptrans_command_line "$1"', 'set -- "${_ptrans_line}"{,,}', *lines])
        message = "the hook is given the first simple command of a line, not the whole line"
        self.writer.report.add("hook", Level.APPROXIMATED, message, hooks[0].span)
        return function("_ptrans_preexec", ['set -- "$1"{,,}', *lines])

    def reads_command_line(self, hooks: code.Block) -> bool:
        defined = calls.definitions((*self.config.functions, *self.config.load))
        called = [code.command_name(node) or "" for node in code.walk(hooks) if isinstance(node, code.Simple)]
        bodies = code.walk(tuple(function for name in called for function in defined.get(name, ())))
        return any(isinstance(node, code.Parameter) and node.name in ("1", "2", "3", "@", "*") for node in bodies)

    def each_prompt(self, substitutions: list[ir.Substitution]) -> Lines:
        """Runs the hooks, then makes the substitutions."""
        lines: Lines = []
        if moved := self.writer.block(self.config.hooks.get(Event.FOLDER, ()), may_be_empty=True):
            lines += ['if [[ $PWD != "${_ptrans_folder-$PWD}" ]]; then', *indented(moved), "fi", "_ptrans_folder=$PWD"]
        hooks = self.config.hooks.get(Event.PROMPT, ())
        for hook in hooks:
            lines += [RESTORE_STATUS, *self.writer.block((hook,))]
        if self.prints_text(hooks):
            lines.append(r"builtin printf '\r\e[0m\e[J'  # zsh starts a prompt on a clean line")
        return lines + self.making(substitutions)

    def making(self, substitutions: list[ir.Substitution]) -> Lines:
        """Puts the values of `substitutions` into the array `_ptrans_made`."""
        lines: Lines = []
        # Each prompt starts from the status of the user's command.
        for _, of_one_prompt in groupby(substitutions, lambda made: id(made.span.source)):
            lines += self.values(list(of_one_prompt), f"_ptrans_made{'+' * bool(lines)}=(", ")")
        nodes = [node for prompt in self.config.prompts.values() for node in prompt.nodes]
        built = {id(node.parts[0]) for node in nodes if isinstance(node, ir.Reread) and node.whole}
        for index, substitution in enumerate(substitutions):
            if id(substitution) in built and "promptsubst" in self.config.options:
                lines.append(f'_ptrans_substitute "_ptrans_made[{index}]" "${{_ptrans_made[{index}]}}"')
        return lines

    def features(self) -> set[str]:
        survey = self.writer.survey
        used = {name for name, escapes in _FEATURES.items() if not self.config.whole or re.search(escapes, survey.text)}
        used |= {"tty"} if "TTY" in survey.read else set()
        return self.writer.features | used
