"""What both emitters do with the user's own code."""

from __future__ import annotations

import re
from collections.abc import Sequence

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.calls import is_unseen, printed_texts
from dialects.code.prompt_text import sketch
from dialects.code.writing.lines import Lines
from dialects.code.writing.quoting import RESTORE_STATUS, Expansion, concatenate, function, indented
from dialects.code.writing.writer import Writer
from dialects.prompt import ir
from dialects.reporting.diagnostics import Report

_MOST_CALLS = 6


class Translated:
    def __init__(self, writer: Writer) -> None:
        self.writer, self.config = writer, writer.survey.config
        self.defined = writer.survey.defined

    def value(self, node: ir.Node) -> list[str]:
        """The pieces of a word that yields what `node` shows."""
        return self.writer.value(node.word, node.span) if isinstance(node, ir.Substitution) else []

    def alone(self, substitution: ir.Substitution) -> str | None:
        """The text of a substitution that needs neither steps before it nor helpers."""
        writer = type(self.writer)(self.writer.survey, report := Report())
        writer.spelled = lambda _: ["_ptrans"]
        text = "".join(writer.value(substitution.word, substitution.span))
        return None if writer.before or writer.preamble or report.diagnostics or "_ptrans" in text else text

    def runs_commands(self, substitutions: Sequence[ir.Substitution]) -> bool:
        return any(isinstance(node, code.Output) for made in substitutions for node in code.walk(made.word))

    def functions(self) -> list[Lines]:
        return [self.writer.block((statement,)) for statement in (*self._empty_hooks(), *self.config.functions)]

    def _empty_hooks(self) -> list[code.Statement]:
        """A hook that only some ways through the file define does nothing on the others."""
        top = (statement.command for statement in (*self.config.functions, *self.config.load))
        sure = {command.name for command in top if isinstance(command, code.Function)}
        called = (code.command_name(hook.command) for block in self.config.hooks.values() for hook in block)
        nothing = code.script_of((code.Statement(code.call(":")),), ":")
        names = dict.fromkeys(name for name in called if name and name in self.defined and name not in sure)
        return [code.Statement(code.Function(name, nothing)) for name in names]

    def load(self) -> Lines:
        return self.writer.block(self.config.load, may_be_empty=True)

    @property
    def calls_at_load(self) -> bool:
        return self.calls_functions(self.config.load)

    def calls_functions(self, tree: object) -> bool:
        commands = (node for node in code.walk(tree, effects.outside_functions) if isinstance(node, code.Simple))
        return any(node.words and code.command_name(node) in (None, *self.defined) for node in commands)

    def sees_status(self, tree: object, depth: int = 0) -> bool:
        """Whether code may read `$?` before it has run a command of its own."""
        for node in code.walk(tree):
            called = self.defined.get(code.command_name(node) or "", ()) if isinstance(node, code.Simple) else ()
            starts = tuple(function.body.statements[:1] for function in called)
            if self.writer.reads_status(node) or (
                starts and depth < _MOST_CALLS and self.sees_status(starts, depth + 1)
            ):
                return True
            if isinstance(node, code.Simple) and node.words and not called and not self.config.whole:
                return True  # it may be a function that is not at hand
        return False

    def in_one_piece(self, substitution: ir.Substitution) -> tuple[str | None, bool]:
        """The text of a substitution that needs no steps before it, and whether it needs options of its own."""
        writer, report = self.writer, Report()
        saved = writer.report, writer.needs_options, writer.has_losses, writer.status, writer.scope, writer.span
        writer.report, writer.needs_options, writer.status, writer.scope = report, False, "?", 0
        with writer.steps() as before:
            pieces = writer.value(substitution.word, substitution.span)
        is_fine = not (before or report.diagnostics) and all(isinstance(piece, Expansion) for piece in pieces)
        needs_options = writer.needs_options
        writer.report, writer.needs_options, writer.has_losses, writer.status, writer.scope, writer.span = saved
        return "".join(pieces) if is_fine else None, needs_options

    def late(self) -> Lines:
        """The function that makes the late substitution with a given number."""
        arms = []
        for number, substitution in enumerate(self.config.late, start=1):
            with self.writer.steps() as before:
                self.writer.status = "_ptrans_last"
                value = concatenate(self.value(substitution))
            steps = [*before, f"_ptrans_piece={value}"]
            if _has_command([value]):
                steps = [*before, '_ptrans_return "$_ptrans_last"', f"_ptrans_piece={value}", "_ptrans_last=$?"]
            arms += [f"{number}) {steps[0]} ;;"] if len(steps) == 1 else [f"{number})", *indented([*steps, ";;"])]
        if not arms:
            return []
        self.writer.features |= {"late", "held"} if "_ptrans_held_1" in self.writer.survey.read else {"late"}
        return function("_ptrans_late", ["case $1 in", *indented(arms), "esac"])

    def values(self, nodes: Sequence[ir.Node], opener: str, closer: str) -> Lines:
        """One command with the values of all `nodes`, so that each sees the `$?` that the one before it left."""
        self.writer.status, values = "_ptrans_status", []
        with self.writer.steps() as before:
            for node in nodes:
                values.append(concatenate(self.value(node)))
                if isinstance(node, ir.Substitution) and _has_command(values[-1:]):
                    self.writer.status = "?"
        lines = [*[RESTORE_STATUS] * _has_command(before), *before, *[RESTORE_STATUS] * _has_command(values)]
        if len(line := opener + " ".join(values) + closer) < 110:
            return [*lines, line]
        return [
            *lines,
            f"{opener.strip()} \\",
            *indented([f"{value} \\" for value in values[:-1]]),
            f"  {values[-1]}{closer}",
        ]

    def quietly(self) -> str:
        """What was left out of the code may make the rest complain, at every prompt."""
        return " 2>/dev/null" * self.writer.has_losses

    def prints_text(self, hooks: code.Block) -> bool:
        """Whether hooks write to the screen, and not just to the window's title."""
        texts = printed_texts(hooks, self.defined, sketch=sketch)
        return not all(map(is_unseen, texts))


def _has_command(lines: Lines) -> bool:
    return any(re.search(r"\$\((?!\()", line) for line in lines)
