"""Reads the files that the real shell has loaded, to find the choices that it made on the way.

The user's own files and themes are followed statement by statement. For what a framework or an `eval` did in
between, the values that the shell had afterwards are put in.
"""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial
from itertools import chain
from pathlib import Path

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.call_graph import CallGraph
from dialects.code.analysis.calls import definitions
from dialects.code.analysis.editing import find
from dialects.code.reading.scripts import read_file, read_script
from dialects.reporting.diagnostics import NOWHERE, Report, Source, Span
from translator.migration.loading import frameworks
from translator.migration.loading.environment import ASKS_IDENTITY, IDENTITY, SESSION
from translator.migration.loading.loader import Loader, Outcome
from translator.migration.loading.tools import variables_set_by
from translator.migration.running.load_log import FileVisit
from translator.migration.running.snapshot import Run
from translator.output import stored

_LONGEST_PASSAGE = 1500  # characters of a framework's statement that may come along


class Retracer(Loader):
    def __init__(self, dialect: str, run: Run) -> None:
        super().__init__(dialect, Report())
        self.hooks.flag_stem = "_ptrans_chosen_hook"
        self.run, self.log = run, run.log
        visits = list(self.log.start.with_inner())
        self.libraries = frameworks.library_folders((visit.source.name for visit in visits), dialect)
        self.own = {visit.source for visit in self.log.start.inner if visit.source in run.files}
        self.own |= {visit.source for visit in visits if visit.source.text and self.is_own(visit.source.name)}
        self.statements_in = cache(partial(read_file, dialect=dialect))
        self.own_graph = CallGraph(definitions(tuple(chain.from_iterable(map(self.statements_in, self.own)))))
        self.watched = set(self.memory.profile.variables).union(*map(self._assigned_in, self.own))
        self.settled = {name for name in run.variables if name not in self.watched and not SESSION.fullmatch(name)}
        self.visit, self.followed = self.log.start, set[FileVisit]()
        self.top_level: set[int] = set()
        self.synced = 0  # the step up to which the changes of variables are accounted for
        self.passages: list[code.Statement] = []  # of a framework, yet to be put in
        self.unfollowed: dict[int, tuple[code.Statement, code.Statement]] = {}  # by a mark's id, it and its statement
        self.evaluated: dict[Span, dict[str, str]] = {}  # what each `eval` changed
        self.known_at_start: set[str] = set()
        self.definitions: dict[str, list[code.Statement]] = {}

    def is_own(self, file: str) -> bool:
        return frameworks.is_theme(file, self.dialect) or not file.startswith(self.libraries)

    def is_own_function(self, name: str) -> bool:
        return name not in self.run.functions or self.is_own(self.run.functions[name].span.source.name)

    def _run_while_loading(self, source: Source) -> object:
        """One of the user's files, with the functions of theirs that it calls, and the theme that `prompt` sets up."""
        statements = self.statements_in(source)
        commands = find(statements, code.Simple, effects.outside_words)
        themes = (code.literal(w) for each in commands if code.command_name(each) == "prompt" for w in each.words[1:2])
        setups = (function for theme in themes for function in self.run.definition(f"prompt_{theme}_setup"))
        return statements, *(function.body for function in (*self.own_graph.lasting.reachable(statements), *setups))

    def _assigned_in(self, source: Source) -> set[str]:
        return set(filter(str.isidentifier, self.own_graph.lasting.direct(self._run_while_loading(source)).writes))

    def _settings(self) -> Iterator[str]:
        """The variables that the code gives a value itself, and does not expect from the environment."""
        yield from (name for name in self.watched if not name.isupper())
        for source in (source for source in self.own if frameworks.is_theme(source.name, self.dialect)):
            parameters = find(self._run_while_loading(source), code.Parameter, effects.in_this_shell)
            yield from self._assigned_in(source)
            yield from (each.name for each in parameters if each.name and each.operator.endswith("-"))

    def everything(self) -> code.Block:
        """What remains of the way from the first file to the last."""
        for name in self._settings():
            is_special = SESSION.fullmatch(name) or name in self.run.inherited or name in self.memory.profile.variables
            if not is_special and name not in self.settled and not name.isdigit():
                self.memory.values[name] = None
        self.functions.update({name: self.run.definition(name) for name in self.run.functions})
        self.block(tuple(self.run.variables[name] for name in self.settled if not self.hooks.is_variable(name)))
        self.known_at_start = self.memory.values.keys() | self.settled
        residue = self.block(self._declarations(self.log.changes(None, 0), only_prompts=True))
        return tuple(residue + self._passed_over(self.log.start))

    def follows_call(self, name: str, command: code.Simple) -> bool:
        return self.is_own_function(name) and super().follows_call(name, command)

    def statement(self, statement: code.Statement) -> Outcome:
        residue, truth = super().statement(statement)
        if id(statement) in self.top_level and not self.has_left:
            residue = residue + self._loads(self._loaded_by(statement))
        return residue, truth

    def command(self, statement: code.Statement) -> Outcome:
        command = statement.command
        if isinstance(command, code.Function) and command.name:
            self.definitions.setdefault(command.name, []).append(statement)
        if isinstance(command, code.Unreadable):
            return self._frozen(statement), None
        name, arguments = effects.arguments_of(command) if isinstance(command, code.Simple) else (None, ())
        if name in ("source", ".") and arguments:
            return self._source(statement, arguments[0]), None
        if name == "eval" and None in map(self.memory.text, arguments):
            return self._eval(statement), None
        if name == "prompt" and arguments and not self.is_own_function(name):
            setup = self.functions.get(f"prompt_{self.memory.text(arguments[0])}_setup")
            return self.call(setup[-1], arguments[1:]) if setup else self._frozen(statement), None
        if name in self.functions and not self.is_own_function(name) and (loads := self._loaded_by(statement)):
            return self._loads(loads), None
        losses = len(self.report.diagnostics)
        residue, truth = super().command(statement)
        sets_hook = name is None or name in self.commands.rules.hook_commands
        if isinstance(command, (code.Simple, code.Declare)) and self.report.diagnostics[losses:] and sets_hook:
            residue += self._frozen(statement)
        return residue, truth

    def _frozen(self, statement: code.Statement) -> list[code.Statement]:
        """A mark in the place of a statement that is not followed."""
        mark = code.Statement(code.call("true"), statement.span)
        self.unfollowed[id(mark.command)] = (mark, statement)
        return [mark]

    def _lines(self, statement: code.Statement) -> range:
        """Those of the file that is being read."""
        span = statement.span
        is_here = span.source is self.visit.source
        return range(span.line, span.line + span.text.count("\n") + 1) if is_here else range(0)

    def _loaded_by(self, statement: code.Statement) -> list[FileVisit]:
        waiting = [inner for inner in self.visit.inner if inner not in self.followed]
        lines = self._lines(statement) if waiting else ()
        return [inner for inner in waiting if inner.called_at in lines]

    def _source(self, statement: code.Statement, word: code.Word) -> list[code.Statement]:
        path, mark = self.commands.path(word), self._frozen(statement)
        if not path or not os.path.isfile(path):
            return mark + self._loads(self._loaded_by(statement) if not path or not self.doubt else [])
        same = [inner for inner in self.visit.inner if os.path.realpath(inner.source.name) == os.path.realpath(path)]
        if same:
            return mark + self._loads([inner for inner in same if inner not in self.followed][:1])
        is_readable = self.is_own(path) and not frameworks.entered_by(path, self.dialect)
        return mark + (self.commands.source(word, statement.span) if is_readable else [])

    def _eval(self, statement: code.Statement) -> list[code.Statement]:
        unknown = len(self.doubts.unknown)
        residue = super().command(statement)[0]
        if residue and len(self.doubts.unknown) == unknown:  # it is an assignment, and stays code
            return residue
        lines = self._lines(statement)
        steps = self.log.after(self.visit, lines[0], lines[-1]) if lines and not self.calls else None
        self.followed.update(self._loaded_by(statement))
        changes = self.log.changes(*steps) if steps else {}
        if settable := variables_set_by(statement.span.text):
            changes = {name: line for name, line in changes.items() if re.fullmatch(settable, name)}
        self.evaluated[statement.span] = changes
        return self._frozen(statement) + self.block(self._declarations(changes))

    def _loads(self, visits: list[FileVisit]) -> list[code.Statement]:
        residue = []
        for visit in visits:
            self.followed.add(visit)
            self.synced = visit.steps[0]
            residue += self._read(visit) + self._catch_up(visit.end)
        return residue

    def _read(self, visit: FileVisit) -> list[code.Statement]:
        source = visit.source
        if source not in self.own or stored.original_in(source.text) or frameworks.git_prompt_script(source.text):
            return self._passed_over(visit)
        residue = self._catch_up(visit.steps[0])
        outer, self.visit = self.visit, visit
        statements = self.statements_in(source)
        self.top_level.update(map(id, statements))
        self.commands.paths.files.append(Path(source.name).resolve())
        residue += self.whole(statements)
        self.commands.paths.files.pop()
        self.top_level.difference_update(map(id, statements))
        self.visit, self.synced = outer, visit.end
        return residue

    def _passed_over(self, visit: FileVisit) -> list[code.Statement]:
        """A framework's file: of its own statements, only those that ask who or where the user is come along."""
        events: list[tuple[int, FileVisit | code.Statement]] = [(inner.steps[0], inner) for inner in visit.inner]
        residue = []
        for _, event in sorted([*events, *self._telling_passages(visit)], key=lambda event: event[0]):
            if isinstance(event, FileVisit):
                residue += self._read(event)
            else:
                self.passages.append(event)
        return residue if visit is not self.log.start else residue + self._catch_up(len(self.log.steps) - 1)

    def _telling_passages(self, visit: FileVisit) -> Iterator[tuple[int, code.Statement]]:
        """The file is only parsed if a line that has run looks like one of them."""
        lines = visit.source.text.split("\n")
        hands_on = re.compile(rf"\b(?:{'|'.join(self.memory.profile.variables)})=.*\$")
        telling = {
            line: index
            for index in visit.steps
            if 0 < (line := self.log.steps[index].line) <= len(lines)
            and (ASKS_IDENTITY.search(lines[line - 1]) or hands_on.search(lines[line - 1]))
        }
        for statement in read_file(visit.source, self.dialect) if telling else ():
            text, first = statement.span.text, statement.span.line
            inside = range(first, first + text.count("\n") + 1)
            steps = [index for line, index in telling.items() if line in inside]
            is_plain = len(text) < _LONGEST_PASSAGE and all(inner.called_at not in inside for inner in visit.inner)
            if not (steps and is_plain and self.written_by(statement.command)):
                continue
            if "return" not in self.call_graph.direct(statement).calls:
                yield min(steps), statement

    def _catch_up(self, step: int) -> list[code.Statement]:
        """What a framework did since the last statement that was followed."""
        changes = self.log.changes(self.synced, step) if step > self.synced else {}
        passages, self.passages, self.synced = self.passages, [], step
        residue = self.block(self._declarations(changes))
        for statement in passages:
            done = self.call_graph.direct(statement)
            is_open = done.reads & (self.memory.assigned - self.memory.values.keys())
            if is_open or any(map(IDENTITY.fullmatch, done.reads | done.calls)):
                self.watched |= self.written_by(statement.command)
                residue += self.block((statement,))
        return residue

    def _declarations(self, changes: dict[str, str], only_prompts: bool = False) -> code.Block:
        """Assignments that make these changes, as far as the followed code has a hand in the same variables."""
        names = self.memory.profile.variables if only_prompts else self.watched
        changes = {n: line for n, line in changes.items() if n in names and not self.hooks.is_variable(n)}
        statements = {
            self.memory.canonical(name): code.Statement(code.call("unset", (code.Literal(name),)))
            for name, line in changes.items()
            if not line
        }
        text = "".join(changes.values())
        for declaration in find(read_script(text, self.dialect, NOWHERE) if text else (), code.Declare):
            for assign in declaration.assigns:
                if assign.value is not None or assign.items is not None:
                    statements[self.memory.canonical(assign.name)] = _plainly(
                        assign, declaration.options, self.run.file
                    )
        return tuple(statements.values())


def _plainly(assign: code.Assign, options: str, file: Source) -> code.Statement:
    assign = replace(assign, span=Span(Source(f"{file.name} (${assign.name})", ""), 0, 0))
    if "A" in options:
        return code.Statement(code.Declare("typeset", "gA", (assign,)), assign.span)
    items = assign.items and tuple(code.Item(item.value) for item in assign.items)
    return code.Statement(code.Simple(assigns=(replace(assign, items=items),)), assign.span)
