"""What ptrans must know of a shell to translate prompt text where it stands in that shell's code."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from dialects.prompt import ir
from dialects.reporting.diagnostics import Source


class FragmentRules(NamedTuple):
    # Reads a piece of a prompt with holes in it. The flag says that the piece is the result of a substitution.
    parse: Callable[[Source, ir.Settings, bool], ir.Prompt]
    escapes: str  # a regular expression for text that is hardly anything but this shell's prompt escapes
    unfinished: str  # a regular expression for text that ends inside an escape
    echo_reads_backslashes: bool
    reads_results: bool  # whether escapes count in what a prompt's substitutions yield
