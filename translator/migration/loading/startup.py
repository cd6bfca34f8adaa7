"""The commands in an rc file that change the shell itself: `source`, options, hooks and their kin."""

from __future__ import annotations

import glob
import os
import re
import shutil
from collections import ChainMap
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from dialects.code import nodes as code
from dialects.code.evaluating import braces
from dialects.code.evaluating.evaluator import Unknown
from dialects.code.reading.scripts import read_file, read_script
from dialects.emitting.config import HISTORY_OPTIONS
from dialects.plan.adjusting import Switch
from dialects.prompt import ir
from dialects.reporting.diagnostics import Level, Source, Span
from dialects.reporting.limits import InputError
from translator.input.files import read_source
from translator.migration.loading import frameworks
from translator.migration.loading.hooks import LINE_START
from translator.output import stored

if TYPE_CHECKING:
    from translator.migration.loading.loader import Loader

Words = tuple[code.Word, ...]
_OPTIONS = (
    "promptsubst",
    "promptbang",
    "promptpercent",
    "promptvars",
    "extendedglob",
    "shwordsplit",
    "ksharrays",
    *HISTORY_OPTIONS,
)
_BUILTINS = ("cd", "dirs", "history", "jobs", "popd", "pushd", "type", "which")
PARSER_STEPS = 100  # what it costs to start the parser
_SETS_OPTIONS = re.compile(r"[-+][B-Za-z]+")
_ABOUT_PROMPT = re.compile(r"PS[0-4]|PROMPT|precmd")


