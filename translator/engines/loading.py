"""Loads an rc file to see which engine it starts, and with which settings.

Unlike a migration of code, this cannot leave a choice to the new shell. So it takes the branch that starts an engine,
and where settings depend on a condition, it takes the one that holds here and remembers that it did.
"""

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
from dialects.code.analysis import effects
from dialects.code.analysis.conditions import Conditions
from dialects.code.evaluating import braces
from dialects.code.evaluating.evaluator import Unknown
from dialects.code.reading.scripts import read_file
from dialects.code.writing.verbatim import verbatim
from dialects.engines import others
from dialects.plan.loading import Residue, Words
from dialects.prompt.ir import Role
from dialects.reporting.diagnostics import Report, Source, Span
from dialects.segments.engine import OWN_PROMPT, Engine, Style, Theme
from translator.input.files import read_source
from translator.migration.loading.calls import SOURCING
from translator.migration.loading.commands import StartupCommands
from translator.migration.loading.hooks import active
from translator.migration.loading.loader import Loader, Outcome
from translator.migration.setups import Setup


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


class EngineLoader(Loader):
    def __init__(self, setup: Setup, dialect: str) -> None:
        super().__init__(dialect, Report())
        self.commands = _Commands(self)
        self.folder = Path(setup.file.name).parent
        engines = list(map(dialects.engine, dialects.ENGINES))
        self.engines = [each for each in engines if not isinstance(each.kind, Theme) or each.kind.shell == dialect]
        self.themes = {each.name: each.kind for each in self.engines if isinstance(each.kind, Theme)}
        self.start: Start | None = None
        self.other: Other | None = None
        self.styles: dict[tuple[str, str], Style] = {}
        self.unknown_styles: list[Span] = []
        self.function_places: dict[str, Span] = {}
        self.guesses: list[Span] = []  # the conditions on settings that were decided as they stand here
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
            words = tuple(each for word in command.computed for each in braces.expanded(word, self.memory.budget))
            statement = replace(statement, command=replace(command, computed=words))
        if isinstance(command, (code.Simple, code.Declare)):
            self.note_prompts(command, statement.span)
        if isinstance(command, code.Simple) and effects.arguments_of(command)[0] in SOURCING:
            return self.sourced(statement, command)
        if not isinstance(command, (code.If, code.Case, code.ForEach, code.Group, code.Function)) and not _is_list(
            command
        ):
            self.note_start(self.started_by(statement), statement.span)
        return super().command(statement)

    def sourced(self, statement: code.Statement, command: code.Simple) -> Outcome:
        """A file that is there tells by itself whether it is an engine's, since a user's may have the same name."""
        path = next(map(self.commands.path, effects.arguments_of(command)[1]), None)
        if not (path and os.path.isfile(path)):
            self.note_start(self.started_by(statement), statement.span, is_missing=bool(path))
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
        if not (self.start and (theme := self.themes.get(self.start.engine.name))):
            return False
        return (pattern, style) in theme.early_styles and theme.repository not in self.start.span.text

    def keeps_prompt(self) -> bool:
        return bool(self.start and isinstance(self.start.engine.kind, Theme) and self.start.engine.kind.keeps_prompt)

    def note_prompts(self, command: code.Simple | code.Declare, span: Span) -> None:
        """A later assignment may choose another theme, or replace the engine's prompt."""
        for assign in command.assigns:
            name = self.memory.canonical(assign.name)
            if not self.start or assign.value is None or any(name in frame for frame in self.frames):
                continue
            reads = set(map(self.memory.canonical, self.call_graph.direct(assign).reads))
            replaces = not (self.doubt or assign.append or name in reads)
            if replaces and (name == self.start.variable or (name == Role.MAIN.value and not self.keeps_prompt())):
                self.start = None

    def additions(self) -> Iterator[Span]:
        """The places that change the engine's prompt in a way that is no setting."""
        prompts = (Role.MAIN.value, Role.RIGHT.value)
        for _, hook in active(self.hooks.all, self.functions, self.memory.values, self.commands.rules):
            if not set(prompts).isdisjoint(map(self.memory.canonical, self.call_graph.writes(hook))):
                yield self.function_places.get(code.command_name(hook.command) or "", hook.span)
        if self.start and not isinstance(self.start.engine.kind, Theme):
            start, places = self.start.span, filter(None, map(self.prompt_places.get, prompts))
            yield from (
                each
                for each in places
                if each.source == start.source and each.start > start.start and each.text.strip("'\"")
            )

    def started_by(self, tree: object) -> Engine | None:
        for words in self.commands_in(tree):
            for engine in self.engines:
                if isinstance(engine.kind, Theme):
                    if dialects.themes(self.dialect).loads(engine.name, engine.kind, words):
                        return engine
                elif re.search(engine.kind.sign, " ".join(words)):
                    return engine
        return None

    def commands_in(self, tree: object) -> Iterator[list[str]]:
        """The words of each command and assignment, and of each line of a here-document."""
        for node in code.walk(tree, effects.outside_functions):
            if isinstance(node, code.Simple) and node.words:
                name, arguments = effects.arguments_of(node)
                yield [name or self.word_text(node.words[0]), *map(self.word_text, arguments)]
            elif isinstance(node, code.Statement) and code.command_name(node.command) == "eval":
                yield node.span.text.split()  # a reader may leave out what is run, since that is never translated
            elif isinstance(node, code.Assign):
                values = (node.value,) if node.value else (item.value for item in node.items or ())
                yield [f"{node.name}=", *map(self.word_text, values)]
            elif isinstance(node, code.Redirect) and node.operator.startswith("<<"):
                yield from (line.partition("#")[0].split() for line in code.sketch(node.target).split("\n"))

    def word_text(self, word: code.Word) -> str:
        """What is not known stays as it is written."""
        text = self.memory.text(word)
        if text is not None:
            return text
        return "".join(
            self.memory.text((part,)) or verbatim((code.Statement(code.Simple(((part,),))),), dialects.SEGMENT_DIALECT)
            for part in code.flattened(word)
        )

    def follows_call(self, name: str, command: code.Simple) -> bool:
        body = self.functions[name][-1].body
        return super().follows_call(name, command) or bool(self.started_by(body)) or self.has_settings(body)

    def has_settings(self, tree: object) -> bool:
        """Whether this code may change a theme's settings."""
        writes = self.call_graph.direct(tree).writes
        for theme in self.themes.values():
            if any(name.startswith(theme.prefix) for name in writes):
                return True
            for words in self.commands_in(tree):
                if words[:1] == ["zstyle"] and theme.context and theme.context in " ".join(words):
                    return True
        return any(
            words[0] in SOURCING and self.is_settings_file(words[-1]) for words in self.commands_in(tree) if words
        )

    def is_settings_file(self, path: str) -> bool:
        """Whether it is named as a theme's usual file is, like .p10k.zsh or p10k-tty.zsh."""
        name = path.rpartition("/")[2].strip(".")
        usual = (Path(each.settings_file) for each in self.engines if each.name in self.themes)
        return "instant-prompt" not in name and any(file.suffix and file.stem.strip(".") in name for file in usual)

    def branch(self, statement: code.Statement, branch: code.If) -> Outcome:
        chosen = self.choice(branch.condition, branch.yes, branch.no, statement.span)
        if chosen is None:
            return super().branch(statement, branch)
        return self.block(branch.yes if chosen else branch.no), None

    def chain(self, statement: code.Statement, chain: code.Chain) -> Outcome:
        yes, no = ((chain.right,), ()) if chain.operator == "&&" else ((), (chain.right,))
        chosen = self.choice((chain.left,), yes, no, statement.span)
        if chosen is None:
            return super().chain(statement, chain)
        self.block((chain.left,))
        taken = yes if chosen else no
        return self.outcome(taken) if taken else ([], chosen)

    def case(self, statement: code.Statement, case: code.Case) -> Outcome:
        if self.memory.text(case.word) is not None:
            return super().case(statement, case)
        if starting := next((arm for arm in case.arms if self.started_by(arm.body)), None):
            return self.block(starting.body), None
        if not self.has_settings(case):
            return super().case(statement, case)
        self.guesses.append(statement.span)
        with self.commands.paths.on_this_machine():
            word = (code.Literal(self.memory.text(case.word) or ""),)
        return super().case(statement, replace(case, word=word))

    def choice(self, condition: code.Block, yes: code.Block, no: code.Block, span: Span) -> bool | None:
        """Which way a condition is taken to go. None leaves it to the loader."""
        if not condition or self.truth(condition[-1], here=False) is not None:
            return None
        starts = bool(self.started_by(yes)), bool(self.started_by(no))
        if starts[0] != starts[1] and not (self.start and self.sources((yes, no))):
            return starts[0]
        if _leaves(yes) != _leaves(no):
            return _leaves(no)
        if not (any(starts) or self.has_settings((yes, no))):
            return None
        if not _only_looks_for_files(condition) and self.has_settings((yes, no)):
            self.guesses.append(span)
        return self.truth(condition[-1], here=True) is not False

    def truth(self, statement: code.Statement, *, here: bool) -> bool | None:
        """With `here`, by this machine's files and environment."""
        command, paths = statement.command, self.commands.paths
        if _is_list(command):
            assert isinstance(command, code.Chain)
            sides = {self.truth(command.left, here=here), self.truth(command.right, here=here)}
            decisive = command.operator == "||"
            truth = decisive if decisive in sides else None if None in sides else not decisive
        elif here:
            with paths.on_this_machine():
                truth = Conditions(self.memory.evaluator, self.file_here).command(command)
        else:
            truth = Conditions(self.memory.evaluator).command(command)
        return None if truth is None else truth != statement.negated

    def file_here(self, word: code.Word) -> str | None:
        text = self.memory.text(word)
        return text and os.path.join(Path.home(), text)


