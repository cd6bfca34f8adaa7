"""What a piece of code asks of the rest of its file."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.call_graph import ASSIGNED, Effects, add_own_effects, command_effects
from dialects.code.analysis.editing import find, has_output
from dialects.code.analysis.effects import ANYTHING
from dialects.code.analysis.value_flow import Text, ValueFlow, text_of, words_in, words_of

_ASKING = ("type", "whence", "which", "functions")
_STARTS_SUBSTITUTION = re.compile(r"\$[({\[A-Za-z_?#=~^+\0]|`")
_COMPUTED_CALL = re.compile(r"(?:\$\(|`) *([\w:.+-]*)\$\{?\w+\}?([\w:.+-]*)")  # a variable completes its name


@dataclass
class Usage(Effects):
    """Its effects, and what else keeps other code alive. `calls` has the functions that it only asks about too."""

    flow: ValueFlow = field(default_factory=ValueFlow)
    is_indirect: bool = False  # whether it reads variables whose names it computes
    # The computed names of the variables that it reads and of the commands that it runs, and what it gives to `eval`.
    computed: set[tuple[str, Text]] = field(default_factory=set)
    asked: set[str] = field(default_factory=set)  # the commands of which it asks whether they exist
    programs: set[str] = field(default_factory=set)  # the names of commands, those behind `command` too
    files: set[str] = field(default_factory=set)  # the last part of each word that may be a path
    # The commands whose output is captured, whose output reaches the terminal, and whose status is looked at.
    captured: set[str] = field(default_factory=set)
    shown: set[str] = field(default_factory=set)
    tested: set[str] = field(default_factory=set)

    @property
    def words(self) -> set[str]:
        return self.flow.words

    def include(self, other: Usage, hidden: set[str] | frozenset[str] = frozenset()) -> None:
        self.add(other, hidden)
        self.flow.add(other.flow)
        self.is_indirect |= other.is_indirect
        self.computed |= other.computed
        self.asked |= other.asked
        self.programs |= other.programs
        self.files |= other.files
        self.captured |= other.captured
        self.shown |= other.shown
        self.tested |= other.tested

    def size(self) -> int:
        names = (self.words, self.programs, self.files, self.captured, self.shown, self.tested)
        return super().size() + self.is_indirect + len(self.flow.given) + len(self.computed) + sum(map(len, names))

    def computed_names(self, is_complete: bool) -> tuple[set[str], set[str]]:
        """What the computed names of variables and of commands may be. `is_complete` is as for `ValueFlow.possible`."""
        found: dict[str, set[str]] = {"variable": set(), "command": set(), "eval": set()}
        for kind, text in self.computed:
            found[kind] |= self.flow.possible(text, is_complete)
        evaluated = (call for text in found["eval"] for call in command_effects(("eval", text)).calls)
        return {name.partition("[")[0] for name in found["variable"]}, found["command"].union(evaluated)


def usage_of(tree: object, function: str = "") -> Usage:
    usage = Usage()
    for node in code.walk(tree, effects.outside_functions):
        if not isinstance(node, (code.Literal, code.Quoted)):
            add_own_effects(node, usage)
            usage.flow.note(node, function)
            usage.files.update(*map(file_names, words_in(node)))
            _note(node, usage, function)
    usage.flow.note_output(tree, function)
    usage.reads.discard(ANYTHING)  # which ones those may be, `is_indirect` and `computed` tell
    if "?" in usage.reads:  # it may be that of a substitution
        usage.tested |= usage.captured
    return usage


def _note(node: code.Code, usage: Usage, function: str) -> None:
    match node:
        case code.Simple() if node.words:
            _note_command(node, usage, function)
        case code.Output():
            _note_substitution(node.script.statements, usage)
        case code.Redirect(operator="<"):
            usage.files |= file_names(node.target)
        case code.Test():
            usage.files.update(*map(file_names, node.operands))
        case code.Parameter(name="functions"):
            usage.calls.update(code.sketch(subscript.start) for subscript in node.subscripts)
        case code.Parameter() if effects.is_indirect(node):
            usage.is_indirect = True
            usage.computed.add(("variable", text_of((node.inner or code.Parameter(node.name),), function)))
        case code.Declare() if set(node.options) & set("fF"):
            usage.calls.update(assign.name for assign in node.assigns)
            usage.asked.update(assign.name for assign in node.assigns)


def _note_command(command: code.Simple, usage: Usage, function: str) -> None:
    name, arguments = effects.arguments_of(command)
    usage.programs.add((effects.program_of(command)[0] or "").rpartition("/")[2])
    options, asked = effects.split_options(arguments)
    if name is None:
        usage.computed.add(("command", text_of(command.words[-1 - len(arguments)], function)))
    elif name == "eval":
        whole = tuple(part for word in arguments for part in (*word, code.Literal(" ")))
        usage.computed.add(("eval", text_of(whole, function)))
        usage.is_indirect |= bool(re.search(r"\$\{?\0", code.sketch(whole)))
    elif name in _ASKING or (name == "command" and "v" in options):
        usage.asked.update(map(code.sketch, asked))
        usage.calls.update(map(code.sketch, asked))
    elif name == "vcs_info":
        usage.tested.add("+vi-\0")
        usage.programs.add("git")


def _note_substitution(statements: code.Block, usage: Usage) -> None:
    commands = find(statements, code.Simple, effects.in_this_shell)
    calls = {call for c in commands if c.words for call in command_effects(tuple(map(code.sketch, c.words))).calls}
    usage.captured |= calls
    if len(statements) != 1 or not isinstance(statements[0].command, code.Simple):
        usage.tested |= calls


def usage_in_strings(tree: object) -> Usage:
    """All that the substitutions inside the strings of `tree` may use, once a prompt is made of those."""
    return usage_in_texts(value_sketches(tree))


def value_sketches(tree: object) -> list[str]:
    return [code.sketch(word) for node in code.walk(tree) for word in words_in(node)]


def usage_in_texts(texts: list[str]) -> Usage:
    """A string may hold only a piece of a substitution, so it has no tree. It may use any name behind its first `$`."""
    text = "\n".join(text[found.start() :] for text in texts if (found := _STARTS_SUBSTITUTION.search(text)))
    words = {word for word in words_of(text) if word.strip("\0")}
    return Usage(
        reads=set(effects.IDENTIFIER.findall(text.replace("#", " "))),
        writes={name for name in ASSIGNED.findall(text) if name.strip(ANYTHING)},
        calls=words | {f"{head}\0{tail}" for head, tail in _COMPUTED_CALL.findall(text) if head or tail},
        flow=ValueFlow(words=words),
        is_indirect=bool(re.search(r"\$\{(!|\([^)]*P)", text)),
        programs=words,
        files=words,
        captured=words,
        tested=words,
    )


def named_writes(done: Effects, words: set[str]) -> Effects:
    """The variables that code may set. Where it computes a whole name, that is among the `words` which it has."""
    writes = {name for name in done.writes if name.strip(ANYTHING)}
    if done.is_opaque or writes != done.writes:
        writes |= {word for word in words if word.isidentifier() or len(word.strip(ANYTHING)) > 3}
    return Effects(writes=writes)


def runs_unseen_code(tree: object) -> bool:
    """Whether it runs a file or a program's output as code, which may set a variable that it does not name."""
    for node in code.walk(tree):
        name, arguments = effects.arguments_of(node) if isinstance(node, code.Simple) else (None, ())
        if name in ("source", ".") or isinstance(node, code.Unreadable):
            return True
        if name == "eval" and has_output(arguments):
            return True
    return False


def file_names(word: code.Word) -> set[str]:
    name = code.sketch(word).rpartition("/")[2].strip("\0")
    return {name} if re.fullmatch(r"[\w.\0-]*[^\W\d][\w.\0-]*", name) else set()
