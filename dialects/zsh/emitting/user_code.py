"""The part of a zsh translation that comes from the user's own code: functions, hooks and substitutions."""

from __future__ import annotations

import re

from dialects.code import nodes as code
from dialects.code.analysis import calls, effects
from dialects.code.writing.lines import Lines
from dialects.code.writing.quoting import Expansion, concatenate, quote
from dialects.code.writing.survey import Survey
from dialects.emitting.bourne_program import BourneProgram
from dialects.emitting.config import TYPED, Config, Event, Late
from dialects.prompt import ir
from dialects.reporting.diagnostics import Level, Report
from dialects.zsh.code.writer import ZshWriter
from dialects.zsh.emitting import spelling


class UserCode(BourneProgram):
    writer: ZshWriter

    def __init__(self, config: Config, report: Report, as_bash: bool) -> None:
        super().__init__(writer := ZshWriter(Survey(config), report))
        writer.under_options = as_bash

    def inline(self, substitution: ir.Substitution) -> str | None:
        """The substitution as it can stand in a prompt variable, where zsh's own options apply."""
        differs = any(isinstance(node, code.Parameter) and node.subscripts for node in code.walk(substitution.word))
        text = self.alone(substitution)
        if text is None or substitution.escapes or (differs and not re.search(r"funcstack|\(%\)", text)):
            return None
        return Late(f"${{${{:-{text.replace('funcstack[0]', 'funcstack[1]')}}}//\\%/%%}}")

    def value(self, node: ir.Node) -> list[str]:
        """The pieces of a word that yields what `node` shows."""
        match node:
            case ir.Substitution():
                for name, escape in node.escapes:
                    self.writer.before.append(f"{name}={concatenate(self.value(escape))}")
                return super().value(node)
            case ir.Reread():
                self.writer.needs_options = True
                built = concatenate([piece for part in node.parts for piece in self.value(part)])
                return [Expansion(f"${{{self.writer.hoist_call('_ptrans_expand', built)}}}")]
            case ir.Directory() if not spelling.is_native(node):
                return [Expansion(self.folder(node))]
            case ir.Directory(home=False, count=0):
                return [Expansion("${PWD}")]
            case ir.Value() if node.fact in spelling.EXPANSIONS:
                return [Expansion(spelling.EXPANSIONS[node.fact])]
        text = "".join(spelling.Spelling(lambda _: None).pieces((node,), ""))
        if re.fullmatch(r"%-?\d*[\w~/]", text):
            return [Expansion(f"${{(%):-{text}}}")]
        return [Expansion(f"${{(%){self.writer.hoist(quote(text))}}}")]

    def folder(self, node: ir.Directory) -> str:
        """For the forms that zsh has no escape for."""
        if node.skipped:
            arguments = (quote("%~" if node.home else "%/"), str(node.count), quote(node.skipped.value))
            return f"${{{self.writer.hoist_call('_ptrans_trailing', *arguments)}}}"
        if node.trim:
            trim = '"${PROMPT_DIRTRIM-}"' if node.trim == ir.LIVE_TRIM else str(node.trim)
            return f"${{{self.writer.hoist_call('_ptrans_directory', trim)}}}"
        return "${${${(%):-%~}##*/}:-/}" if node.home else "${${PWD##*/}:-/}"

    def preexec(self) -> Lines:
        hooks = self.config.hooks
        lines = self.writer.block(hooks.get(Event.COMMAND, ()), may_be_empty=True)
        step = self.writer.block(hooks.get(Event.STEP, ()), may_be_empty=True)
        if step and any(calls.printed_texts(hooks[Event.STEP], self.defined)):
            message = "what this trap prints comes once per line, with all of it as BASH_COMMAND, not once per command"
            self.writer.report.add("hook", Level.APPROXIMATED, message, hooks[Event.STEP][0].span)
        return ["local BASH_COMMAND=$1", *lines, *step] if step else lines

    def hooks(self, event: Event) -> Lines:
        lines = [f"local {TYPED}=${{BUFFER:+1}}"] if self.asks_if_typed(event) else []
        step = self.writer.block(self.config.hooks.get(Event.STEP, ()), may_be_empty=True)
        for hook in self.config.hooks.get(event, ()):
            if step and event is Event.PROMPT:  # bash runs its DEBUG trap before each command of PROMPT_COMMAND too
                lines += [f"local BASH_COMMAND={quote(_as_typed(hook))}", *step]
            lines += [*self.status_for(hook), *self.writer.block((hook,))]
        return lines

    def announce_erased(self) -> None:
        for hook in self.config.hooks[Event.PROMPT]:
            lines = calls.printed_lines((hook,), self.defined)
            if any(re.search(r"[^\n].*(\r|\\r)", text) and not ends for text, ends in lines):
                message = "zsh erases what a hook prints to the right of the prompt's start: use RPS1 for it"
                self.writer.report.add("hook", Level.APPROXIMATED, message, hook.span)

    def showing(self, shown: list[ir.Node]) -> Lines:
        """Sets _ptrans_1, _ptrans_2 and so on to prompt text that shows the values of the nodes."""
        lines = self.values(shown, "_ptrans_show ", "") if shown else []
        self.note_assignments(lines)
        return lines

    def note_assignments(self, steps: Lines) -> None:
        """Under the user's own options, a hook that sets a global variable may get a warning."""
        self.writer.needs_options |= any(re.match(r"\w+=", line) for line in steps)


def _as_typed(hook: code.Statement) -> str:
    """The last simple command of a hook. One that ptrans has put in has no name that the user would know."""
    commands = [node for node in code.walk(hook, effects.in_this_shell) if isinstance(node, code.Simple)]
    text = " ".join(code.literal(word) or "" for word in commands[-1].words) if commands else ""
    return "" if text.startswith("_ptrans") else text
