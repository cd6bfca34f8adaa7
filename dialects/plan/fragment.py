"""What ptrans must know of a shell to translate prompt text where it stands in that shell's code."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from types import MappingProxyType
from typing import NamedTuple

from dialects.emitting.config import Config
from dialects.prompt import ir
from dialects.reporting.diagnostics import Level, Report, Source

Prompts = Mapping[ir.Role, ir.Prompt]


class FragmentRules(NamedTuple):
    # Reads a piece of a prompt with holes in it. The flag says that the piece is the result of a substitution.
    parse: Callable[[Source, ir.Settings, bool], ir.Prompt]
    escapes: str  # a regular expression for text that is hardly anything but this shell's prompt escapes
    unfinished: str  # a regular expression for text that ends inside an escape
    echo_reads_backslashes: bool
    reads_results: bool  # whether escapes count in what a prompt's substitutions yield
    # By a regular expression, the escapes that have no exact counterpart and that no format of a date or pattern could
    # be mistaken for, each with the code and level of its loss.
    lossy: Mapping[str, tuple[str, Level]] = MappingProxyType({})
    unquotes_twice: bool = False  # whether a backslash in a prompt is read as an escape, and then again as a quote
    is_interpreted: bool = True  # whether helpers can read its escapes at prompt time, and it those of other shells
    # For a shell with no substitutions in its prompts, so that all values are pasted in: the characters that mean
    # something there, besides % and the backslash.
    pasted_signs: str = ""
    optional_signs: str = ""  # the characters that only an option gives a meaning in its prompts
    # Whether its prompts have escapes. Without, code works out what they show, as early as that gives the same.
    has_escapes: bool = True
    # Without escapes, the last resort for its own prompts: the config in which all text is data until it is shown.
    as_data: Callable[[Config], Config] | None = None
    # What the shell shows of its prompts, where that depends on more than one of them.
    together: Callable[[Prompts, Report], Prompts] = lambda prompts, _: prompts
