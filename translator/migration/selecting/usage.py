"""What a piece of code uses and changes."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from functools import cache, lru_cache

from dialects.code import nodes as code
from dialects.code.analysis import effects
from translator.migration.selecting.purposes import program_of

_WRAPPERS = ("builtin", "command", "noglob", "nocorrect", "eval", "time")
_ASKING = ("type", "whence", "which", "functions")


@dataclass
class Usage:
    """In any name, a NUL stands for a part that is computed."""

    reads: set[str] = field(default_factory=set)
    writes: set[str] = field(default_factory=set)
    calls: set[str] = field(default_factory=set)
    asked: set[str] = field(default_factory=set)  # the commands of which it asks whether they exist
    words: set[str] = field(default_factory=set)
    is_indirect: bool = False  # whether it reads variables whose names it computes
    # Where a command's name may come from. A holder is a variable, or @ and a function's name for its arguments.
    called_holders: set[str] = field(default_factory=set)
    contents: set[tuple[str, str]] = field(default_factory=set)  # a holder, and text or $ and another holder
    programs: set[str] = field(default_factory=set)  # the names of commands, those behind `command` too
    files: set[str] = field(default_factory=set)  # the last part of each word that may be a path
    # The commands whose output is captured, whose output reaches the terminal, and whose status is looked at.
    captured: set[str] = field(default_factory=set)
    shown: set[str] = field(default_factory=set)
    tested: set[str] = field(default_factory=set)

    def add(self, other: Usage) -> None:
        self.reads |= other.reads
        self.writes |= other.writes
        self.calls |= other.calls
        self.asked |= other.asked
        self.words |= other.words
        self.is_indirect |= other.is_indirect
        self.called_holders |= other.called_holders
        self.contents |= other.contents
        self.programs |= other.programs
        self.files |= other.files
        self.captured |= other.captured
        self.shown |= other.shown
        self.tested |= other.tested

    def held_commands(self) -> set[str]:
        """The names that may reach a variable which is used as a command."""
        holders, names, size = set(self.called_holders), set[str](), -1
        while size != (size := len(holders)):
            for holder, content in self.contents:
                if holder in holders and content.startswith("$"):
                    holders.add(content[1:])
                elif holder in holders:
                    names.update(re.findall(r"[\w\0:+.-]+", content))
        return {name for name in names if name.strip("\0")}


def usage_of(tree: object, function: str = "") -> Usage:
    usage = Usage()
    for node in code.walk(tree, effects.outside_functions):
        if isinstance(node, (code.Literal, code.Quoted, code.Statement)):
            continue
        usage.reads.update(effects.reads(node))
        usage.writes.update(effects.writes(node))
        match node:
            case code.Simple() if node.words:
                _command(node, usage, function)
                usage.programs.add((program_of(node)[0] or "").rpartition("/")[2])
            case code.Output():
                _substitution(node.script.statements, usage)
            case code.Redirect() if node.operator == "<":
                usage.files |= file_names(node.target)
            case code.Test():
                usage.files.update(*map(file_names, node.operands))
            case code.Parameter():
                usage.is_indirect |= ("!" in node.prefix and not node.subscripts) or bool(node.flag("P"))
                usage.calls.update(code.sketch(s.start) for s in node.subscripts if node.name == "functions")
            case code.Declare() if set(node.options) & set("fF"):
                usage.calls.update(assign.name for assign in node.assigns)
                usage.asked.update(assign.name for assign in node.assigns)
        holder = node.name if isinstance(node, (code.Assign, code.ForEach, code.Parameter)) else ""
        holder = f"@{code.command_name(node)}" if isinstance(node, code.Simple) else holder
        for word in _words_in(node):
            usage.files |= file_names(word)
            usage.contents.update((holder, content) for content in _contents(word, function))
            usage.words.update(re.findall(r"[\w\0]+", code.sketch(word)), re.findall(r"[\w\0:+-]+", code.sketch(word)))
    if "?" in usage.reads:  # it may be that of a substitution
        usage.tested |= usage.captured
    return usage


@lru_cache(maxsize=4096)
def usage_of_sketch(words: tuple[str, ...]) -> Usage:
    """What a command does by itself, apart from the expansions in it."""
    return usage_of(code.Simple(tuple((code.Literal(word),) for word in words)))


def file_names(word: code.Word) -> set[str]:
    name = code.sketch(word).rpartition("/")[2].strip("\0")
    return {name} if re.fullmatch(r"[\w.\0-]*[^\W\d][\w.\0-]*", name) else set()


def _substitution(statements: code.Block, usage: Usage) -> None:
    inner = Usage()
    for node in code.walk(statements, effects.in_this_shell):
        if isinstance(node, code.Simple) and node.words:
            _command(node, inner, "")
    usage.captured |= inner.calls
    if len(statements) != 1 or not isinstance(statements[0].command, code.Simple):
        usage.tested |= inner.calls


def _contents(word: code.Word, function: str) -> list[str]:
    parts = list(code.flattened(word))
    if len(parts) != 1 or not isinstance(parts[0], code.Parameter):
        return [code.sketch(word).lstrip("$")]
    return [f"$@{function}" if parts[0].name.isdigit() or parts[0].name in "@*" else f"${parts[0].name}"]


def _words_in(node: code.Code) -> tuple[code.Word, ...]:
    match node:
        case code.Simple():
            return node.words[1:]
        case code.ForEach():
            return node.words
        case code.Assign():
            return (node.value or (), *(item.value for item in node.items or ()))
        case code.Parameter():
            return node.operands
        case code.Redirect() if node.operator.startswith("<<"):
            return (node.target,)
    return ()


def _command(command: code.Simple, usage: Usage, function: str) -> None:
    names = [code.sketch(word) for word in command.words]
    if names[0] == "eval":
        text = " ".join(names[1:])
        usage.reads.update(re.findall(r"\$\{?[#!]?([\w\0]+)", text))
        usage.writes.update(re.findall(r"([\w\0]+)\+?=", text))
        usage.calls.update(re.findall(r"(?:^|[;&|(]|-- )\s*([\w\0:+-]+)(?![\w\0]*\+?=)", text))
        usage.is_indirect |= "$\0" in text or "${\0" in text
        usage.called_holders.update(
            content[1:] for content in _contents(command.words[-1], function) if names[-1] == "\0"
        )
        return
    while len(names) > 1 and (names[0] in _WRAPPERS or names[0] in _ASKING or names[0].startswith("-")):
        if names[0] == "command" and names[1] != "-v":
            return
        names.pop(0)
    usage.calls.add(names[0])
    if code.command_name(command) in ("command", *_ASKING):
        usage.asked.add(names[0])
    elif names[0] == "\0":
        usage.called_holders.update(content[1:] for content in _contents(command.words[-len(names)], function))
    if names[0] == "vcs_info":
        usage.writes.add("vcs_info_msg_\0_")
        usage.reads.add("zstyle:vcs_info")
        usage.calls.add("+vi-\0")
        usage.tested.add("+vi-\0")
        usage.programs.add("git")
    elif names[0] == "zstyle" and (owner := re.search(r" :(\w+)", " ".join(names))):
        (usage.reads if names[1] in ("-s", "-t", "-T", "-a", "-b") else usage.writes).add(f"zstyle:{owner[1]}")
    elif names[0] == "hash" and "-d" in names:
        usage.writes.add("nameddirs")
    elif names[0] == "__git_ps1" and len(names) > 2:
        usage.writes.add("PS1")


def fits(pattern: str, name: str, words: set[str] | None = None) -> bool:
    """Whether a partly computed name can be `name`. With `words`, each computed part must be one of them."""
    if "\0" not in pattern:
        return pattern == name
    found = _compiled(pattern).fullmatch(name)
    return found is not None and (words is None or all(part in words or part.isdigit() for part in found.groups()))


@cache
def _compiled(pattern: str) -> re.Pattern[str]:
    return re.compile("(.+)".join(map(re.escape, re.split("\0+", pattern))))