class StartupCommands:
    def __init__(self, loader: Loader) -> None:
        self.loader, self.memory, self.report = loader, loader.memory, loader.report
        self.options = {"promptpercent"} if loader.dialect == "zsh" else {"promptvars"}
        self.switches: dict[str, Switch] = {}  # every option that has been set
        self.modules: set[str] = set()
        self.environment = {**os.environ, "HOME": str(Path.home())}
        self.program = ""  # what to say if a program such as starship draws the prompt, whatever happens
        self.files: list[Path] = []
        self.unknown: list[tuple[str, Span]] = []  # what could not be followed, and may or may not matter
        self.unread: list[tuple[str, str, Span]] = []  # the text of each unreadable statement, why, and where
        self.paths: dict[str, str] = {}  # what variables such as ZSH=$HOME/.oh-my-zsh hold on this machine
        self.aliases: dict[str, tuple[str, Span]] = {}
        self.widgets: list[tuple[str, str, Span]] = []  # the name, its function, and where
        self.callbacks: list[str] = []  # the statements that set traps and hooks
        self.own_output: str | None = None  # the original of ptrans's own output, if that sets the prompt last

    def run(self, name: str, arguments: Words, statement: code.Statement) -> list[code.Statement] | None:
        """What remains of the command. None if it is not one of these."""
        texts = [code.sketch(word) for word in arguments]
        hooks, span = self.loader.hooks, statement.span
        if name in ("eval", "source", ".", *frameworks.PLUGIN_MANAGERS) and self.note_program(span.text, span):
            return []
        self.callbacks += [span.text] * (name in ("trap", "add-zsh-hook") and not {"DEBUG", "EXIT"} & set(texts))
        match name:
            case "source" | "." if arguments:
                return self.source(arguments[0], span)
            case "eval":
                return self.eval(arguments, statement)
            case "return" | "exit":
                self.loader.leave()
                return [code.Statement(code.call("return"), span)]
            case "setopt" | "unsetopt" | "shopt" | "set" if name != "set" or _SETS_OPTIONS.fullmatch(
                "".join(texts[:1])
            ):
                return self.set_options(name, self.known_fields(arguments) or texts, span)
            case "add-zsh-hook":
                return self.registering(lambda: hooks.added(arguments, span), statement)
            case "trap":
                return self.registering(lambda: hooks.trapped(arguments, span), statement)
            case "unset" if "-f" not in texts and all(text.isidentifier() or text == "-v" for text in texts):
                return self.unset([text for text in texts if text != "-v"], statement)
            case "colors" if name not in self.loader.functions and self.loader.dialect == "zsh":
                return self.loader.block(frameworks.table_statements(frameworks.COLORS))
            case "prompt" if name not in self.loader.functions and texts[:1] not in ([], ["off"]):
                self.report.add("needs-run", Level.DROPPED, "a promptinit theme is set up by running it", span)
            case "bind" if re.search(r"show-mode-in-prompt +on", " ".join(texts)):
                self.report.add(
                    "no-counterpart", Level.DROPPED, "readline's mark for the editing mode is left out", span
                )
            case "zle" if texts[:1] == ["-N"] and texts[1:]:
                return self.widget(texts[1], texts[-1], statement, adds=False)
            case "add-zle-hook-widget" if len(texts) == 2:
                return self.widget("zle-" + texts[0].removeprefix("zle-"), texts[1], statement, adds=True)
            case "alias" if "=" in "".join(texts) and not {"-g", "-s"} & set(texts):
                for alias, _, value in (text.partition("=") for text in texts if "=" in text and "\0" not in text):
                    self.aliases[alias] = value, span
            case "zmodload":
                (self.modules.difference_update if "-u" in texts else self.modules.update)(texts)
            case "autoload" | "promptinit" | "compinit":
                pass
            case _ if name in frameworks.PLUGIN_MANAGERS:
                self.needs_run(f"what {name} loads is not known", span)
            case _:
                return None
        return []

    def widget(self, name: str, function: str, statement: code.Statement, adds: bool) -> list[code.Statement]:
        self.widgets.append((name, function, statement.span))
        if name != LINE_START:
            return []
        return self.registering(lambda: self.loader.hooks.at_line_start(function, adds, statement.span), statement)

    def aliases_as_functions(self) -> code.Block:
        """A prompt may call an alias. One that only changes a program, as for ls or grep, is no part of it."""
        texts = [str(self.memory.values.get(role.value)) for role in ir.Role]
        texts += [function.body.source for versions in self.loader.functions.values() for function in versions]
        called = set(re.findall(r"(?m)(?:^|[(`;&|{])\s*([\w-]+)", "\n".join(texts))) - self.loader.functions.keys()
        definitions: list[code.Statement] = []
        for name in sorted(called & self.aliases.keys()):
            value, span = self.aliases[name]
            if value.split()[:1] != [name] and name not in _BUILTINS and not shutil.which(name):
                arguments = ' "$@"' * (not value.rstrip().endswith((";", "}", ")", "fi", "done")))
                definitions += read_script(f"function {name} {{\n{value}{arguments}\n}}", self.loader.dialect, span)
        return tuple(definitions)

    def note_program(self, text: str, span: Span) -> bool:
        """One that is only used on a condition leaves another prompt to carry."""
        if message := frameworks.prompt_program(text):
            self.report.add("no-counterpart", Level.DROPPED, message, span)
            self.program = self.program if self.loader.doubt else f"{span.source.name}:{span.line}: {message}"
        return bool(message)

    def needs_run(self, message: str, span: Span) -> None:
        if len(self.files) < 2 or self.files[-1].is_relative_to(Path.home()):  # system files are not the user's to mend
            self.unknown.append((message, span))

    def whole_text(self, statement: code.Statement) -> str:
        """Of a statement that cannot be read, going by its indentation."""
        lines = statement.span.source.text[statement.span.start : statement.span.start + 20_000].split("\n")[:200]
        return "\n".join([lines[0], *_while_indented(lines[1:])])

    def unreadable(self, statement: code.Statement, command: code.Unreadable) -> None:
        text = self.whole_text(statement)
        if _ABOUT_PROMPT.search(text):
            self.report.add(
                "unreadable-statement", Level.DROPPED, f"this cannot be read: {command.reason}", statement.span
            )
        elif len(self.files) < 2 or self.files[-1].is_relative_to(Path.home()):
            self.unread.append((text, command.reason, statement.span))

    def registering(
        self, register: Callable[[], list[code.Statement]], statement: code.Statement
    ) -> list[code.Statement]:
        try:
            return self.loader.block(tuple(register()))
        except Unknown:
            self.report.add("needs-run", Level.DROPPED, "which hook this sets is not known", statement.span)
            return []

    def unset(self, names: list[str], statement: code.Statement) -> list[code.Statement]:
        residue = []
        for name in names:
            if self.loader.hooks.is_variable(name):
                residue += self.loader.block(tuple(self.loader.hooks.assigned(code.Assign(name, ()), statement.span)))
            else:
                self.memory.set(name, None)
                residue.append(code.Statement(code.call("unset", (code.Literal(name),)), statement.span))
        return residue

    def set_options(self, command: str, texts: list[str], span: Span) -> list[code.Statement] | None:
        letters = "".join(text[1:] for text in texts if text.startswith(("-", "+")))
        if command == "shopt" and not set(letters) & set("su"):
            return None
        names = [text.lower().replace("_", "") for text in texts]
        is_local = "localoptions" in names or any(
            "emulate -L" in f.body.source for f in self.loader.reachable(" ".join(self.loader.calls[-1:]))
        )
        is_on = command != "unsetopt" and not texts[0].startswith("+") if texts else True
        is_on &= command != "shopt" or "u" not in letters
        for name in [name for name in names if name[:1] not in "-+"] + [f"-{letter}" for letter in letters]:
            turns_on, option = is_on != name.startswith("no"), name.removeprefix("no")
            if option in _OPTIONS and not (is_local and option.startswith("prompt")):
                (self.options.add if turns_on else self.options.discard)(option)
            if not is_local:
                self.switches.pop(option, None)  # they stay in the order in which they were last set
                self.switches[option] = Switch(turns_on, span)
        return []

    @contextmanager
    def on_this_machine(self) -> Iterator[None]:
        """To find a file, this machine's environment is as good as known."""
        file = str(self.files[-1]) if self.files else ""
        self.memory.here = ChainMap(self.paths, {"0": file, "BASH_SOURCE": file}, self.environment)
        try:
            yield
        finally:
            self.memory.here = None

    def note_path(self, assign: code.Assign) -> None:
        with self.on_this_machine():
            text = self.memory.text(assign.value or ())
        self.paths[assign.name] = text or ""

    def path(self, word: code.Word) -> str | None:
        with self.on_this_machine():
            text = self.memory.text(word)
        return os.path.join(Path.home(), text) if text else None

    def known_fields(self, words: Words) -> list[str] | None:
        with suppress(Unknown):
            return self.memory.fields(words)
        return None

    def expanded(self, words: Words, here: bool) -> list[str]:
        """The items of a loop. With `here`, they are files on this machine. Raises `Unknown`."""
        if not here:
            return self.memory.fields(words)
        items: list[str] = []
        for word in (choice for whole in words for choice in braces.expanded(whole, self.memory.budget)):
            if re.search(r"[*/]", code.sketch(word)) and (path := self.path(word)):
                path = re.sub(r"\([N.]+\)$", "", path)
                items += sorted(glob.glob(path)) if "*" in path else [path]
            else:
                items += self.memory.fields((word,))
        return items

    def eval(self, arguments: Words, statement: code.Statement) -> list[code.Statement]:
        texts = [self.memory.text(word) for word in arguments]
        if None not in texts:
            script = " ".join(filter(None, texts))
            self.loader.count(PARSER_STEPS + len(script) / 20, statement.span)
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
        self.needs_run("what this `eval` does is not known", statement.span)
        return []

    def source(self, word: code.Word, span: Span) -> list[code.Statement]:
        name = self.path(word)
        if framework := frameworks.entered(name or code.sketch(word), self, span):
            return framework
        if not name or not os.path.isfile(name):
            self.needs_run(f"{name} is not there" if name else "which file this reads is not known", span)
            return []
        try:
            source = read_source(Path(name), self.report)
        except InputError as error:
            self.needs_run(str(error), span)
            return []
        return self.file(source, span)

    def file(self, source: Source, span: Span | None = None) -> list[code.Statement]:
        path = Path(source.name).resolve()
        if path in self.files and span:
            if self.loader.doubt:  # the files guard against loading each other
                return []
            chain = " → ".join(file.name for file in (*self.files[self.files.index(path) :], path))
            raise InputError(f"{span.source.name}:{span.line}: these files source each other without end: {chain}")
        if original := stored.original_in(source.text):
            self.own_output = original
            return []
        if git_script := frameworks.git_prompt_script(source.text):
            return self.loader.block(git_script)
        self.loader.count(PARSER_STEPS + len(source.text) / 20, Span(source, 0, 0))
        self.files.append(path)
        residue = self.loader.whole(read_file(source, self.loader.dialect))
        self.files.pop()
        return residue


def _while_indented(lines: list[str]) -> Iterator[str]:
    for line in lines:
        if line[:1].strip():
            return
        yield line
