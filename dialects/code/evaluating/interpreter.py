"""Carries out statements at translation time, along the one path that the values at hand choose."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.evaluating.budget import Variable

MOST_STEPS = 5_000
_DEEPEST = 12


class _Jump(Exception):
    def __init__(self, command: str, truth: bool | None) -> None:
        self.command, self.truth = command, truth


class Interpreter:
    """A subclass says what words and single commands come to. An outcome is None where it is not known."""

    def __init__(self, functions: Mapping[str, code.Script]) -> None:
        self.functions = dict(functions)
        self.values: dict[str, Variable] = {}
        self.frames: list[dict[str, Variable]] = []  # the arguments and local variables of each call
        self.steps = self.depth = 0

    def fields(self, words: tuple[code.Word, ...]) -> list[str]:
        raise NotImplementedError

    def matches(self, subject: code.Word, patterns: tuple[code.Word, ...]) -> bool:
        raise NotImplementedError

    def assign(self, assign: code.Assign) -> None:
        raise NotImplementedError

    def leaf(self, command: code.Command) -> bool | None:
        """Carries out a test, a program, or anything else that is not followed."""
        raise NotImplementedError

    def guessed(self) -> None:
        """Is called when an unknown condition is taken to hold, or when there is too much to do."""

    def scope_of(self, name: str) -> dict[str, Variable]:
        return next((frame for frame in reversed(self.frames) if name in frame), self.values)

    def follow(self, statements: code.Block) -> bool | None:
        """A file or a function's body: something that `return` leaves."""
        self.depth += 1
        try:
            return self.block(statements)
        except _Jump as jump:
            return jump.truth
        finally:
            self.depth -= 1

    def call(self, body: code.Script, arguments: list[str]) -> bool | None:
        positions = {str(number): text for number, text in enumerate([*arguments, *[None] * 9], start=1)}
        self.frames.append({"@": arguments, "*": arguments, "#": str(len(arguments)), **positions})
        truth = self.follow(body.statements)
        self.frames.pop()
        return truth

    def block(self, statements: code.Block) -> bool | None:
        truth: bool | None = True
        for statement in statements:
            self.steps += 1
            if self.steps > MOST_STEPS or self.depth > _DEEPEST:
                self.guessed()
                raise _Jump("return", None)
            truth = self.statement(statement)
        return truth

    def statement(self, statement: code.Statement) -> bool | None:
        truth = self.command(statement.command)
        return truth if truth is None else truth != statement.negated

    def holds(self, condition: code.Block) -> bool:
        if (truth := self.block(condition)) is None:
            self.guessed()
        return truth is not False

    def command(self, command: code.Command) -> bool | None:
        match command:
            case code.Simple(words=()) | code.Declare():
                return self.assignments(command)
            case code.Simple():
                return self.simple(command)
            case code.Chain(operator="&&" | "||"):
                truth = self.holds((command.left,))
                return self.block((command.right,)) if truth == (command.operator == "&&") else truth
            case code.If():
                return self.block(command.yes if self.holds(command.condition) else command.no)
            case code.Case():
                return self.block(
                    next((arm.body for arm in command.arms if self.matches(command.word, arm.patterns)), ())
                )
            case code.Group(subshell=False):
                return self.block(command.body)
            case code.While() | code.ForEach():
                return self.loop(command)
            case code.Function(name=""):
                return self.call(command.body, self.fields(command.arguments))
            case code.Function():
                self.functions[command.name] = command.body
                return True
        return self.leaf(command)

    def assignments(self, command: code.Simple | code.Declare) -> bool:
        for assign in command.assigns:
            if self.frames and isinstance(command, code.Declare) and effects.is_local(command):
                outer = self.scope_of(assign.name).get(assign.name)  # the new value may be made of it
                self.frames[-1][assign.name] = None if assign.value is None else outer
            self.assign(assign)
        return True

    def simple(self, command: code.Simple) -> bool | None:
        name, arguments = code.command_name(command) or "", command.words[1:]
        if name in ("return", "break", "continue"):
            raise _Jump(name, self.fields(arguments) in ([], ["0"]))
        return self.call(self.functions[name], self.fields(arguments)) if name in self.functions else self.leaf(command)

    def loop(self, loop: code.While | code.ForEach) -> bool | None:
        truth: bool | None = True
        for _ in self.rounds(loop):
            try:
                truth = self.block(loop.body)
            except _Jump as jump:
                if jump.command == "return":
                    raise
                if jump.command == "break":
                    return True
        return truth

    def rounds(self, loop: code.While | code.ForEach) -> Iterable[None]:
        if isinstance(loop, code.ForEach):
            for text in self.fields(loop.words):
                self.scope_of(loop.name)[loop.name] = text
                yield None
            return
        while (truth := self.block(loop.condition)) is (loop.keyword == "while"):
            yield None
        if truth is None:
            self.guessed()
