"""How a shell spells what `check` looks for, and what it writes in a repair."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from types import MappingProxyType
from typing import NamedTuple

from dialects.reporting.diagnostics import Diagnostic, Source, Span

BY_HAND = "; --fix cannot repair this"


class Examination(NamedTuple):
    """What a check comes to."""

    diagnostics: list[Diagnostic]
    repairs: list[str]  # what takes the place of a bare prompt, or of statements
    checked: tuple[str, ...] = ()  # the variables or functions that were found
    unread: tuple[Span, ...] = ()


class Checks(NamedTuple):
    """The defaults are those of a shell that has no such thing."""

    marks: tuple[str, str] = ("", "")  # around what takes no room
    reset: str = ""
    foreign: str = "(?!)"  # a regular expression for other shells' escapes that are hardly ever meant as text
    foreign_too: str = "(?!)"  # and for those that are not, in a prompt that has one of the first kind
    # What stands for escapes that mean nothing by themselves, foreign or unknown.
    own: Mapping[str, str] = MappingProxyType({})
    sequence_start: str = "\x1b"  # a regular expression for the escape character, as a prompt may spell it
    result_marks: tuple[str, str] = ("", "")  # the marks that count in what a substitution yields
    dead_in_results: str = "(?!)"  # a regular expression for the escapes that the shell does not read there
    option: str = ""  # the command that turns substitution on, if it starts off
    root_sign: str = ""  # the escape for # or $, if double quotes destroy it
    colours: tuple[str, ...] = ()  # the tables whose every entry is a bare colour sequence
    mends_words: bool = True  # whether its reader has a `word_reader`, by which a value is repaired piece by piece
    option_sign: str = "(?!)"  # a regular expression for any command that does what `option` does
    advice: Mapping[str, str] = MappingProxyType({})  # by code, where the usual advice does not hold for this shell
    examine: Callable[[Source], Examination] | None = None  # for a shell whose prompts are code, and have no escapes
