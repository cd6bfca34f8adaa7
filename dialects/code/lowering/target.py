"""The shell that code is lowered for."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from types import MappingProxyType

from dialects.code import nodes as code
from dialects.code.writing.agreement import Audience
from dialects.code.writing.survey import Survey
from dialects.reporting.diagnostics import NOWHERE, Level, Report, Span


class Target:
    """The class says what the shell can do. An instance knows where in the code the work stands, and takes reports."""

    dialect: str
    expansion_flags = ""  # the letters of those that it has steps for
    refused_attributes = ""  # the letters of those that it cannot declare
    refused_options: Collection[str] = ()  # those that change what code means, and that it has no counterpart of
    option_tests: Mapping[str, str] = MappingProxyType({})  # its commands that ask whether an option is on

    def __init__(self, survey: Survey, report: Report) -> None:
        self.survey, self.own, self.report = survey, survey.own, report
        self.scope = 0  # the id of the function
        self.span = NOWHERE
        self.audience = Audience.READER
        self.has_losses = False
        self._temporaries = 0

    def temporary(self) -> str:
        self._temporaries += 1
        return f"_ptrans_t{self._temporaries}"

    @contextmanager
    def changed(self, **state: object) -> Iterator[None]:
        outer = {name: getattr(self, name) for name in state}
        vars(self).update(state)
        try:
            yield
        finally:
            vars(self).update(outer)

    def kind(self, name: str) -> str:
        return self.survey.kind(name, self.scope)

    def is_array(self, name: str) -> bool:
        return self.kind(name) == "array" or name in self.own.special_arrays

    def is_arguments(self, name: str) -> bool:
        return name in ("@", "*") or (name == "argv" and name in self.own.special)

    def may_be_empty(self, word: code.Word) -> bool:
        return self.survey.may_be_empty(word, self.scope)

    def is_one_argument(self, word: code.Word) -> bool:
        return self.survey.is_one_argument(word, self.scope)

    def is_defined(self, name: str) -> bool:
        return name in self.survey.functions

    def always_exists(self, name: str) -> bool:
        """Whether the code defines a function under no condition, such as that it is missing."""
        statements = (*self.survey.config.functions, *self.survey.config.load)
        return any(isinstance(each.command, code.Function) and each.command.name == name for each in statements)

    def lose(self, message: str, span: Span, level: Level = Level.DROPPED) -> None:
        self.has_losses = True
        self.report.add("untranslatable-code", level, message, span)

    def differs(self, what: str) -> None:
        self.lose(f"{what} is not known to give the same in {self.dialect}", self.span, Level.APPROXIMATED)

    def warn_of_key_order(self) -> None:
        message = f"{self.dialect} lists the keys of an associative array in another order, which may show"
        self.report.add("untranslatable-code", Level.WARNING, message, self.span)
