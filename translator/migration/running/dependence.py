"""Works out which of the things that a start-up file sets depend on where it runs, and on what there.

A thing is a variable, `name()` for a function, or what `usage_of` calls a family of styles or named folders.
"""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.evaluating import terminfo
from translator.migration.loading.environment import IDENTITY, PREDICTABLE, SESSION
from translator.migration.loading.loader import paths_through
from translator.migration.running.retracing import Retracer

Causes = frozenset[str]
NONE: Causes = frozenset()
UNREAD = "a statement that cannot be read"
_FILES = "the files here"
_FILE_TEST = re.compile(r"-[a-hkprstuwxGLNOS]|-[no]t|-ef")
_FILTERS = ("awk", "cut", "grep", "head", "sed", "sort", "tail", "wc")
_ASKING = ("command", "type", "whence", "which", "functions", "hash")
_CHANGING_ESCAPE = re.compile(r"%-?\d*[nmMyl#~/dcC(DTt*@wW]|\\[uhHlwW$dDtTA@]")


def identity(causes: Causes) -> Causes:
    return frozenset(filter(IDENTITY.fullmatch, causes))


def assigned_in(text: str) -> frozenset[str]:
    """The variables and functions that code may set, going by its text."""
    return frozenset(re.findall(r"([\w:.-]+)(?:\[.*?\])? *(?:\+?=|\(\))", text))


def is_whole(assign: code.Assign) -> bool:
    """Whether nothing of the old value is left."""
    return not (assign.append or assign.subscript) and (assign.value is not None or assign.items is not None)


def head_of(command: code.Command) -> tuple[object, tuple[code.Block, ...]] | None:
    """What decides whether the blocks of a compound command run, and those blocks."""
    match command:
        case code.If():
            return command.condition, (command.yes, command.no)
        case code.Chain(operator="&&" | "||"):
            return command.left, ((command.right,), ())
        case code.Case():
            return (command.word, *(arm.patterns for arm in command.arms)), paths_through(command)
        case code.ForEach():
            return code.ForEach(command.name, command.words, ()), (command.body * 2, ())
        case code.ForCounting():
            return replace(command, body=()), (command.body * 2, ())
        case code.While():
            return command.condition, (command.body * 2, ())
    return None


