"""What every writer of code keeps track of, whatever the grammar that it writes."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from dialects.code import nodes as code
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.prompt_text import PromptText
from dialects.code.writing.agreement import Audience
from dialects.code.writing.lines import Lines
from dialects.code.writing.survey import Survey
from dialects.reporting.diagnostics import NOWHERE, Level, Report, Span


class BaseWriter(ABC):
    """What needs steps of its own is hoisted: written into `before`, ahead of the command that uses it."""

    dialect: str

    def __init__(self, survey: Survey, report: Report) -> None:
        self.survey, self.report = survey, report
        self.before: Lines = []
        self.scope = 0
        self.output_depth = 0
        self.audience = Audience.READER
        self.span = NOWHERE
        self.status = "?"  # the parameter that holds the last status, which hoisted steps would overwrite
        self.features: set[str] = set()
        self.preamble: dict[str, None] = {}  # lines that must run before any of the code is read
        self.has_losses = False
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
        outer, self.before = self.before, []
        try:
            yield self.before
        finally:
            self.before = outer

    @contextmanager
    def heard_by(self, audience: Audience) -> Iterator[None]:
        outer, self.audience = self.audience, audience
        try:
            yield
        finally:
            self.audience = outer

    def lose(self, message: str, span: Span, level: Level = Level.DROPPED) -> None:
        self.has_losses = True
        self.report.add("untranslatable-code", level, message, span)

    def differs(self, what: str) -> None:
        self.lose(f"{what} is not known to give the same in {self.dialect}", self.span, Level.APPROXIMATED)

    def warn_of_key_order(self) -> None:
        message = f"{self.dialect} lists the keys of an associative array in another order, which may show"
        self.report.add("untranslatable-code", Level.WARNING, message, self.span)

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

    def is_defined(self, name: str) -> bool:
        return name in self.survey.functions

    def always_exists(self, name: str) -> bool:
        """Whether the code defines a function under no condition, such as that it is missing."""
        statements = (*self.survey.config.functions, *self.survey.config.load)
        return any(isinstance(each.command, code.Function) and each.command.name == name for each in statements)

    def leave_out(self, statement: code.Statement, error: Unsupported) -> None:
        if isinstance(statement.command, code.Unreadable):
            self.has_losses = True
            self.report.add("unreadable-statement", Level.DROPPED, str(error), statement.span)
        else:
            self.lose(f"{error} has no counterpart in {self.dialect}, so this is left out", statement.span)


def is_inline(node: code.Code) -> bool:
    """For `walk`: what a statement's own line evaluates, as against the statements inside it."""
    return not isinstance(node, (code.Statement, code.Script))
