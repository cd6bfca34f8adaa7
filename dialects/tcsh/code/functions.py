"""tcsh has no functions, so a call is replaced by the function's statements.

A function or a `$(…)` that works out one value is lost as a whole, since a part of it would show nonsense.
"""

from __future__ import annotations

from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.evaluating.patterns import Unsupported
from dialects.tcsh.code import programs
from dialects.tcsh.code.context import Context
from dialects.tcsh.code.quoting import reference
from dialects.tcsh.code.values import PROMPTS, Frame

_MOST_CALLS = 40  # that are written out; past that, the result is no prompt that anybody could own


class Functions:
    def __init__(self, writer: Context) -> None:
        self.writer, self.values, self.usage, self.survey = writer, writer.values, writer.usage, writer.survey

    def call(self, command: code.Simple, wants_status: bool = False) -> str:
        versions = self.survey.defined[code.command_name(command) or ""]
        if versions[1:]:
            raise Unsupported("a function that has several definitions")
        return self.inline(versions[0], command.words[1:], wants_status)

    def inline(self, function: code.Function, arguments: tuple[code.Word, ...], wants_status: bool = False) -> str:
        """The variable that tells whether the function failed, if that is wanted."""
        self.writer.calls += 1
        if self.writer.calls > _MOST_CALLS:
            raise Unsupported("so much code in functions")
        frame = Frame(
            function, self.given(arguments, function), status=self.values.names.new("failed") if wants_status else ""
        )
        results = set(self.usage.results(function.body)) - effects.local_names(function)
        self.within(
            frame, function.body.statements, recovers=len(results) > 1 or not PROMPTS.keys().isdisjoint(results)
        )
        return frame.status

    def given(self, arguments: tuple[code.Word, ...], function: code.Function) -> list[list[str]] | None:
        if arguments == (code.reference("@"),):
            return self.values.frames[-1].arguments
        written = self.usage.graph.effects(function.body).writes
        given: list[list[str]] = []
        for word in arguments:
            self.values.check_argument(word, is_alone=False)
            pieces = self.values.pieces(word)
            may_change = not written.isdisjoint(self.usage.graph.direct(word).reads)
            given.append([reference(self.values.copied(pieces))] if may_change else pieces)
        return given

    def subshell(self, statements: code.Block) -> None:
        """What it sets is gone afterwards, so it works on copies."""
        frame, everything = Frame(arguments=self.values.frames[-1].arguments), self.usage.with_callees(statements)
        for name in sorted(self.usage.graph.lasting.effects(statements).writes):
            is_shared = self.values.is_shared(name, everything)
            frame.names[name] = self.values.copied(self.values.lookup(name)) if is_shared else ""
        self.within(frame, statements, recovers=False)

    def within(self, frame: Frame, body: code.Block, recovers: bool) -> None:
        """Statements that `return` leaves."""
        if frame.status:
            body = (*body[:-1], *map(_returning_status, body[-1:]))
            self.values.steps.append(f"set {frame.status} = 0")
        is_last = bool(body) and code.command_name(body[-1].command) == "return"
        if programs.returns(body[:-1] if is_last else body) and not (frame.status and not programs.returns(body[:-1])):
            frame.left = self.values.names.new("left")
            self.values.steps.append(f"set {frame.left} = 0")
        self.values.frames.append(frame)
        try:
            for name in [name for name, copy in frame.names.items() if not copy]:
                frame.names[name] = self.values.variable(name)
                self.values.steps.append(f"set {frame.names[name]}")
            self.values.steps += self.writer.block(body, recovers)
        finally:
            self.values.frames.pop()
        self.writer.printing.ended_line |= frame.ended_line

    def leave(self, arguments: tuple[code.Word, ...]) -> None:
        frame = self.values.frames[-1]
        if frame.status:
            if not arguments:
                raise Unsupported("the status that a bare `return` hands on")
            self.values.arithmetic.assign(frame.status, code.Expanded(arguments[0]))
        if frame.left:
            self.values.steps.append(f"set {frame.left} = 1")
        frame.ended_line |= self.writer.printing.ended_line
        self.writer.printing.ended_line = False


def _returning_status(last: code.Statement) -> code.Statement:
    """The last statement of a function, so that each way through it that fails ends in a `return`."""
    command = last.command
    if code.command_name(command) == "return":
        return last
    if isinstance(command, code.If) and not last.negated:
        yes, no = ((*block[:-1], *map(_returning_status, block[-1:])) for block in (command.yes, command.no))
        return replace(last, command=replace(command, yes=yes, no=no))
    failing = code.Statement(code.call("return", (code.Literal("1"),)), last.span)
    return code.Statement(code.If((last,), (), (failing,)), last.span)
