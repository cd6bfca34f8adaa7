"""The part of a bash translation that comes from the user's own code: functions, hooks and substitutions."""

from __future__ import annotations

import re
from itertools import groupby

from dialects.bash.code.writer import BashWriter
from dialects.code.analysis.editing import has_output
from dialects.code.prompt_text import prompt_text
from dialects.code.writing.lines import Lines
from dialects.code.writing.quoting import function, indented
from dialects.code.writing.survey import Survey
from dialects.emitting.bourne_program import BourneProgram
from dialects.emitting.config import TYPED, Config, Event, is_template
from dialects.prompt import ir
from dialects.reporting.diagnostics import Level, Report

_NUMBER = r"-?(?:[\d\0]|\$\{\w+\})*"  # an expansion may give it
# The escapes that need large helpers. They are left out where no text in the whole config has one.
_FEATURES = {
    "truncation": rf"%{_NUMBER}([<>[\0]|\({_NUMBER}l)",
    "date": rf"%{_NUMBER}(D|\({_NUMBER}[tTdDw])",
    "psvar": rf"%{_NUMBER}(v|\({_NUMBER}[vV])",
    "history": r"%[h!]",
    "tty": r"%[ly]",
    "hex": r"#[0-9a-fA-F]{3}",
}
# What depends on IFS, on globbing being off, or on BASH_REMATCH being put back.
_NEEDS_OPTIONS = re.compile(
    r"\[\*\]|\$\{?\*|(?<!IFS=)(?<!IFS='') read (-\w*a|(-\w+ )*\w+ \w)|set \+f"
    r"|_ptrans_(words|matches|percent|substitute|echo|printf|element|zstyle)\b"
)


class UserCode(BourneProgram):
    def __init__(self, config: Config, report: Report) -> None:
        super().__init__(BashWriter(Survey(config), report))

    def needs_options(self, lines: Lines) -> bool:
        # Without the rc file, [*] is only there in case a variable is an array.
        texts = lines if self.config.whole else [line.replace("[*]", "") for line in lines]
        return self.writer.needs_options or any(map(_NEEDS_OPTIONS.search, texts))

    def in_one_piece(self, substitution: ir.Substitution) -> tuple[str | None, bool]:
        text, needs_options = super().in_one_piece(substitution)
        return text, needs_options or (self.config.whole and bool(_NEEDS_OPTIONS.search(text or "")))

    def result(self, substitution: ir.Substitution) -> ir.Substitution:
        """The substitution, with a word that yields what it shows."""
        if not is_template(substitution):
            return substitution
        return ir.Substitution(substitution.span, (prompt_text((substitution,), ir.Form.RESULT),))

    def value(self, node: ir.Node) -> list[str]:
        return super().value(self.result(node) if isinstance(node, ir.Substitution) else node)

    def assigned(self, name: str, substitution: ir.Substitution) -> Lines:
        steps, value = self.hooked(substitution.word, lambda: self.value(substitution))
        return [*steps, f"{name}={value}"]

    def held(self, substitution: ir.Substitution, steps: Lines) -> str:
        """The variable that has the substitution's value once `steps` have run."""
        *before, last = self.assigned(name := self.writer.temporary(), substitution)
        if found := re.fullmatch(rf'{name}="?\$\{{?(\w+)\}}?"?', last):
            steps += before
            return found[1]
        steps += [*before, last]
        return name

    def preexec(self) -> Lines:
        hooks = self.config.hooks.get(Event.COMMAND, ())
        if not hooks:
            return []
        lines = self.writer.block(hooks)
        # Each hook is a call with all arguments, so what counts is what the functions use.
        used = self.graph.direct(tuple(each.body for each in self.graph.reachable(hooks)) or hooks)
        read = used.reads | used.writes
        if read & {"SECONDS", "EPOCHSECONDS", "EPOCHREALTIME"}:
            self.writer.features |= {"timer", "epoch"} if read & {"EPOCHSECONDS", "EPOCHREALTIME"} else {"timer"}
        if not read & {"1", "2", "3", "@", "*"}:
            return function("_ptrans_preexec", lines)
        # bash gives the whole line only through a process, which the original must have started too.
        if self.writer.survey.forks:
            return function("_ptrans_preexec", ['_ptrans_command_line "$1"', 'set -- "${_ptrans_line}"{,,}', *lines])
        message = "the hook is given the first simple command of a line, not the whole line"
        self.writer.report.add("hook", Level.APPROXIMATED, message, hooks[0].span)
        return function("_ptrans_preexec", ['set -- "$1"{,,}', *lines])

    def preexec_starts_programs(self) -> bool:
        hooks = self.config.hooks.get(Event.COMMAND, ())
        return has_output((hooks, *self.graph.reachable(hooks)))

    def hooks(self) -> Lines:
        """Runs the user's hooks."""
        lines: Lines = []
        if moved := self.writer.block(self.config.hooks.get(Event.FOLDER, ()), may_be_empty=True):
            lines += ['if [[ $PWD != "${_ptrans_was_in-$PWD}" ]]; then', *indented(moved), "fi", "_ptrans_was_in=$PWD"]
        hooks = self.config.hooks.get(Event.PROMPT, ())
        lines += self.run(Event.PROMPT)
        if self.prints_text(hooks):
            lines.append(r"builtin printf '\r\e[0m\e[J'  # zsh starts a prompt on a clean line")
        return lines

    def run(self, event: Event) -> Lines:
        """Each hook starts from the status of the user's command."""
        hooks = self.config.hooks.get(event, ())
        lines = [f"local {TYPED}=${{READLINE_LINE:+1}}"] if self.asks_if_typed(event) else []
        return lines + [line for hook in hooks for line in (*self.status_for(hook), *self.writer.block((hook,)))]

    def making(self, substitutions: list[ir.Substitution], built: set[int]) -> Lines:
        """Puts the values of `substitutions` into the array `_ptrans_made`. Those in `built` are whole prompts."""
        lines: Lines = []
        # Each prompt starts from the status of the user's command.
        for _, of_one_prompt in groupby(substitutions, lambda made: id(made.span.source)):
            lines += self.values(list(of_one_prompt), "_ptrans_made+=(" if lines else "_ptrans_made=(", ")")
        for index, substitution in enumerate(substitutions):
            if id(substitution) in built and "promptsubst" in self.config.options:
                lines.append(f'_ptrans_substitute "_ptrans_made[{index}]" "${{_ptrans_made[{index}]}}"')
        return lines

    def features(self) -> set[str]:
        survey = self.writer.survey
        # The name of a colour may be in text that has been translated where it stands.
        nodes = ir.reachable(tuple(node for part in survey.prompt_texts for node in part.nodes))
        has_hex = any(isinstance(node, ir.Text) and re.search(_FEATURES["hex"], node.text) for node in nodes)
        used = {name for name, escapes in _FEATURES.items() if not self.config.whole or re.search(escapes, survey.text)}
        return (
            self.writer.features
            | used
            | ({"hex"} if has_hex else set())
            | ({"status"} if survey.read & {"?", "status"} or survey.shows_status else set())
        )
