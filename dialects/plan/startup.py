"""What a shell's start-up files can do to it. A dialect overrides what it has."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterator, Mapping
from pathlib import Path
from types import MappingProxyType
from typing import NamedTuple

from dialects.code import nodes as code
from dialects.code.analysis.sensitivity import Sensitive
from dialects.code.evaluating.budget import Variable
from dialects.emitting.config import Event
from dialects.plan.editing import Editing
from dialects.plan.loading import Functions, Hook, Loading, Motion, Residue, ShellState, Words
from dialects.prompt import ir
from dialects.reporting.diagnostics import Diagnostic, Span

Values = Mapping[str, Variable]


class HookVariable(NamedTuple):
    event: Event
    holds_code: bool = False  # as against the names of functions


class Framework(NamedTuple):
    name: str
    entry: str  # the name of the file that an rc file sources
    theme_variable: str = ""


class KeptHook(NamedTuple):
    event: Event
    statement: code.Statement
    calls: Collection[str]


class KeptPrompt(NamedTuple):
    prompt: ir.Prompt
    variables: code.Block  # sets those whose values were written into the translation


class Kept(NamedTuple):
    """The part of an rc file that its prompt needs."""

    code: code.Block  # the functions, and what runs at load
    hooks: tuple[KeptHook, ...]
    prompts: Mapping[ir.Role, KeptPrompt]  # those that no code builds
    settings: ir.Settings
    options: frozenset[str]
    calls: Collection[str]
    registered: tuple[Hook, ...]  # all hooks of the file
    functions: Functions  # and all of its functions
    withheld: frozenset[str]  # the variables whose values must not appear
    state: ShellState
    motion: Motion


class PromptUse(NamedTuple):
    """A loaded rc file, and what its prompt uses of it."""

    state: ShellState
    values: Values
    registered: tuple[Hook, ...]
    functions: Functions
    reads: Collection[str]
    calls: Collection[str]
    has_functions: bool
    changes_prompt: Callable[[str], bool]  # whether the function of this name does
    motion: Motion


class Listing(NamedTuple):
    """How `--run` learns the state of a shell that has no snapshot function."""

    arguments: tuple[str, ...]  # for an interactive shell that reads no rc file
    typed: str  # a line that writes the list {0}; then those that load {file}, write {1} and so on, and end the shell
    lists: int
    code: Callable[..., str]  # makes code of the lists' texts


class Startup(ABC):
    listing: Listing | None = None
    variables: Values = MappingProxyType({})  # what any interactive shell starts with; None for unset
    options: frozenset[str] = frozenset()  # those that are on at the start
    prompt_commands: tuple[str, ...] = ()  # a function with one of these in it may set up the prompt
    about_prompt = "(?!)"  # a regular expression for statements that are a loss if they cannot be read
    file_variables: tuple[str, ...] = ("0",)  # they hold the name of the file that is being read
    trim_variable = ""  # the variable that shortens the folder in a prompt
    # Options that change what code means, by name and unusual state. A translation does not follow them.
    meaning_options: Mapping[tuple[str, bool], tuple[Sensitive, ...]] = MappingProxyType({})
    history_escape = "(?!)"  # a regular expression for the escapes that show the history number

    hook_variables: Mapping[str, HookVariable] = MappingProxyType({})
    hook_functions: Mapping[str, Event] = MappingProxyType({})  # those that are hooks by their name alone
    hook_commands: tuple[str, ...] = ()  # they register hooks and other callbacks
    schedulers = "(?!)"  # a regular expression for the commands that have a function called between prompts
    callback_names = "(?!)"  # and one for the functions that are called so by their name alone

    frameworks: tuple[Framework, ...] = ()
    system_folders: tuple[str, ...] = ()  # beside the usual ones, whose code is not the user's own
    plugin_managers: tuple[str, ...] = ()
    theme_suffixes: tuple[str, ...] = ()  # of the files that are themes, and count on what `before_theme` gives

    @abstractmethod
    def settings(self, options: Collection[str], values: Values) -> ir.Settings:
        """How a prompt is read, with these options on and these variables known."""

    @abstractmethod
    def written(self, kept: Kept) -> str:
        """An rc file in this dialect, for the way back."""

    def command(self, loading: Loading, name: str, arguments: Words, span: Span) -> Residue | None:
        """Carries out a command that changes the shell; None for any other. `Unknown` says that a hook is not known."""
        return None

    def missing(self, loading: Loading, path: str, span: Span) -> None:
        """A file that is sourced is not there."""
        return

    def entered(self, loading: Loading, path: str, span: Span) -> Residue | None:
        """What stands for the entry file of a framework that can be followed without running it."""
        return None

    def finished(self, loading: Loading, path: Path) -> None:
        """The rc file at `path` has been loaded. What the shell reads beside it is taken in here."""
        return

    def edit(self, work: Editing) -> None:
        """Makes hooks of what changes the prompt while a line is edited."""
        return

    def before_theme(self) -> code.Block:
        return ()

    def theme_prelude(self) -> str:
        """The same, for the real shell to load."""
        return ""

    def calls_hook_functions(self, functions: Functions) -> bool:
        return True

    def running(self, hooks: list[Hook], functions: Functions) -> list[Hook]:
        """Of the registered hooks, those that run: in their order, and as they are called."""
        return hooks

    def options_set_by(self, hook_code: str) -> frozenset[str]:
        """The options that hooks with this text turn on in time for the prompt."""
        return frozenset()

    def history_options(self, values: Values) -> tuple[frozenset[str], str]:
        """The `HISTORY_OPTIONS` that variables stand for, and a message if something has no counterpart."""
        return frozenset(), ""

    def losses(self, use: PromptUse) -> Iterator[Diagnostic]:
        yield from ()

    def function_from_run(self, name: str, text: str, file: str) -> str | None:
        """The text to take for a function that the real shell has loaded. None if ptrans has its own version."""
        return text
