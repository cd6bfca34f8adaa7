"""The shells that ptrans knows, and the way into their folders.

What reads, evaluates or writes code takes `reader` and `semantics` from here, since the rest of a dialect builds on it.
"""

from __future__ import annotations

from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Any, cast

from dialects.reporting.limits import InputError

if TYPE_CHECKING:
    from dialects.plan.reader import Reader
    from dialects.plan.semantics import Semantics
    from dialects.segments.engine import Engine
    from dialects.segments.engine import Reader as EngineReader

NAMES = ("zsh", "bash", "tcsh", "fish")
ENGINES = ("starship", "pure", "powerlevel10k")  # programs that draw a prompt from settings: sources, and never targets
SEGMENT_DIALECT = "bash"  # whose code their segments are written in


def usual_target(source: str) -> str:
    """Where a prompt goes if nobody says."""
    return "zsh" if source == "bash" else "bash"


@cache
def module(dialect: str, name: str) -> Any:
    """Each is loaded when it is first needed."""
    if dialect not in NAMES:
        raise InputError(f"unknown shell {dialect!r}: choose {', '.join(NAMES[:-1])} or {NAMES[-1]}")
    return import_module(f"dialects.{dialect}.{name}")


def reader(dialect: str) -> Reader:
    return cast("Reader", module(dialect, "code.reader"))


def semantics(dialect: str) -> Semantics:
    return cast("Semantics", module(dialect, "code.semantics").SEMANTICS)


def engine(name: str) -> Engine:
    return cast("Engine", import_module(f"dialects.{name}.engine").ENGINE)


def engine_reader(name: str) -> EngineReader:
    return cast("EngineReader", import_module(f"dialects.{name}.layout"))
