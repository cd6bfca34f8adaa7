"""Loads an rc file to see which engine it starts, and with which settings."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import dialects
from dialects.code import nodes as code
from dialects.code.analysis import editing, effects
from dialects.code.evaluating import braces
from dialects.code.evaluating.evaluator import Unknown
from dialects.code.reading.scripts import read_file
from dialects.engines import others
from dialects.plan.loading import Residue, Words
from dialects.prompt.ir import Role
from dialects.reporting.diagnostics import Source, Span
from dialects.segments.engine import OWN_PROMPT, Engine, Style, Theme
from translator.engines.guessing import GuessingLoader, is_list
from translator.input.files import read_source
from translator.migration.loading.calls import SOURCING
from translator.migration.loading.commands import StartupCommands
from translator.migration.loading.hooks import active
from translator.migration.loading.loader import Outcome
from translator.migration.setups import Setup

_COMPOUND = (code.If, code.Case, code.ForEach, code.Group, code.Function)  # the loader comes to what is inside


class Start(NamedTuple):
    engine: Engine
    span: Span
    variable: str = ""  # the one that names the theme, if it is started so
    is_missing: bool = False  # whether the line names a file that is not there
    is_implied: bool = False  # whether only its settings were seen


class Other(NamedTuple):
    """An engine that is not translated."""

    name: str
    span: Span
    is_certain: bool


class EngineLoader(GuessingLoader):
    def __init__(self, setup: Setup, dialect: str) -> None:
        super().__init__(dialect)
        self.commands = _Commands(self)
        self.rc_name, self.folder = setup.file.name, Path(setup.file.name).parent
        self.start: Start | None = None
        self.other: Other | None = None
        self.styles: dict[tuple[str, str], Style] = {}
        self.unknown_styles: list[Span] = []
        self.function_places: dict[str, Span] = {}
        self.has_read_settings_file = False
        self.lists_read: set[Path] = set()
        self.block(read_file(Source("", setup.before), dialect))
        self.commands.file(setup.file)
        if not self.start and (place := self.prompt_places.get(Role.MAIN.value)):  # a reader may have loaded it unasked
            self.commands.note_engine(others.engine_with("code", place.source.text), place)

    def command(self, statement: code.Statement) -> Outcome:
        command = statement.command
        if isinstance(command, code.Function):
            self.function_places[command.name] = statement.span
        if isinstance(command, code.Declare) and command.computed:
            statement = replace(statement, command=(command := self.with_each_name(command, statement.span)))
        if isinstance(command, (code.Simple, code.Declare)):
            self.note_prompts(command, statement.span)
        if isinstance(command, code.Simple) and effects.arguments_of(command)[0] in SOURCING:
            return self.sourced(statement, command)
        if not (isinstance(command, _COMPOUND) or is_list(command)):
            self.note_start(self.signs.started_by(statement), statement.span)
        return super().command(statement)

    def with_each_name(self, command: code.Declare, span: Span) -> code.Declare:
        """Makes `typeset A_{X,Y}=value` two assignments."""
        words = [each for word in command.computed for each in braces.expanded(word, self.memory.budget)]
        assigns = [_as_assignment(word, span) for word in words]
        unnamed = tuple(word for word, assign in zip(words, assigns, strict=True) if not assign)
        return replace(command, assigns=(*command.assigns, *filter(None, assigns)), computed=unnamed)

    def sourced(self, statement: code.Statement, command: code.Simple) -> Outcome:
        """A file that is there tells by itself whether it is an engine's, since a user's may have the same name."""
        path = next(map(self.commands.path, effects.arguments_of(command)[1]), None)
        if not (path and os.path.isfile(path)):
            self.note_start(self.signs.started_by(statement), statement.span, is_missing=bool(path))
            if self.signs.reads_settings_file(statement):
                self.files_passed_over.append(statement.span)
        else:
            self.has_read_settings_file |= self.signs.is_settings_file(path)
        return super().command(statement)

    def note_start(self, engine: Engine | None, span: Span, *, is_missing: bool = False) -> None:
        if engine and not (self.keeps_prompt() and self.start and self.start.engine != engine):
            command = self.current.command if self.current else None
            names = [assign.name for assign in getattr(command, "assigns", ()) if assign.value]
            self.start = Start(engine, span, "".join(names[-1:]), is_missing)
            if self.takes_additions():
                self.memory.set(Role.MAIN.value, OWN_PROMPT)
                self.memory.set(Role.RIGHT.value, None)

    def takes_additions(self) -> bool:
        """Whether the engine is a theme that sets its prompts once, so that later lines can add to them."""
        return bool(self.start and isinstance(self.start.engine.kind, Theme)) and not self.keeps_prompt()

    def note_other(self, engine: str, span: Span) -> None:
        if not (self.other and self.other.is_certain):
            self.other = Other(engine, span, not self.doubt)
        if not (self.doubt or self.keeps_prompt()):
            self.start = None

    def is_too_late(self, pattern: str, style: str) -> bool:
        """A plugin manager may load the theme long after the line that names it."""
        if not (self.start and (theme := self.signs.themes.get(self.start.engine.name))):
            return False
        return (pattern, style) in theme.early_styles and theme.repository not in self.start.span.text

    def has_engine(self) -> bool:
        return self.start is not None

    def keeps_prompt(self) -> bool:
        return bool(self.start and isinstance(self.start.engine.kind, Theme) and self.start.engine.kind.keeps_prompt)

    def note_prompts(self, command: code.Simple | code.Declare, span: Span) -> None:
        """A later assignment may choose another theme, or replace the engine's prompt."""
        for assign in command.assigns:
            name = self.memory.canonical(assign.name)
            if not self.start or assign.value is None or any(name in frame for frame in self.frames):
                continue
            reads = set(map(self.memory.canonical, self.call_graph.direct(assign).reads))
            replaces = not (self.doubt or assign.append or name in reads) and self.comes_after(self.start.span, span)
            if replaces and (name == self.start.variable or (name == Role.MAIN.value and not self.keeps_prompt())):
                self.start = None

    def comes_after(self, start: Span, span: Span) -> bool:
        """Where a prompt is a function, the reader sets it last, wherever it was defined. The rc file loads last."""
        if not self.memory.profile.as_function:
            return True
        return span.start > start.start if span.source == start.source else span.source.name == self.rc_name

    def additions(self) -> Iterator[Span]:
        """The places that change the engine's prompt in a way that is no setting."""
        prompts = (Role.MAIN.value, Role.RIGHT.value)
        for _, hook in active(self.hooks.all, self.functions, self.memory.values, self.commands.rules):
            if not set(prompts).isdisjoint(map(self.memory.canonical, self.call_graph.writes(hook))):
                place = self.function_places.get(code.command_name(hook.command) or "", hook.span)
                if not self.start or self.comes_after(self.start.span, place):
                    yield place
        if self.start and not isinstance(self.start.engine.kind, Theme):
            start, places = self.start.span, filter(None, map(self.prompt_places.get, prompts))
            yield from (
                each
                for each in places
                if each.source == start.source and each.start > start.start and each.text.strip("'\"")
            )


