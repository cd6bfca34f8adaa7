"""The part of a fish translation that comes from the user's own code: functions, hooks and substitutions."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from dialects.code import nodes as code
from dialects.code.prompt_text import PromptText
from dialects.code.writing.survey import Survey
from dialects.emitting.config import Config, Event
from dialects.prompt import ir
from dialects.reporting.diagnostics import Level, Report, Span


class UserCode:
    def __init__(self, config: Config, report: Report) -> None:
        self.config, self.report, self.survey = config, report, Survey(config)
        self.features: set[str] = set()
        self.spelled: Callable[[PromptText], list[str]] = lambda _: []

    def _left_out(self, *spans: Span) -> list[str]:
        for span in spans:
            self.report.add("untranslatable-code", Level.DROPPED, "this is not written as fish code", span)
        return []

    @contextmanager
    def steps(self) -> Iterator[list[str]]:
        yield []

    def value(self, made: ir.Substitution) -> list[str]:
        return self._left_out(made.span)

    def block(self, statements: code.Block) -> list[str]:
        return self._left_out(*(statement.span for statement in statements))

    def hook(self, event: Event) -> list[str]:
        return self.block(self.config.hooks[event])

    def functions(self) -> list[list[str]]:
        return [self.block(self.config.functions)]

    def preamble(self) -> list[str]:
        return []

    def as_format(self, pieces: list[str]) -> list[str]:
        return pieces