class Dependence:
    def __init__(self, retracer: Retracer, residue: code.Block) -> None:
        self.retracer, self.canonical = retracer, retracer.memory.canonical
        self.causes: dict[str, Causes] = {}  # of each thing that has been set
        self.times_set: dict[str, int] = {}
        self.ever_open: set[str] = set()
        self.frozen: list[tuple[code.Statement, Causes, Causes]] = []  # not followed; what it and its conditions ask
        self.prompts = {role.value for role in retracer.memory.profile.variables.values()}
        self._guards = NONE  # of the conditions on which a file or function may have been left by now
        self._block(residue, NONE)

    def _block(self, statements: code.Block, around: Causes) -> None:
        for statement in statements:
            self._statement(statement, around)

    def _statement(self, statement: code.Statement, around: Causes) -> None:
        command = statement.command
        around |= self.of(statement.redirects)
        if id(command) in self.retracer.unfollowed:
            original = self.retracer.unfollowed[id(command)][1]
            if isinstance(original.command, code.Unreadable):
                text = self.retracer.commands.whole_text(original)
                for name in assigned_in(text):
                    self._set(name, around | {UNREAD} | self.of(code.Unreadable("", text)), whole=False)
            else:
                self.frozen.append((original, self.of(original, own=False), around))
        elif isinstance(command, code.Function) and not command.name:
            self._call(command, around)
        elif isinstance(command, code.Function):
            self._set(f"{command.name}()", around | identity(self._guards), whole=True)
        elif isinstance(command, code.Group) and not command.subshell:
            self._block(command.body, around)
        elif parts := head_of(command):
            self._ways(*parts, around)
        elif code.command_name(command) in ("return", "break", "continue"):
            self._guards |= around
        elif isinstance(command, code.Declare) or (isinstance(command, code.Simple) and not command.words):
            for assign in command.assigns:
                self._effects((assign.value, assign.items), around)
                if assign.value is not None or assign.items is not None:
                    self._set(assign.name, around | self.of(assign), is_whole(assign))
            if isinstance(command, code.Declare):
                self._effects(replace(command, assigns=()), around)
        else:
            self._effects(command, around)
            if any(map(self.retracer.hooks.is_variable, self.writes(command))):
                self.frozen.append((statement, self.of(command, own=False), around))

    def _call(self, function: code.Function, around: Causes) -> None:
        guards, hidden = self._guards, {*effects.local_names(function), "@"}
        before = {name: self.causes[name] for name in hidden if name in self.causes}
        self.causes |= dict.fromkeys(hidden, NONE) | {"@": self.of(function.arguments)}
        self._block(function.body.statements, around)
        self.causes = {name: causes for name, causes in self.causes.items() if name not in hidden} | before
        self._guards = guards

    def _ways(self, head: object, blocks: tuple[code.Block, ...], around: Causes) -> None:
        self._effects(head, around)
        around |= self.of(head)
        before, ends = self.causes, []
        for block in blocks:
            self.causes = dict(before)
            self._block(block, around)
            ends.append(self.causes)
        self.causes = dict(before)
        for name in {name for end in ends for name, causes in end.items() if before.get(name) is not causes}:
            self.causes[name] = NONE.union(*(end.get(name, NONE) for end in ends))

    def _effects(self, tree: object, around: Causes) -> None:
        if names := self.writes(tree):
            causes = around | self.of(tree)
            for name in names:
                self._set(name, causes, whole=False)

    def _set(self, name: str, causes: Causes, whole: bool) -> None:
        name = self.canonical(name)
        # A file that a dumb terminal leaves early is no reason to give up its table of colours.
        is_shown = name in self.prompts or name.startswith(self.retracer.hooks.flag_stem)
        causes |= self._guards if is_shown else identity(self._guards)
        self.causes[name] = causes if whole else causes | self.causes.get(name, NONE)
        self.times_set[name] = self.times_set.get(name, 0) + 1
        self.ever_open.update([name] if causes else [])

    def writes(self, tree: object) -> set[str]:
        """The things that code sets in the shell itself, through the functions that it calls too."""
        return set(map(self.canonical, self.retracer.call_graph.writes(tree)))

    def of(self, tree: object, own: bool = True, seen: set[str] | None = None) -> Causes:
        """What code asks of its surroundings. For a framework's code, only who and where the user is counts."""
        seen = set() if seen is None else seen
        nodes = code.walk(tree, effects.outside_functions)
        causes = frozenset(cause for node in nodes for cause in self._asked(node, seen))
        return causes if own else identity(causes)

    def _asked(self, node: code.Code, seen: set[str]) -> Iterator[str]:
        for name in map(self.canonical, effects.reads(node)):
            # The environment holds no arrays, and a word in a subscript is most often a key.
            is_table = isinstance(node, code.Parameter) and node.subscripts and name.islower() and name != "commands"
            is_key = isinstance(node, code.Subscript) and not SESSION.fullmatch(name)
            if name not in seen and (name in self.causes or not (is_table or is_key)):
                yield from self._variable(name)
        match node:
            case code.Test() if _FILE_TEST.fullmatch(node.operator):
                yield _FILES
            case code.Redirect(operator="<"):
                yield _FILES
            case code.Unreadable():
                yield from filter(IDENTITY.fullmatch, re.findall(r"\w+", node.source))
            case code.Parameter() if node.flag("%") or node.operator == "@P":
                text = "".join(map(code.sketch, node.operands))
                if node.name or _CHANGING_ESCAPE.search(text):
                    yield from ("USER", "HOST")
            case code.Simple() if node.words:
                yield from self._command(node, seen)

    def _variable(self, name: str) -> Causes:
        name = "@" if name.isdigit() or name in "*#" else name
        if name in self.causes:
            return self.causes[name] | ({name} if SESSION.fullmatch(name) else NONE)
        own_tables = ("functions", *self.retracer.memory.evaluator.semantics.module_tables)
        is_inner = name in own_tables or not name.isidentifier() or self.retracer.hooks.is_variable(name)
        return NONE if is_inner or name in self.retracer.known_at_start else frozenset([name])

    def _command(self, command: code.Simple, seen: set[str]) -> Iterator[str]:
        name, arguments = effects.program_of(command)
        texts = list(map(code.sketch, arguments))
        if name in self.retracer.functions:
            if f"{name}()" not in seen:
                seen.add(f"{name}()")
                yield from self.causes.get(f"{name}()", NONE)
                for function in self.retracer.functions[name]:
                    hidden = effects.local_names(function) - seen
                    seen |= hidden
                    yield from self.of(function.body, self.retracer.is_own_function(name), seen)
                    seen -= hidden
        elif name in ("[", "test"):
            if any(map(_FILE_TEST.fullmatch, texts[:2])):
                yield _FILES
        elif name == "print" and "P" in effects.split_options(arguments)[0]:
            if any(map(_CHANGING_ESCAPE.search, texts)):
                yield from ("USER", "HOST")
        elif name in _ASKING and "-d" not in texts:
            if not self.retracer.functions.keys() & texts:
                yield _FILES
        elif name == "tput":
            if terminfo.tput([text.replace("\0", "1") for text in texts]) is None:
                yield "TERM"
        elif name not in PREDICTABLE:
            yield os.path.basename(name or "a command")
        elif name in _FILTERS and texts and re.fullmatch(r"[\w\0~.-]*(/[\w\0.-]+)+", texts[-1]):
            yield _FILES
