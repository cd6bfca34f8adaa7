"""The commands in an rc file that change the shell itself: `source`, `eval`, and the dialect's own."""

from __future__ import annotations

import os
import re
import shutil
from collections.abc import Iterator
from contextlib import AbstractContextManager
from dataclasses import replace
from pathlib import Path
from typing import Protocol

import dialects
from dialects.code import nodes as code
from dialects.code.evaluating.evaluator import Unknown, Variable
from dialects.code.reading.scripts import read_file, read_script
from dialects.emitting.config import Event
from dialects.engines import others
from dialects.plan.loading import Residue, ShellState, Words
from dialects.prompt import ir
from dialects.reporting.diagnostics import Level, Report, Source, Span
from dialects.reporting.limits import InputError
from translator.input.files import read_source
from translator.migration.loading import frameworks
from translator.migration.loading.calls import Calls
from translator.migration.loading.hooks import Hooks
from translator.migration.loading.loaded import Doubts
from translator.migration.loading.memory import Memory
from translator.migration.loading.paths import Paths
from translator.migration.loading.steps import PARSER_STEPS, Steps
from translator.output import stored

_BUILTINS = ("cd", "dirs", "history", "jobs", "popd", "pushd", "type", "which")
_ABOUT_PROMPT = re.compile(r"PS[0-4]|PROMPT|precmd")
_WRITES_PROMPT = re.compile(r"\b(?:R?PS1|R?PROMPT|PROMPT_COMMAND)\+?=")


class Interpreter(Protocol):
    """What goes through statements. `source` and `eval` hand it more of them."""

    dialect: str
    report: Report
    memory: Memory
    steps: Steps
    doubts: Doubts
    hooks: Hooks
    functions: dict[str, list[code.Function]]
    call_graph: Calls
    current: code.Statement | None
    last_assigned: dict[str, code.Assign]
    calls: list[str]
    doubt: int

    def original_of(self, source: Source) -> stored.Original | None: ...
    def block(self, statements: code.Block) -> Residue: ...
    def whole(self, statements: code.Block) -> Residue: ...
    def leave(self) -> None: ...
    def repetition(self) -> AbstractContextManager[None]: ...


