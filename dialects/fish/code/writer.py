"""Writes the shared tree as fish, statement for statement. The modules in `writing/` write what is inside them."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.editing import is_plain
from dialects.code.analysis.flow import always_succeeds
from dialects.code.builtins import Call
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.lowering.calls import Find
from dialects.code.lowering.hoisting import Bind, When, check_order
from dialects.code.prompt_text import PrintedAsText
from dialects.code.writing.agreement import Audience, counts_lines, is_unheard
from dialects.code.writing.base import is_inline
from dialects.code.writing.lines import Lines
from dialects.code.writing.quoting import visible
from dialects.fish.code.writing import (
    arithmetic,
    assignments,
    calls,
    conditions,
    control_flow,
    declarations,
    expansions,
    fields,
    finding,
    functions,
    operators,
    separators,
)
from dialects.fish.code.writing.context import Context
from dialects.fish.code.writing.frames import hides_errors, outlives_pipeline, run_for_status
from dialects.fish.code.writing.lines import (
    after,
    apart,
    chained,
    compound,
    grouped,
    headed,
    joined,
    negated,
    single,
)
from dialects.fish.code.writing.redirections import redirected

_PIPES = {"|": " | ", "|&": " &| "}
_QUIET = ("echo", "print", "printf", "pwd", "return", "exit", "true", "false", ":", "[", "test")


class FishWriter(Context):
    pieces = expansions.pieces_of
    value_of = expansions.value_of
    exists = expansions.exists
    assign = assignments.written_assignment
    call = calls.written_call
    output = functions.written_output

    def arguments(self, words: code.Words) -> str:
        return " ".join(filter(None, (fields.written_arguments(self, word) for word in words)))

    def block(self, statements: code.Block, may_be_empty: bool = False) -> Lines:
        written: list[Lines] = []
        for index, statement in enumerate(statements):
            last = statements[index - 1].command if index else None
            with self.changed(follows_pipeline=isinstance(last, code.Chain) and last.operator in _PIPES):
                lines = self.statement(statement)
            is_test = isinstance(statement.command, (code.Calculate, code.Test))
            if is_test and "2>/dev/null" in "".join(lines) and self.reads_status_first(statements[index + 1 :]):
                lines = chained(lines, "||", ["false"])  # `test` gives 2 for what is no number
            # fish 3 takes a quote in a comment for one of the substitution around it.
            comments = [f"#{visible(text)}" for text in statement.comments if lines and not self.output_depth]
            if lines:
                written.append(after(comments, lines))
            self.status = "status"
        if not written:
            return [] if may_be_empty else ["true"]
        return written[0] if len(written) == 1 else [line for lines in written for line in lines]

    def statement(self, statement: code.Statement, follows_success: bool = False) -> Lines:
        self.span = statement.span
        try:
            before, lines = self.with_steps(statement, lambda: self.complete(statement, follows_success))
        except Unsupported as error:
            self.leave_out(statement, error)
            return ["false"]
        return after(before, lines)

    def overwrites_status(self, before: Lines, lines: Lines) -> bool:
        first, *rest = [*before, *lines] or [""]
        is_late = re.search(r"\(|&&|\|\|", first) or any("$status" in line for line in rest)
        return self.status == "status" and bool(is_late)

    def complete(self, statement: code.Statement, follows_success: bool) -> Lines:
        command, is_tested = statement.command, id(statement) in self.tested
        if command == code.Simple() and [redirect.operator for redirect in statement.redirects] == ["<"]:
            if not (self.output_depth and self.frame.body == (statement,)):
                self.differs("a redirection without a command")
            return redirected(self, statement, ["string collect"])
        fed = next((each.target for each in statement.redirects if each.operator == "<<<"), self.input)
        with self.changed(
            audience=Audience.NOBODY if is_unheard(statement) else self.audience,
            is_tested=is_tested,
            is_silenced=self.is_silenced or hides_errors(statement),
            input=fed,
        ):
            if isinstance(command, code.Simple) and not command.words and is_tested:
                lines = self.tested_assignments(command, follows_success)
            else:
                lines = self.command(command)
        if is_tested and _passes_status_on(command, lines):
            lines = [*lines, "true"]
        if self.is_silenced and self.output_depth:  # the errors of a substitution pass by all redirections around it
            statement = _silenced(statement)
        if statement.redirects and (lines or command == code.Simple()):
            lines = redirected(self, statement, lines)
        if statement.background:
            return self.in_background(command, lines)
        return negated(lines) if statement.negated else lines

    def in_background(self, command: code.Command, lines: Lines) -> Lines:
        call = Call.of(command.words) if isinstance(command, code.Simple) and command.words else None
        if not (call and call.name) or self.is_defined(call.name) or call.is_builtin or lines[1:]:
            raise Unsupported("running shell code in the background")
        return [lines[0].replace("_ptrans_if_there ", "env ") + " &", "disown 2>/dev/null"]

    def tested_assignments(self, command: code.Simple, follows_success: bool) -> Lines:
        """Their status is that of the last substitution, and 0 without one."""
        outputs = [node for node in code.walk(command, is_inline) if isinstance(node, code.Output)]
        last = list(code.flattened(command.assigns[-1].value or ())) if command.assigns else []
        if outputs and [part for part in last if not isinstance(part, code.Literal)][-1:] != outputs[-1:]:
            with self.changed(kept_status=self.hoist("0")):
                return [*self.simple(command), f"_ptrans_return ${self.kept_status}"]
        lines = self.simple(command)
        is_kept = outputs or (follows_success and not self.before and not re.search(r"\((?!math )", "".join(lines)))
        return lines if is_kept else [*lines, "true"]

    def command(self, command: code.Command) -> Lines:
        if isinstance(command, code.Unreadable):
            raise Unsupported(f"this cannot be read: {command.reason}")
        return _COMMANDS[type(command)](self, command)

    def group(self, group: code.Group) -> Lines:
        if not group.subshell:
            return single(self.nested(group.body))
        lines = functions.subshell(self, group, group.body)
        return grouped(lines) if any(line.startswith(("set -l", "for ")) for line in lines) else single(lines)

    def calculation(self, calculation: code.Calculate) -> Lines:
        return (arithmetic.condition if self.is_tested else arithmetic.effect)(self, calculation.term)

    def simple(self, command: code.Simple) -> Lines:
        if silent := run_for_status(command):
            return functions.subshell(self, silent, silent.script.statements)
        if not command.words:
            return self.in_a_row(command.assigns, self.assign)
        check_order(self, command.words)
        given = {assign.name: assign.value or () for assign in command.assigns}
        is_reading = "IFS" in given and effects.arguments_of(command)[0] == "read"
        signs = given.pop("IFS", None)
        overrides = "".join(f"{self.variable(name)}={self.string(value)} " for name, value in given.items())
        if is_reading:
            with self.changed(separators=separators.given_by(self, signs), doubts_separators=False):
                return self.call(command.words)
        if signs is not None and (self.frames.called(command) or code.command_name(command) == "eval"):
            self.differs("a value of IFS that reaches into a function")
        lines = self.call(command.words)
        return joined([overrides], "", single(lines)) if overrides and lines else lines

    def pipeline(self, chain: code.Chain) -> Lines:
        if outlives_pipeline(chain, self.frame):
            self.differs("a variable that is set inside a pipeline")
        with self.changed(depth=self.depth + 1):
            with self.changed(audience=Audience.COUNTER if counts_lines(chain.right.command) else Audience.READER):
                left = self.statement(chain.left)
            with self.changed(input=chain.left):
                return joined(single(left), _PIPES[chain.operator], single(self.statement(chain.right)))

    def chain(self, chain: code.Chain) -> Lines:
        """What takes several lines reads better with `if`."""
        if chain.operator in _PIPES:
            return self.pipeline(chain)
        match chain:
            case code.Chain("||", code.Statement(code.Chain("&&", test, yes)) as left_side, no) if not self.is_tested:
                if is_plain(left_side) and is_plain(yes) and _assigns_text(yes):
                    self.tested.discard(id(yes))
                    return control_flow.written_choice(self, test, yes, no)
        with self.changed(depth=self.depth + 1):
            steps, left = apart(self.statement(chain.left))
            self.status = "status"
            group = chain.right.command
            if isinstance(group, code.Group) and not group.subshell and is_plain(chain.right):
                right = self.nested(group.body)
            else:
                right = self.statement(chain.right, follows_success=chain.operator == "&&")
        if len(right) > 1 and not (self.is_tested or self.statuses.is_read_first((chain.right,))):
            return after(steps, compound(headed("if", left if chain.operator == "&&" else negated(left)), right))
        return after(steps, chained(left, chain.operator, right))


_COMMANDS: dict[type[code.Command], Callable[[FishWriter, Any], Lines]] = {
    Bind: operators.written_bind,
    code.Calculate: FishWriter.calculation,
    code.Case: control_flow.written_case,
    code.Chain: FishWriter.chain,
    code.Declare: declarations.written_declaration,
    code.Function: functions.written_function,
    code.Group: FishWriter.group,
    code.If: control_flow.written_if,
    code.Simple: FishWriter.simple,
    code.Test: conditions.written_test,
    Find: finding.written_find,
    PrintedAsText: lambda writer, printed: writer.simple(printed.command),
    When: operators.written_when,
    **dict.fromkeys((code.While, code.ForEach, code.ForCounting), control_flow.written_loop),
}


def _silenced(statement: code.Statement) -> code.Statement:
    command = statement.command
    if not (isinstance(command, code.Simple) and command.words) or code.command_name(command) in _QUIET:
        return statement
    if any(each.operator[0] in "2&" for each in statement.redirects):
        return statement
    return replace(statement, redirects=(*statement.redirects, code.Redirect("2>", (code.Literal("/dev/null"),))))


def _assigns_text(statement: code.Statement) -> bool:
    return isinstance(statement.command, code.Simple) and not statement.command.words and always_succeeds(statement)


def _passes_status_on(command: code.Command, lines: Lines) -> bool:
    """Whether it gives 0 in the source, while its lines may give something else."""
    if isinstance(command, code.Simple):
        return bool(command.words) and (not lines or bool(re.match(r"set (?!-q|.*_ptrans_style )", lines[-1])))
    return isinstance(command, code.Declare) and not set(command.options) & {"f", "F"}
