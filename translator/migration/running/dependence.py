"""Works out which of the things that a start-up file sets depend on where it runs, and on what there.

A thing is a variable, `name()` for a function, or what `usage_of` calls a family of styles or named folders.
"""

from __future__ import annotations

import os
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.analysis import effects, flow
from dialects.code.analysis.editing import assigns_of
from dialects.code.evaluating import terminfo
from translator.migration.loading.environment import IDENTITY, PREDICTABLE, SESSION
from translator.migration.running.retracing import Retracer

Causes = frozenset[str]
NONE: Causes = frozenset()
State = Mapping[str, Causes]  # of each thing that has been set
UNREAD = "a statement that cannot be read"
_FILES = "the files here"
_SET_IN_TEXT = re.compile(r"([\w:.-]+)(?:\[.*?\])? *(?:\+?=|\(\))")
_FILE_TEST = re.compile(r"-[a-hkprstuwxGLNOS]|-[no]t|-ef")
_FILTERS = ("awk", "cut", "grep", "head", "sed", "sort", "tail", "wc")
_ASKING = ("command", "type", "whence", "which", "functions", "hash")
_CHANGING_ESCAPE = re.compile(r"%-?\d*[nmMyl#~/dcC(DTt*@wW]|\\[uhHlwW$dDtTA@]")


def identity(causes: Causes) -> Causes:
    return frozenset(filter(IDENTITY.fullmatch, causes))


def is_whole(assign: code.Assign) -> bool:
    """Whether nothing of the old value is left."""
    return not (assign.append or assign.subscript) and (assign.value is not None or assign.items is not None)


class Dependence(flow.Forward[State]):
    def __init__(self, retracer: Retracer, residue: code.Block) -> None:
        super().__init__()
        self.retracer, self.canonical = retracer, retracer.memory.canonical
        self.causes: State = {}  # at the step that is being looked at, and then at the end
        self.times_set = Counter[str]()
        self.ever_open: set[str] = set()
        self.frozen: list[tuple[code.Statement, Causes, Causes]] = []  # not followed; what it and its conditions ask
        self.prompts = {role.value for role in retracer.memory.profile.variables.values()}
        self._around = NONE  # of the conditions on which this step runs
        self._guards = NONE  # of those on which a file or function may have been left by now
        self.causes = self.function(residue, {})[1] or {}

    def join(self, one: State, other: State) -> State:
        return {name: one.get(name, NONE) | other.get(name, NONE) for name in one.keys() | other.keys()}

    def outcome(self, command: code.Command) -> None:
        return None

    def statement(self, statement: code.Statement, state: State) -> flow.Walked[State]:
        command, self.causes, outer = statement.command, state, self._around
        self._around |= self.of((statement.redirects, flow.condition_of(command)))
        if id(command) in self.retracer.unfollowed:
            self._unfollowed(self.retracer.unfollowed[id(command)][1])
        elif flow.jump_of(command):
            self._guards |= self._around
        elif isinstance(command, code.Simple) and any(map(self.retracer.hooks.is_variable, self.writes(command))):
            self.frozen.append((statement, self.of(command, own=False), self._around))
        walked, self._around = super().statement(statement, self.causes), outer
        return walked

    def _unfollowed(self, statement: code.Statement) -> None:
        if not isinstance(statement.command, code.Unreadable):
            self.frozen.append((statement, self.of(statement, own=False), self._around))
            return
        text = self.retracer.commands.whole_text(statement)  # it has no tree
        for name in _SET_IN_TEXT.findall(text):
            self._set(name, self.of(code.Unreadable("", text)) | {UNREAD}, whole=False)

    def transfer(self, step: object, state: State) -> State:
        self.causes = state
        if isinstance(step, code.Function):
            self._set(f"{step.name}()", NONE, whole=True)
        for assign in assigns_of(step):
            self._effects((assign.value, assign.items))
            if assign.value is not None or assign.items is not None:
                self._set(assign.name, self.of(assign), is_whole(assign))
        if isinstance(step, code.Declare):
            self._effects(replace(step, assigns=()))
        elif not assigns_of(step):
            self._effects(step)
        return self.causes

    def anonymous(self, function: code.Function, state: State) -> tuple[code.Function, State]:
        guards, own = self._guards, dict.fromkeys(effects.local_names(function), NONE)
        own["@"] = self.of(function.arguments)
        end, self._guards = super().anonymous(function, {**state, **own})[1] or state, guards
        lasting = {name: causes for name, causes in end.items() if name not in own}
        return function, lasting | {name: state[name] for name in own if name in state}

    def _effects(self, tree: object) -> None:
        if names := self.writes(tree):
            causes = self.of(tree)
            for name in names:
                self._set(name, causes, whole=False)

    def _set(self, name: str, causes: Causes, whole: bool) -> None:
        name = self.canonical(name)
        # Only prompts and hooks depend on every early return, or `[[ $TERM = dumb ]] && return` would taint all.
        is_shown = name in self.prompts or name.startswith(self.retracer.hooks.flag_stem)
        causes |= self._around | (self._guards if is_shown else identity(self._guards))
        self.causes = {**self.causes, name: causes if whole else causes | self.causes.get(name, NONE)}
        self.times_set[name] += 1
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
                yield from self._asked_by_command(node, seen)

    def _variable(self, name: str) -> Causes:
        name = "@" if name.isdigit() or name in "*#" else name
        if name in self.causes:
            return self.causes[name] | ({name} if SESSION.fullmatch(name) else NONE)
        own_tables = ("functions", *self.retracer.memory.evaluator.semantics.module_tables)
        is_inner = name in own_tables or not name.isidentifier() or self.retracer.hooks.is_variable(name)
        return NONE if is_inner or name in self.retracer.known_at_start else frozenset([name])

    def _asked_by_command(self, command: code.Simple, seen: set[str]) -> Iterator[str]:
        name, arguments = effects.program_of(command)
        texts = list(map(code.sketch, arguments))
        if name and name in self.retracer.functions:
            yield from self._call(name, seen)
        elif name == "print" and "P" in effects.split_options(arguments)[0]:
            yield from ("USER", "HOST") if any(map(_CHANGING_ESCAPE.search, texts)) else ()
        elif name in _ASKING and "-d" not in texts:
            yield from () if self.retracer.functions.keys() & texts else [_FILES]
        elif name == "tput":
            yield from ["TERM"] if terminfo.tput([text.replace("\0", "1") for text in texts]) is None else ()
        elif name not in PREDICTABLE:
            yield os.path.basename(name or "a command")
        elif _looks_at_file(name, texts):
            yield _FILES

    def _call(self, name: str, seen: set[str]) -> Iterator[str]:
        if f"{name}()" in seen:
            return
        seen.add(f"{name}()")
        yield from self.causes.get(f"{name}()", NONE)
        for function in self.retracer.functions[name]:
            hidden = effects.local_names(function) - seen
            seen |= hidden
            yield from self.of(function.body, self.retracer.is_own_function(name), seen)
            seen -= hidden


def _looks_at_file(name: str | None, arguments: list[str]) -> bool:
    if name in ("[", "test"):
        return any(map(_FILE_TEST.fullmatch, arguments[:2]))
    return name in _FILTERS and any(re.fullmatch(r"[\w\0~.-]*(/[\w\0.-]+)+", last) for last in arguments[-1:])
