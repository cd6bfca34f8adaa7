"""What a prompt engine's folder offers, and what a shell's `segments` folder does."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import NamedTuple, Protocol

from dialects.reporting.diagnostics import Report, Source
from dialects.segments.nodes import Layout


class Shells(NamedTuple):
    """`old` is the one in which the engine ran. It is empty for settings that came without an rc file."""

    old: str
    new: str


class Engine(NamedTuple):
    name: str  # of the program too
    read: Callable[[Source, Shells, Report], Layout]
    recognises: Callable[[Source], bool]  # whether this is a file of its settings, or a pasted piece of one
    settings_variable: str  # names the file of settings
    settings_file: str  # below home, for when that variable is not set
    sign: str  # a regular expression for code that starts it
    start_line: str  # and one for a whole line that does nothing else, with the program in the group `program`
    starts: Mapping[str, str]  # that line for each shell. The first shell is the one in which it shows the most
    meanings: Mapping[str, str]  # what each segment shows, for `explain`


class Host(Protocol):
    GIVING_WAY: str  # code that leaves a prompt file where {program} is installed, if the shell can do that

    def write(self, layout: Layout, report: Report) -> str: ...


class Sketch(Protocol):
    """Only the shell whose code the segments are written in has one."""

    def script(self, layout: Layout, values: Mapping[str, object], may_run: bool) -> str: ...

    def environment(self, variables: Mapping[str, str], uid: int) -> dict[str, str]: ...
