"""The shells that ptrans knows. Each is a package with a `parser`, an `emitter` and a `profile` module."""

from __future__ import annotations

from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Protocol, cast

from dialects.reporting.limits import InputError

if TYPE_CHECKING:
    from dialects.code.nodes import Block
    from dialects.code.reading.words import WordReader
    from dialects.emitting.config import Config, Known
    from dialects.plan.adjusting import Adjusting
    from dialects.plan.checks import Checks
    from dialects.plan.fragment import FragmentRules
    from dialects.plan.profile import Profile
    from dialects.plan.semantics import Semantics
    from dialects.plan.startup import Startup
    from dialects.prompt import ir
    from dialects.reporting.diagnostics import Report, Source, Span
    from dialects.standing_in.program import Program

NAMES = ("zsh", "bash")


class Parser(Protocol):
    def parse(self, source: Source, settings: ir.Settings, role: ir.Role, known: Known | None) -> ir.Prompt:
        """`known` are variables that can be read now. None stands for the dialect's usual colour tables."""

    def substitutions(self, source: Source) -> list[ir.Substitution]:
        """Those that the shell would make in this prompt."""


class Reader(Protocol):
    def read_file(self, source: Source) -> Block: ...

    def read_script(self, text: str, span: Span) -> Block:
        """Code that stands inside something else. All of its statements are placed at `span`."""

    def word_reader(self, text: str, span: Span) -> WordReader:
        """For words and expansions that stand in other text."""


class Emitter(Protocol):
    def emit(self, config: Config, report: Report) -> str:
        """Shell code that shows the same as `config`."""

    def nearest(self, prompt: ir.Prompt, role: ir.Role, report: Report) -> str:
        """The value of a prompt variable that comes closest without any helper."""

    def assignment(self, role: ir.Role, value: str) -> str:
        """The line that sets a prompt to what `nearest` gave."""


class StandIns(Protocol):
    NAMES: frozenset[str]

    def supply(self, program: Program) -> Program:
        """With ptrans's own version of each of the functions `NAMES` that it calls and does not define."""

    def defaults(self, program: Program) -> dict[str, str]:
        """The settings that these functions have in their framework, before anything changes them."""


class Settings(Protocol):
    def adjust(self, work: Adjusting) -> None:
        """Writes into the code, or announces, each setting that changes what an escape shows."""


@cache
def _module(dialect: str, name: str) -> object:
    if dialect not in NAMES:
        raise InputError(f"unknown shell {dialect!r}: choose {', '.join(NAMES[:-1])} or {NAMES[-1]}")
    return import_module(f"{__name__}.{dialect}.{name}")


def usual_target(source: str) -> str:
    """Where a prompt goes if nobody says."""
    return "zsh" if source == "bash" else "bash"


def parser(dialect: str) -> Parser:
    return cast(Parser, _module(dialect, "prompt.parser"))


def reader(dialect: str) -> Reader:
    return cast(Reader, _module(dialect, "code.reader"))


def semantics(dialect: str) -> Semantics:
    return cast("Semantics", vars(_module(dialect, "code.semantics"))["SEMANTICS"])


def checks(dialect: str) -> Checks:
    return cast("Checks", vars(_module(dialect, "checks"))["CHECKS"])


def emitter(dialect: str) -> Emitter:
    return cast(Emitter, _module(dialect, "emitting.emitter"))


def stand_ins(dialect: str) -> StandIns:
    return cast(StandIns, _module(dialect, "stand_ins"))


def startup(dialect: str) -> Startup:
    return cast("Startup", vars(_module(dialect, "startup.rules"))["STARTUP"])


def settings(dialect: str) -> Settings:
    return cast(Settings, _module(dialect, "startup.settings"))


def profile(dialect: str) -> Profile:
    return cast("Profile", vars(_module(dialect, "profile"))["PROFILE"])


def fragment_rules(dialect: str) -> FragmentRules:
    return cast("FragmentRules", vars(_module(dialect, "prompt.fragment"))["RULES"])
