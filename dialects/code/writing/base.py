"""What every writer of code keeps track of, whatever the grammar that it writes."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from dialects.code import nodes as code
from dialects.code.builtins import Call
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.lowering import conditions
from dialects.code.lowering.target import Target
from dialects.code.prompt_text import PromptText
from dialects.code.writing.lines import Lines
from dialects.code.writing.survey import Survey
from dialects.reporting.diagnostics import Level, Report, Span

Node = TypeVar("Node")
# These hold only plain assignments, which all shells can be made to read.
_RELEASE_FILE = re.compile(r"/(etc|usr/lib)/(os|lsb)-release")


class BaseWriter(Target, ABC):
    """What needs steps of its own is hoisted: written into `before`, ahead of the command that uses it."""

    def __init__(self, survey: Survey, report: Report) -> None:
        super().__init__(survey, report)
        self.before: Lines = []
        self.output_depth = 0
        self.status = "?"  # the parameter that holds the last status, which hoisted steps would overwrite
        self.features: set[str] = set()
        self.preamble: dict[str, None] = {}  # lines that must run before any of the code is read
        self.spelled: Callable[[PromptText], list[str]] = lambda _: []

    @abstractmethod
    def block(self, statements: code.Block, may_be_empty: bool = False) -> Lines: ...

    @abstractmethod
    def pieces(self, word: code.Word, quoted: bool = True) -> list[str]:
        """The pieces of a word that yields one string, for `concatenate`."""

    @abstractmethod
    def hoist(self, value: str) -> str:
        """The name of a new temporary with this value."""

    @abstractmethod
    def command(self, command: code.Command) -> Lines: ...

    def option_test(self, word: code.Word) -> str:
        name = conditions.option_name(word)
        return self.option_tests.get(name) or conditions.of_option(self, name).operator

    def in_a_row(self, nodes: Iterable[Node], write: Callable[[Node], Lines]) -> Lines:
        """Each behind what is hoisted out of it."""
        lines: Lines = []
        for node in nodes:
            with self.steps() as before:
                written = write(node)
            lines += before + written
        return lines

    def with_steps(self, statement: code.Statement, write: Callable[[], Lines]) -> tuple[Lines, Lines]:
        """What is hoisted out of a statement, and its own lines. The status is put aside if the steps change it."""
        with self.steps() as before:
            lines = write()
        if self.overwrites_status(before, lines) and any(
            map(self.reads_status, code.walk(statement.command, is_inline))
        ):
            with self.steps() as before, self.changed(status=self.hoist(f"${self.status}")):
                lines = write()
        return before, lines

    def overwrites_status(self, before: Lines, lines: Lines) -> bool:
        return bool(before)

    @contextmanager
    def steps(self) -> Iterator[Lines]:
        """Collects what is hoisted, apart from what was hoisted before."""
        with self.changed(before=[]):
            yield self.before

    def value(self, word: code.Word, span: Span) -> list[str]:
        """The pieces of a prompt's substitution. One that cannot be translated yields nothing."""
        hoisted, self.span = len(self.before), span
        try:
            return self.pieces(word)
        except Unsupported as error:
            del self.before[hoisted:]
            self.lose(f"{error} has no counterpart in {self.dialect}, so this shows nothing", span)
            return []

    def reads_status(self, node: code.Code) -> bool:
        return isinstance(node, (code.Parameter, code.Variable)) and node.name in self.survey.own.status_variables

    def leave_out(self, statement: code.Statement, error: Unsupported) -> None:
        if isinstance(statement.command, code.Unreadable):
            self.has_losses = True
            self.report.add("unreadable-statement", Level.DROPPED, str(error), statement.span)
        else:
            self.lose(f"{error} has no counterpart in {self.dialect}, so this is left out", statement.span)


def by_lowering(lower: Callable[[Target, Call], code.Command | None]) -> Callable[[BaseWriter, Call], Lines | None]:
    """For a writer's table of builtins."""
    return lambda writer, call: writer.command(command) if (command := lower(writer, call)) else None


def reads_release_file(call: Call) -> bool:
    """Raises `Unsupported` for any other call that would run code which is not at hand."""
    if call.name in ("source", ".") and call.words and _RELEASE_FILE.fullmatch(code.sketch(call.words[0])):
        return True
    if call.name in ("source", ".", "exec", "trap") and call.words:
        raise Unsupported(f"`{call.name}` at prompt time")
    return False


def is_inline(node: code.Code) -> bool:
    """For `walk`: what a statement's own line evaluates, as against the statements inside it."""
    return not isinstance(node, (code.Statement, code.Script))
