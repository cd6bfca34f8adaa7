"""What reading an rc file tells about its variables and functions, on any path through it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from itertools import islice, product
from pathlib import Path
from typing import NamedTuple

import dialects
from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.call_graph import CallGraph
from dialects.code.analysis.calls import reaches_output
from dialects.code.analysis.editing import assigns_of, find, is_pipe
from dialects.code.analysis.value_flow import PRINTERS
from dialects.code.builtins import Manner, Print, builtin
from dialects.code.evaluating import terminfo
from dialects.code.evaluating.backslashes import unescape
from dialects.code.evaluating.constants import constant_text
from dialects.code.reading.scripts import read_file
from dialects.reporting.diagnostics import Report, Source, Span
from translator.checking.sites import Site, word_sites
from translator.migration.loading.memory import Memory
from translator.migration.loading.rc_file import load
from translator.migration.setups import Setup

ANY_SEQUENCE = "\x1b[0m"
_FRAMEWORK = re.compile("|".join(("oh-my-", "starship", *dialects.vocabulary().frameworks)), re.I)
_NOT_THE_USERS = re.compile(rf"{_FRAMEWORK.pattern}|/activate$|^/(etc|usr|opt)/", re.I)
_MOST_TEXTS = 8
_DEEPEST = 5


class Placed(NamedTuple):
    """A statement, the function that it stands in, and what is printed to show it."""

    statement: code.Statement
    function: str
    unit: Span


class CheckedFile:
    def __init__(self, source: Source, dialect: str) -> None:
        self.dialect, self.spelling = dialect, dialects.checks(dialect)
        self.loaded = load(Setup(source, dialect), Report())
        self.functions, self.memory = self.loaded.functions, Memory(dialect, self.loaded.values)
        self.prompts, self.graph = self.loaded.profile.variables, CallGraph(self.functions)
        read = (node.span.source for node in find(self.loaded.residue, code.Statement, effects.outside_words))
        own = (file for file in dict.fromkeys(read) if _is_users_file(file))
        self.files = {file: read_file(file, dialect) for file in dict.fromkeys((source, *own))}
        self.statements = [placed for block in self.files.values() for placed in _placed(block, "", None)]
        self.assignments: dict[str, list[tuple[code.Assign, Placed]]] = {}
        for placed in self.statements:
            for assign in assigns_of(placed.statement.command):
                self.assignments.setdefault(assign.name, []).append((assign, placed))
        hooks = (*(hook for _, hook in self.loaded.active_hooks()), *self._registered())
        self.each_prompt = {function.name for function in self.graph.reachable(hooks)}
        self.set_by_hooks = self.graph.effects(hooks).writes
        self.sites: dict[Span, list[Site]] = {}
        self._texts: dict[tuple[str, str], list[str]] = {}

    def _registered(self) -> Iterator[code.Statement]:
        """Frameworks register hooks through functions of their own."""
        for statement, _, _ in self.statements:
            match command := statement.command:
                case code.Simple(words=(_, hook)) if (code.command_name(command) or "").endswith("prompt_command"):
                    yield code.Statement(code.Simple((hook,)))

    @cached_property
    def _nodes(self) -> list[code.Code]:
        return list(code.walk(tuple(self.files.values())))

    @cached_property
    def _strings(self) -> str:
        return "\0".join(node.text for node in self._nodes if isinstance(node, code.Literal))

    @cached_property
    def mentions(self) -> Counter[str]:
        """How often each name is defined, or stands in some text."""
        defined = (node.name for node in self._nodes if isinstance(node, (code.Assign, code.Function)))
        return Counter([*defined, *re.findall(r"[\w-]+", self._strings)])

    @cached_property
    def uses(self) -> Counter[str]:
        """How often each variable is read, by code or by the text of a prompt."""
        read = (name for node in self._nodes for name in effects.reads(node))
        return Counter([*read, *re.findall(r"\$\{?(\w+)", self._strings)])

    @cached_property
    def has_own_root_sign(self) -> bool:
        asks = self.uses["UID"] or self.uses["EUID"] or (self.mentions["id"] and self.mentions["-u"])
        return bool(asks and re.search(r"# ?(\0|\Z)", self._strings))

    @property
    def unread(self) -> list[Span]:
        """The statements whose effect is not known."""
        broken = (placed.statement.span for placed in self.statements if _is_unreadable(placed))
        return list(dict.fromkeys((*(span for _, span in self.loaded.doubts.unknown), *broken)))

    @property
    def turns_substitution_on(self) -> bool:
        if "promptsubst" in self.loaded.state.options or "prompt_opts" in self.assignments:
            return True
        not_loaded = (command_text(p.statement.command) for p in self.statements if p.function or _is_unreadable(p))
        return any(re.match(self.spelling.option_sign, text) for text in not_loaded)

    @property
    def has_framework(self) -> bool:
        words = tuple(
            p.statement.command.words for p in self.statements if isinstance(p.statement.command, code.Simple)
        )
        return any(_FRAMEWORK.search(part.text) for part in find(words, code.Literal))

    def locals_of(self, function: str) -> set[str]:
        return {name for version in self.functions.get(function, ()) for name in effects.local_names(version)}

    def runs_once(self, function: str) -> bool:
        """Whether it is the top of the file, or a function that is only called there."""
        if not function:
            return True
        is_called = any(code.command_name(p.statement.command) == function and not p.function for p in self.statements)
        return is_called and function not in self.each_prompt and self.mentions[function] == 2

    def words(self, span: Span, placed: Placed) -> list[Site]:
        if span not in self.sites:
            self.sites[span] = word_sites(span, placed.unit, placed.function, self.dialect)
        return self.sites[span]

    def site(self, assign: code.Assign, placed: Placed) -> Site | None:
        span = assign.span
        if not assign.value or assign.subscript:
            return None
        if span.source.text[span.start - 1] != "=":  # behind some commands, the name is part of the word
            span = span._replace(start=span.start + span.text.find("=") + 1)
        return next(iter(self.words(span, placed)), None)

    def givers(self, part: code.Part | None, function: str) -> list[tuple[code.Assign, Placed]]:
        """The assignments whose value a plain `$name` in `function` may have."""
        if not isinstance(part, code.Parameter) or part != code.Parameter(part.name):
            return []
        found = [] if part.name in self.prompts else self.assignments.get(part.name, [])
        if part.name in self.locals_of(function):
            return [giver for giver in found if giver[1].function == function and giver[0].value is not None]
        return [g for g in found if part.name not in self.locals_of(g[1].function) and g[0].value is not None]

    def values(self, part: code.Part | None, function: str) -> list[Site]:
        return [site for giver in self.givers(part, function) if (site := self.site(*giver))]

    def texts(self, part: code.Part, function: str, depth: int = 0) -> list[str]:
        """Some of the texts that `part` may give, with a NUL for each stretch that is not known."""
        if isinstance(part, code.Literal):
            return [part.text]
        if depth > _DEEPEST:
            return ["\0"]
        if isinstance(part, code.Output):
            return [self.printed(part.script.statements, function, depth + 1).rstrip("\n")]
        if isinstance(part, code.Parameter) and (givers := self.givers(part, function)):
            if (key := (part.name, function)) not in self._texts:
                self._texts[key] = ["\0"]  # for a variable that is made of itself
                found = (self.word_texts(a.value or (), placed.function, depth + 1) for a, placed in givers)
                self._texts[key] = list(dict.fromkeys(text for texts in found for text in texts))[:_MOST_TEXTS]
            return self._texts[key]
        names = {node.name for node in find(part, code.Parameter)}
        is_steady = not names & self.prompts.keys() and all(
            len(others) < 2 and not any(placed.function for _, placed in others)
            for others in (self.assignments.get(name, []) for name in names)
        )
        text = self.memory.text((part,)) if is_steady else None
        if text is None and (usual := dialects.semantics(self.dialect).usual_tables):
            text = constant_text((part,), self.dialect, usual)
            is_colour = isinstance(part, code.Parameter) and part.subscripts and part.name in self.spelling.colours
            text = ANY_SEQUENCE if text is None and is_colour else text
        return ["\0" if text is None else text]

    def word_texts(self, word: code.Word, function: str, depth: int = 0) -> list[str]:
        choices = product(*(self.texts(part, function, depth) for part in code.flattened(word)))
        return ["".join(texts)[:2000] for texts in islice(choices, _MOST_TEXTS)]

    def printed(self, statements: code.Block, function: str, depth: int) -> str:
        """What a lone command prints, as far as the command itself tells."""
        command = statements[0].command if len(statements) == 1 else None
        if not isinstance(command, code.Simple) or depth > _DEEPEST:
            return "\0"
        name, arguments = effects.arguments_of(command)
        if name and name in self.functions:
            return self.printed(self.functions[name][-1].body.statements, name, depth + 1)
        options, words = effects.split_options(arguments)
        texts = [self.word_texts(word, function, depth)[0] for word in words]
        if name == "tput" and texts and texts[0] not in ("cols", "lines", "colors"):
            return terminfo.tput(texts) or ANY_SEQUENCE
        if name not in PRINTERS or not texts or "P" in options:
            return "\0"
        text = re.sub("%[-\\d]*[sdb]", "\0", texts[0]).replace("%%", "%") if name == "printf" else " ".join(texts)
        if not self.reads_escapes(command):
            return text
        return "\0".join(unescape(stretch, echo=name == "echo") for stretch in text.split("\0"))

    def reads_escapes(self, command: code.Simple) -> bool:
        """For `echo`, `print` or `printf`."""
        name, arguments = effects.arguments_of(command)
        manners = dialects.semantics(self.dialect).builtins.manners.get(name or "", Manner.PLAIN)
        meaning = builtin(name or "", manners, arguments).meaning
        return not isinstance(meaning, Print) or bool(meaning.backslashes)

    def printers(self, tree: object) -> Iterator[Placed]:
        """The commands whose output is that of the functions which `tree` calls."""
        names = dict.fromkeys(function.name for function in self.graph.reachable(tree))
        for name in names:
            shown = {s.span for f in self.functions[name] for s in reaching_output(f.body.statements)}
            yield from (placed for placed in self.statements if placed.statement.span in shown)


def _placed(tree: object, function: str, unit: Span | None) -> Iterator[Placed]:
    for node in find(tree, code.Statement, lambda node: not isinstance(node, (code.Function, code.Part))):
        yield Placed(node, function, unit or node.span)
        if isinstance(node.command, code.Function):
            yield from _placed(node.command.body, node.command.name or function, unit or node.span)


def reaching_output(statements: code.Block) -> Iterator[code.Statement]:
    """The commands whose output is that of the statements, and goes through no pipe."""
    found = find(statements, code.Statement, lambda node: reaches_output(node) and not is_pipe(node))
    return (each for each in found if isinstance(each.command, code.Simple) and reaches_output(each))


def _is_unreadable(placed: Placed) -> bool:
    return isinstance(placed.statement.command, code.Unreadable)


def command_text(command: code.Command) -> str:
    if isinstance(command, code.Simple):
        return " ".join(map(code.sketch, command.words))
    return command.source if isinstance(command, code.Unreadable) else ""


def _is_users_file(file: Source) -> bool:
    return bool(file.text) and not file.line and not _NOT_THE_USERS.search(file.name) and Path(file.name).is_file()
