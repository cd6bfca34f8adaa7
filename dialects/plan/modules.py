"""The functions that a dialect's modules have."""

from __future__ import annotations

from typing import Protocol

from dialects.emitting.config import Config, Known
from dialects.plan.adjusting import Adjusting
from dialects.prompt import ir
from dialects.reporting.diagnostics import Report, Source
from dialects.standing_in.rc_code import RcCode


class Parser(Protocol):
    def parse(self, source: Source, settings: ir.Settings, role: ir.Role, known: Known | None) -> ir.Prompt:
        """`known` are variables that can be read now. None stands for the dialect's usual colour tables."""

    def substitutions(self, source: Source) -> list[ir.Substitution]:
        """Those that the shell would make in this prompt."""


class Emitter(Protocol):
    def emit(self, config: Config, report: Report) -> str:
        """Shell code that shows the same as `config`."""

    def nearest(self, prompt: ir.Prompt, role: ir.Role, report: Report) -> str:
        """The value of a prompt variable that comes closest without any helper."""

    def assignment(self, role: ir.Role, value: str) -> str:
        """The line that sets a prompt to what `nearest` gave."""


class StandIns(Protocol):
    NAMES: frozenset[str]

    def supply(self, program: RcCode) -> RcCode:
        """With ptrans's own version of each of the functions `NAMES` that it calls and does not define."""

    def defaults(self, program: RcCode) -> dict[str, str]:
        """The settings that these functions have in their framework, before anything changes them."""


class Settings(Protocol):
    def adjust(self, work: Adjusting) -> None:
        """Writes into the code, or announces, each setting that changes what an escape shows."""