class _Commands(StartupCommands):
    loader: EngineLoader

    def run(self, name: str, arguments: Words, statement: code.Statement) -> Residue | None:
        loader = self.loader
        if not loader.signs.themes:
            return super().run(name, arguments, statement)
        texts = [loader.signs.word_text(word) for word in arguments]
        for file in dialects.themes(loader.dialect).plugin_lists([name, *texts]):
            self.read_list(file, statement.span)
        if name == "zstyle" and len(texts) > 2 and not texts[0].startswith("-"):
            self.note_style(arguments, statement.span)
        elif name == "zstyle" and texts[:1] == ["-d"]:
            loader.styles = {
                key: style for key, style in loader.styles.items() if list(key[: len(texts) - 1]) != texts[1:]
            }
        elif name == "unset" and texts[:1] == ["-m"]:
            return self.unset([each for pattern in texts[1:] for each in self.variables_like(pattern)], statement)
        elif name == "unset" and "-f" not in texts:
            with suppress(Unknown):
                return self.unset(list(filter(str.isidentifier, self.fields(arguments))), statement)
        return super().run(name, arguments, statement)

    def note_style(self, arguments: Words, span: Span) -> None:
        try:
            pattern, name, *values = self.text(arguments[0]), self.text(arguments[1]), *self.fields(arguments[2:])
            if not self.loader.is_too_late(pattern, name):
                self.loader.styles[pattern, name] = Style(pattern, name, tuple(values), span)
        except Unknown:
            self.loader.unknown_styles.append(span)

    def variables_like(self, pattern: str) -> Iterator[str]:
        wanted, *excepted = ((code.Literal(each, quoted=False, has_bare_groups=True),) for each in pattern.split("~"))
        matches = self.memory.evaluator.matches
        with suppress(Unknown):
            for name in sorted(self.memory.assigned):
                if matches(name, wanted) and not any(matches(name, each) for each in excepted):
                    yield name

    def read_list(self, name: str, span: Span) -> None:
        """A plugin manager's list reads as code, in which a repository's name is a command or an argument."""
        loader = self.loader
        folders = (self.path(code.reference(self.memory.profile.rc_folder_variable)), loader.folder, Path.home())
        path = next(filter(Path.is_file, (Path(folder, name) for folder in folders if folder)), None)
        if path and path not in loader.lists_read:
            loader.lists_read.add(path)
            self.file(read_source(path, self.report), span)

    def note_engine(self, engine: str | None, span: Span) -> bool:
        loader = self.loader
        if engine and engine in (each.name for each in loader.signs.engines):
            loader.note_start(dialects.engine(engine), span)
        elif engine:
            loader.note_other(engine, span)
        return bool(engine)

    def note_program(self, text: str, span: Span) -> bool:
        """The engines that are translated have finer signs, and their names must not keep a file from being read."""
        engine = others.engine_with("loaded", text)
        return engine not in dialects.ENGINES and self.note_engine(engine, span)


def _as_assignment(word: code.Word, span: Span) -> code.Assign | None:
    first, *rest = editing.joined(word) or (None,)
    if not (isinstance(first, code.Literal) and (found := re.fullmatch(r"(\w+)(\+?)=(.*)", first.text, re.S))):
        return None
    return code.Assign(found[1], (replace(first, text=found[3]), *filter(None, rest)), append=bool(found[2]), span=span)
