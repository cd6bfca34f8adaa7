"""What a prompt engine's folder offers, and what a shell's `segments` folder does."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from types import MappingProxyType
from typing import TYPE_CHECKING, NamedTuple, Protocol

from dialects.reporting.diagnostics import Report, Source, Span

if TYPE_CHECKING:
    from dialects.code.nodes import Function
    from dialects.segments.nodes import Layout

Value = str | list[str] | dict[str, str]
OWN_PROMPT = "${PS1}"  # in the setting PS1, stands for the theme's prompt, to which the user has added


class Shells(NamedTuple):
    """`old` is the one in which the engine ran. It is empty for settings that came without an rc file."""

    old: str
    new: str


class Style(NamedTuple):
    """A setting for each context that matches `pattern`."""

    pattern: str
    name: str
    values: tuple[str, ...]
    span: Span


class Settings(NamedTuple):
    """A program has only its `file`. A theme has what the shell knows once that file is loaded."""

    file: Source
    values: Mapping[str, Value] = MappingProxyType({})
    functions: Mapping[str, Function] = MappingProxyType({})
    styles: tuple[Style, ...] = ()
    places: Mapping[str, Span] = MappingProxyType({})  # where each variable and function was last set

    def place(self, name: str = "") -> Span:
        return self.places.get(name) or Span(Source(self.file.name, ""), 0, 0)


class Executable(NamedTuple):
    """An engine that is a program of its own, with a file of settings."""

    settings_variable: str  # names that file
    sign: str  # a regular expression for a command that starts it
    start_line: str  # and one for a whole line that does nothing else, with the program in the group `program`
    starts: Mapping[str, str]  # that line for each shell. The first shell is the one in which it shows the most


class Theme(NamedTuple):
    """An engine that is code for one shell. Its settings are variables, styles and functions in start-up files."""

    shell: str
    repository: str  # by which plugin managers know it
    files: tuple[str, ...]  # the names of those that load it
    function: str  # one that is defined while it draws the prompt
    prefix: str  # of the variables that are its settings
    functions: str  # a regular expression for the user's functions that it calls by name
    other_variables: tuple[str, ...] = ()  # those that it reads too
    context: str = ""  # what the contexts of its styles begin with
    early_styles: tuple[tuple[str, str], ...] = ()  # the contexts and names of those that it reads only as it loads
    keeps_prompt: bool = False  # whether it draws over a prompt that is set later
    stop: str = ""  # code that makes it leave the prompt alone
    at_once: str = ""  # and code that makes it draw the whole prompt at once, for `verify`


class Engine(NamedTuple):
    """What `engine.py` offers as `ENGINE`. It is read for any input, so it imports little."""

    name: str
    kind: Executable | Theme
    settings_file: str  # the usual one, below home
    recognises: Callable[[Source], bool] = lambda _: False  # a file of settings that is no shell's code

    def is_mentioned_in(self, text: str) -> bool:
        return self.name in text.lower() or (isinstance(self.kind, Theme) and self.kind.prefix in text)


class Reader(Protocol):
    """An engine's `layout.py`."""

    MEANINGS: Mapping[str, str]  # what each segment shows, for `explain`. The key "*" is for all others

    def read(self, settings: Settings, shells: Shells, report: Report) -> Layout: ...


class Themes(Protocol):
    """How a shell that has themes loads them. `words` are those of a command, as far as they are known."""

    def loads(self, engine: str, theme: Theme, words: Sequence[str]) -> bool: ...

    def plugin_lists(self, words: Sequence[str]) -> tuple[str, ...]: ...


class Host(Protocol):
    GIVING_WAY: str  # code that leaves a prompt file where {program} is installed, if the shell can do that

    def write(self, layout: Layout, report: Report) -> str: ...


class Sketch(Protocol):
    """Only the shell whose code the segments are written in has one."""

    def script(self, layout: Layout, values: Mapping[str, object], may_run: bool) -> str: ...

    def environment(self, variables: Mapping[str, str], uid: int) -> dict[str, str]: ...
