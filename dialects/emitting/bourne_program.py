"""What the emitters of the Bourne family do with the user's own code."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

from dialects.code import nodes as code
from dialects.code.analysis.editing import has_output
from dialects.code.prompt_text import PrintedAsText
from dialects.code.writing.lines import Lines
from dialects.code.writing.quoting import RESTORE_STATUS, Expansion, concatenate, function, indented
from dialects.code.writing.writer import Writer
from dialects.emitting.config import Unseen
from dialects.emitting.user_program import UserProgram
from dialects.prompt import ir
from dialects.reporting.diagnostics import Report


class BourneProgram(UserProgram[Writer]):
    def value(self, node: ir.Node) -> list[str]:
        """The pieces of a word that yields what `node` shows."""
        return self.writer.value(node.word, node.span) if isinstance(node, ir.Substitution) else []

    def alone(self, substitution: ir.Substitution) -> str | None:
        """The text of a substitution that needs neither steps before it nor helpers."""
        writer = type(self.writer)(self.writer.survey, report := Report())
        writer.spelled = lambda _: ["_ptrans"]
        text = "".join(writer.value(substitution.word, substitution.span))
        return None if writer.before or writer.preamble or report.diagnostics or "_ptrans" in text else text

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

    def refuse_printed_data(self) -> None:
        """For a shell that runs its prompts: what a program prints cannot be kept out of the text around it."""
        statements = (node for node in code.walk(self.writer.survey.program) if isinstance(node, code.Statement))
        for statement in statements:
            if isinstance(statement.command, PrintedAsText) and statement.command.form is ir.Form.PROMPT:
                raise Unseen("this prints into text that waits for the prompt", statement.span)

    def as_call(self, substitution: ir.Substitution, text: str, wrapper: str) -> str | None:
        """`text` with its command run under `wrapper`. None unless the substitution is one plain call."""
        match list(code.flattened(substitution.word)):
            case [code.Output(script=script)] if text.startswith("$(") and _is_one_call(script.statements):
                return f"$({wrapper}{text[2:-1]}{self.quietly()})"
        return None

    def status_for(self, tree: object) -> Lines:
        """What must run first, so that code in a hook sees the status of the user's command."""
        return [RESTORE_STATUS] if self.sees_status(tree) else []

    def hooked(self, word: code.Word, value: Callable[[], list[str]]) -> tuple[Lines, str]:
        """The steps and the word by which a hook gets the `value` of a substitution with this `word`."""
        self.writer.status = "_ptrans_status"
        with self.writer.steps() as before:
            text = concatenate(value())
        return [*self.status_for(word), *before] if _has_command([*before, text]) else before, text

    def variable_of(self, substitution: ir.Substitution) -> str | None:
        """The variable whose whole value the substitution is, if it is one."""
        text, needs_options = self.in_one_piece(substitution)
        found = re.fullmatch(r"\$\{(\w+)-?\}", text or "")
        return found[1] if found and not needs_options else None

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
        lines = [RESTORE_STATUS, *before] if _has_command(before) else before
        if _has_command(values):
            lines.append(RESTORE_STATUS)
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
        return " 2>/dev/null" if self.writer.has_losses else ""


def _is_one_call(statements: code.Block) -> bool:
    match statements:
        case [code.Statement(code.Simple(assigns=()) as call, redirects=(), negated=False, background=False)]:
            return bool(code.command_name(call)) and not has_output(call)
    return False


def _has_command(lines: Lines) -> bool:
    return any(re.search(r"\$\((?!\()", line) for line in lines)
