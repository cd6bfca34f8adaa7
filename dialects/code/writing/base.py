"""What every writer of code keeps track of, whatever the grammar that it writes."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from dialects.code import nodes as code
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.lowering.target import Target
from dialects.code.prompt_text import PromptText
from dialects.code.writing.lines import Lines
from dialects.code.writing.survey import Survey
from dialects.reporting.diagnostics import Level, Report, Span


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
        self._temporaries = 0

    @abstractmethod
    def block(self, statements: code.Block, may_be_empty: bool = False) -> Lines: ...

    @abstractmethod
    def pieces(self, word: code.Word, quoted: bool = True) -> list[str]:
        """The pieces of a word that yields one string, for `concatenate`."""

    def temporary(self) -> str:
        self._temporaries += 1
        return f"_ptrans_t{self._temporaries}"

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


def is_inline(node: code.Code) -> bool:
    """For `walk`: what a statement's own line evaluates, as against the statements inside it."""
    return not isinstance(node, (code.Statement, code.Script))
