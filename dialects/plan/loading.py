"""What a dialect's start-up commands are given to work on, while an rc file is loaded without its shell."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple, Protocol

from dialects.code import nodes as code
from dialects.code.evaluating.budget import Variable
from dialects.emitting.config import Event
from dialects.reporting.diagnostics import Diagnostic, Report, Span

Words = tuple[code.Word, ...]
Residue = list[code.Statement]  # what is left to do when the new shell loads the result
Functions = Mapping[str, list[code.Function]]  # each name with the versions that it may have
EARLIER_HOOKS = "_ptrans_earlier_hooks"  # in a list of hooks, those that were there before
FIRST = "_ptrans_first"  # the holder of the hooks that run before all others


class Switch(NamedTuple):
    """An option as a start-up file leaves it."""

    is_on: bool
    span: Span


class Hook(NamedTuple):
    event: Event
    holder: str  # the variable or trap that it is registered in
    text: str
    statement: code.Statement
    flag: str  # the variable that says whether it is registered; empty for one that always is
    follows: bool = False  # whether it comes behind another hook in one string of code


@dataclass(frozen=True)
class ShellState:
    """What start-up commands change, besides variables, functions and hooks."""

    options: set[str] = field(default_factory=set)  # those that are on, of the ones that a translation goes by
    switches: dict[str, Switch] = field(default_factory=dict)  # every option that was set, the latest last
    modules: set[str] = field(default_factory=set)
    aliases: dict[str, tuple[str, Span]] = field(default_factory=dict)
    widgets: list[tuple[str, str, Span]] = field(default_factory=list)  # the name, its function, and where
    callbacks: list[str] = field(default_factory=list)  # the statements that set traps and hooks
    events_named: set[str] = field(default_factory=set)  # those for which a command added a hook
    editor: dict[str, tuple[str, Span]] = field(default_factory=dict)  # the settings of the line editor, and where


@dataclass
class Motion:
    """How much is carried of what changes the prompt while a line is edited."""

    carried: set[tuple[str, str]] = field(default_factory=set)  # functions, each behind the name that it is called by
    redraws_finished: bool = False  # the prompt is drawn again when a line is finished
    # Each counts only if the prompt needs the function that it names.
    remarks: list[tuple[str, Diagnostic]] = field(default_factory=list)


class Loading(Protocol):
    state: ShellState
    report: Report

    def defines(self, function: str) -> bool: ...

    def value(self, name: str) -> Variable:
        """None for a variable that nothing has set. Raises `Unknown`, as do the next two."""

    def text(self, word: code.Word) -> str: ...

    def fields(self, words: Words) -> list[str]: ...

    def path(self, word: code.Word) -> str | None:
        """The file that a word names on this machine."""

    def running_commands(self) -> Iterator[list[str]]:
        """The words of each command in the function that is being called, and in those that it may call."""

    def follow(self, statements: code.Block) -> Residue: ...

    def follow_file(self, path: Path, span: Span) -> Residue: ...

    def set_hooks(self, event: Event, holder: str, texts: list[str], span: Span) -> Residue:
        """Each text is code, or `EARLIER_HOOKS`. They take the place of the hooks in `holder`."""

    def remove_hook(self, event: Event, function: str) -> Residue: ...

    def note_program(self, text: str, span: Span) -> bool:
        """Whether `text` hands the prompt to a program such as starship. That is reported."""

    def needs_run(self, message: str, span: Span) -> None:
        """Something cannot be followed, and may or may not matter to the prompt."""