class StartupCommands:
    """It is also the `Loading` that the dialect's own commands work on."""

    def __init__(self, loader: Interpreter) -> None:
        self.loader, self.memory, self.report = loader, loader.memory, loader.report
        self.rules, self.paths = dialects.startup(loader.dialect), Paths(loader.memory)
        self.state = ShellState(set(self.rules.options))
        self.drawn_by = ""
        self.own_output: stored.Original | None = None

    def run(self, name: str, arguments: Words, statement: code.Statement) -> Residue | None:
        """What remains of the command. None if it is not one of these."""
        texts, span = [code.sketch(word) for word in arguments], statement.span
        if name in ("eval", "prompt", *self.rules.plugin_managers) and self.note_program(span.text, span):
            return []
        match name:
            case "source" | "." if arguments:
                return self.source(arguments[0], span)
            case "eval":
                return self.eval(arguments, statement)
            case "return" | "exit":
                self.loader.leave()
                return [code.Statement(code.call("return"), span)]
            case "unset" if "-f" not in texts and all(text.isidentifier() or text == "-v" for text in texts):
                return self.unset([text for text in texts if text != "-v"], statement)
            case _ if name in self.rules.plugin_managers:
                self.needs_run(f"what {name} loads is not known", span)
                return []
        try:
            return self.rules.command(self, name, arguments, span)
        except Unknown:
            return self.unknown_hook(span)

    def defines(self, function: str) -> bool:
        return function in self.loader.functions

    def value(self, name: str) -> Variable:
        return self.memory.variable(name) if name in self.memory.assigned else self.memory.values.get(name)

    def text(self, word: code.Word) -> str:
        return self.memory.evaluator.text(word)

    def fields(self, words: Words) -> list[str]:
        return self.memory.fields(words)

    def path(self, word: code.Word) -> str | None:
        return self.paths.of(word)

    def running_commands(self) -> Iterator[list[str]]:
        for name in filter(None, self.loader.calls[-1:]):
            for node in code.walk(tuple(each.body for each in self.loader.call_graph.reachable(code.call(name)))):
                if isinstance(node, code.Simple):
                    yield [code.sketch(word) for word in node.words]

    def follow(self, statements: code.Block) -> Residue:
        return self.loader.block(statements)

    def follow_file(self, path: Path, span: Span) -> Residue:
        return self.file(read_source(path, self.report), span)

    def set_hooks(self, event: Event, holder: str, texts: list[str], span: Span) -> Residue:
        return self.follow(tuple(self.loader.hooks.replace(event, holder, texts, span)))

    def remove_hook(self, event: Event, function: str) -> Residue:
        return self.follow(tuple(self.loader.hooks.removed(event, function)))

    def assign_hooks(self, assign: code.Assign, span: Span) -> Residue:
        try:
            return self.follow(tuple(self.loader.hooks.assigned(assign, span)))
        except Unknown:
            return self.unknown_hook(span)

    def unknown_hook(self, span: Span) -> Residue:
        self.report.add("needs-run", Level.DROPPED, "which hook this sets is not known", span)
        return []

    def aliases_as_functions(self) -> code.Block:
        """A prompt may call an alias. One that only changes a program, as for ls or grep, is no part of it."""
        texts = [str(self.memory.values.get(role.value)) for role in ir.Role]
        texts += [function.body.source for versions in self.loader.functions.values() for function in versions]
        # Parsing every function would take long, and selection drops a function that is made in vain.
        called = set(re.findall(r"(?m)(?:^|[(`;&|{])\s*([\w-]+)", "\n".join(texts))) - self.loader.functions.keys()
        definitions: Residue = []
        for name in sorted(called & self.state.aliases.keys()):
            value, span = self.state.aliases[name]
            if value.split()[:1] != [name] and name not in _BUILTINS and not shutil.which(name):
                arguments = "" if value.rstrip().endswith((";", "}", ")", "fi", "done")) else ' "$@"'
                definitions += read_script(f"function {name} {{\n{value}{arguments}\n}}", self.loader.dialect, span)
        return tuple(definitions)

    def note_program(self, text: str, span: Span) -> bool:
        return self.note_engine(others.engine_with("loaded", text), span)

    def note_engine(self, engine: str | None, span: Span) -> bool:
        """One that is only used on a condition leaves another prompt to carry."""
        if engine:
            message = frameworks.refusal(engine, self.loader.dialect)
            self.report.add("no-counterpart", Level.DROPPED, message, span)
            self.drawn_by = self.drawn_by if self.loader.doubt else f"{span.source.name}:{span.line}: {message}"
        return bool(engine)

    def needs_run(self, message: str, span: Span) -> None:
        if not self.paths.is_in_users_file:
            return
        if self.may_write_prompt(self.loader.current):
            self.report.add("needs-run", Level.DROPPED, f"{message}, and it may set the prompt", span)
        else:
            self.loader.doubts.unknown.append((message, span))

    def may_write_prompt(self, statement: code.Statement | None) -> bool:
        """Whether a string that this statement may run as code has an assignment to a prompt in it."""
        graph, assigned = self.loader.call_graph, self.loader.last_assigned
        parts = (statement, *(assigned[name] for name in graph.direct(statement).reads if name in assigned))
        nodes = code.walk((parts, *(function.body for function in graph.reachable(parts))))
        return any(isinstance(node, code.Literal) and _WRITES_PROMPT.search(node.text) for node in nodes)

    def whole_text(self, statement: code.Statement) -> str:
        """Of a statement that cannot be read, going by its indentation."""
        lines = statement.span.source.text[statement.span.start : statement.span.start + 20_000].split("\n")[:200]
        return "\n".join([lines[0], *_while_indented(lines[1:])])

    def unreadable(self, statement: code.Statement, command: code.Unreadable) -> None:
        text = self.whole_text(statement)
        if _ABOUT_PROMPT.search(text) or re.search(self.rules.about_prompt, text):
            self.report.add(
                "unreadable-statement", Level.DROPPED, f"this cannot be read: {command.reason}", statement.span
            )
        elif self.paths.is_in_users_file:
            self.loader.doubts.unread.append((text, command.reason, statement.span))

    def unset(self, names: list[str], statement: code.Statement) -> Residue:
        residue = []
        for name in names:
            if self.loader.hooks.is_variable(name):
                residue += self.assign_hooks(code.Assign(name, ()), statement.span)
            else:
                self.memory.set(name, None)
                residue.append(code.Statement(code.call("unset", (code.Literal(name),)), statement.span))
        return residue

    def eval(self, arguments: Words, statement: code.Statement) -> Residue:
        texts = [self.memory.text(word) for word in arguments]
        if None not in texts:
            script = " ".join(filter(None, texts))
            self.loader.steps.count(PARSER_STEPS + len(script) / 20, statement.span)
            with self.loader.repetition():
                return self.loader.block(read_script(script, self.loader.dialect, statement.span))
        known = [
            (part, self.memory.text((part,)))
            for word in arguments
            for part in (code.Literal(" "), *code.flattened(word))
        ]
        word = tuple(part if text is None else code.Literal(text) for part, text in known[1:])
        if assigned := re.match(
            r"\s*(?:(?:export|local|typeset|declare)\s+(?:-\w+\s+)*)?(\w[\w\0]*)\+?=", code.sketch(word)
        ):
            self.memory.forget(assigned[1])
            return [replace(statement, command=code.call("eval", (code.Quoted(word),)))]
        name = "source" if re.search(r"\|\s*source\b|\bpsub\b", statement.span.text) else "eval"
        self.needs_run(f"what this `{name}` does is not known", statement.span)
        return []

    def source(self, word: code.Word, span: Span) -> Residue:
        name = self.path(word)
        if not (name and os.path.isfile(name)) and self.note_program(span.text, span):
            return []
        if framework := frameworks.entered_by(entry := name or code.sketch(word), self.loader.dialect):
            if (residue := self.rules.entered(self, entry, span)) is None:
                self.report.add("needs-run", Level.DROPPED, f"{framework.name} sets up its theme by running", span)
            return residue or [code.Statement(code.call("true"))]
        if not name or not os.path.isfile(name):
            self.needs_run(f"{name} is not there" if name else "which file this reads is not known", span)
            if name:
                self.rules.missing(self, name, span)
            return []
        try:
            source = read_source(Path(name), self.report)
        except InputError as error:
            self.needs_run(str(error), span)
            return []
        return self.file(source, span)

    def file(self, source: Source, span: Span | None = None) -> Residue:
        path = Path(source.name).resolve()
        if path in self.paths.files and span:
            if self.loader.doubt:  # the files guard against loading each other
                return []
            chain = " → ".join(file.name for file in (*self.paths.files[self.paths.files.index(path) :], path))
            raise InputError(f"{span.source.name}:{span.line}: these files source each other without end: {chain}")
        if original := self.loader.original_of(source):
            self.own_output = original
            return []
        if self.note_engine(others.engine_with("code", source.text), span or Span(source, 0, 0)):
            return []
        if git_script := frameworks.git_prompt_script(source.text):
            return self.loader.block(git_script)
        self.loader.steps.count(PARSER_STEPS + len(source.text) / 20, Span(source, 0, 0))
        self.paths.files.append(path)
        # In a result that was edited, ptrans's names are the user's now, and must not clash with new ones.
        source = source._replace(text=source.text.replace("_ptrans_", "_prompt_"))
        residue = self.loader.whole(read_file(source, self.loader.dialect))
        self.paths.files.pop()
        return residue


def _while_indented(lines: list[str]) -> Iterator[str]:
    for line in lines:
        if line[:1].strip():
            return
        yield line
