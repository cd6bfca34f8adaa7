"""What both emitters do with the user's own code."""

from __future__ import annotations

import re
from collections.abc import Sequence

from dialects import ir
from dialects.code import nodes as code
from dialects.code.calls import definitions, is_unseen, printed_texts
from dialects.code.lines import Lines
from dialects.code.writer import Writer
from dialects.diagnostics import Report
from dialects.quoting import concatenate, function, indented

RESTORE_STATUS = '_ptrans_return "$_ptrans_status"'


class Translated:
    def __init__(self, writer: Writer) -> None:
        self.writer, self.config = writer, writer.survey.config

    def value(self, node: ir.Node) -> list[str]:
        """The pieces of a word that yields what `node` shows."""
        return self.writer.value(node.word, node.span) if isinstance(node, ir.Substitution) else []

    def alone(self, substitution: ir.Substitution) -> str | None:
        """The text of a substitution that needs neither steps before it nor helpers."""
        writer = type(self.writer)(self.writer.survey, report := Report())
        text = "".join(writer.value(substitution.word, substitution.span))
        return None if writer.before or writer.preamble or report.diagnostics or "_ptrans" in text else text

    def runs_commands(self, substitutions: Sequence[ir.Substitution]) -> bool:
        return any(isinstance(node, code.Output) for made in substitutions for node in code.walk(made.word))

    def functions(self) -> list[Lines]:
        return [self.writer.block((statement,)) for statement in self.config.functions]

    def load(self) -> Lines:
        lines = self.writer.block(self.config.load, may_be_empty=True)
        return function("_ptrans_load", lines) if lines else []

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
        texts = printed_texts(hooks, definitions((*self.config.functions, *self.config.load)))
        return not all(map(is_unseen, texts))


def _has_command(lines: Lines) -> bool:
    return any(re.search(r"\$\((?!\()", line) for line in lines)