class _Commands(StartupCommands):
    loader: EngineLoader

    def run(self, name: str, arguments: Words, statement: code.Statement) -> Residue | None:
        loader = self.loader
        if not loader.themes:
            return super().run(name, arguments, statement)
        texts = [loader.word_text(word) for word in arguments]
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
        if engine and engine in (each.name for each in loader.engines):
            loader.note_start(dialects.engine(engine), span)
        elif engine:
            loader.note_other(engine, span)
        return bool(engine)

    def note_program(self, text: str, span: Span) -> bool:
        """The engines that are translated have finer signs, and their names must not keep a file from being read."""
        engine = others.engine_with("loaded", text)
        return engine not in dialects.ENGINES and self.note_engine(engine, span)


def _is_list(command: code.Command) -> bool:
    return isinstance(command, code.Chain) and command.operator in ("&&", "||")


def _leaves(block: code.Block) -> bool:
    last = block[-1].command if block else code.Simple()
    return _leaves(last.body) if isinstance(last, code.Group) else code.command_name(last) in ("return", "exit")


def _only_looks_for_files(condition: code.Block) -> bool:
    tests = [node.operator for node in code.walk(condition) if isinstance(node, code.Test) and not node.tests]
    for node in code.walk(condition):
        if isinstance(node, code.Simple):
            tests += [code.sketch(word) for word in node.words[1:] if code.sketch(word) != "!"][:1]
    return bool(tests) and set(tests) <= {"-d", "-e", "-f", "-r", "-s"}
