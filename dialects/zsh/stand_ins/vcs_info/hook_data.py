"""Finds what the user's `+vi-` functions share with vcs_info."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.analysis.call_graph import CallGraph
from dialects.code.writing.lines import Lines
from dialects.standing_in.rc_code import RcCode
from dialects.zsh.stand_ins.vcs_info.asking import LOCALS
from dialects.zsh.stand_ins.vcs_info.styles import Styles

_TABLE = "hook_com"
_ENTRY = re.compile(r"hook_com\[([\w-]+)\]")
# The variables of the real vcs_info that a hook can see, with the value that each starts with.
_SCALARS = {
    "vcs": "-init-",
    "rrn": "-all-",
    "usercontext": "${1:-default}",
    "gitdir": "''",
    "gitbase": "''",
    "gitbranch": "''",
}
_EVERY_KEY = {"action", "base", "base-name", "branch", "misc", "revision", "staged", "subdir", "unstaged", "vcs"}
_TABLES = ("user_data", "vcs_comm")
_UNKNOWN = ("backend_misc", "gitaction", "gitmisc", "gitsha1", "gitstaged", "gitunstaged", "maxexports", "msgs")
# Without hooks, these fields need other names than their own.
_OWN_NAMES = {"base-name": "repository", "applied": "patch", "unapplied": "patches_left"}


class HookData:
    """Each entry of `hook_com` becomes a variable of its own, unless a hook computes a key.

    That keeps names from git apart from text for the prompt, and needs no associative array.
    """

    def __init__(self, program: RcCode, styles: Styles) -> None:
        self.script = program.script
        settings = (setting for setting in styles.settings.values() if setting.style == "hooks")
        names = {f"+vi-{code.literal(word)}" for s in settings for choice in s.choices() for word in choice.values}
        hooks = tuple(function for name in sorted(names) for function in program.functions.get(name, ()))
        graph = CallGraph(program.functions)
        bodies = tuple(function.body for function in (*hooks, *graph.reachable(tuple(hook.body for hook in hooks))))
        entries = [(node, key) for node in code.walk(bodies) for key in _keys(node)]
        self.is_table = any(key is None for _, key in entries)
        self.keys = {key for _, key in entries if key} | (_EVERY_KEY if self.is_table else set())
        reads_misc = any(key == "misc" and not isinstance(node, code.Assign) for node, key in entries)
        self.may_show_patches = self.is_table or reads_misc or "misc_orig" in self.keys
        used = graph.direct(bodies)
        self.words = used.reads | used.writes
        self.sets_ret = "ret" in self.words
        self.reads_format = not used.reads.isdisjoint(("1", "2", "@", "*", "argv"))
        self.names = used.reads.intersection(_SCALARS) | self.words.intersection(_TABLES)
        self.unknown_names = used.reads.intersection(_UNKNOWN) - used.writes

    def variable(self, key: str) -> str:
        if self.is_table:
            return f"{_TABLE}[{key}]"
        name = f"{_TABLE}_{key}" if key in self.keys else _OWN_NAMES.get(key, key)
        return name.replace("-", "_")

    def declarations(self, names: list[str]) -> Lines:
        tables = [name for name in (_TABLE, *_TABLES) if name in self.names or (name == _TABLE and self.is_table)]
        values = dict.fromkeys((*names, *(self.variable(key) for key in sorted(self.keys) if not self.is_table)), "''")
        values |= {"ret": "''"} if self.sets_ret else {}
        values |= {name: value for name, value in _SCALARS.items() if name in self.names}
        lines = ["local"]
        for name in (name for name in values if name not in tables):
            if len(lines[-1]) > 60:
                lines.append("local")
            lines[-1] += f" {name}={values[name]}".removesuffix("=''")
        return [*lines, f"local -A {' '.join(tables)}"] if tables else lines

    def apart(self, definition: code.Statement) -> code.Statement:
        """vcs_info, with other names for those of its variables that a hook has a use for."""
        taken = {name: f"_ptrans_{name}" for name in self.words & LOCALS - self.names}

        def renamed(node: code.Code) -> code.Code:
            if isinstance(node, (code.Assign, code.Parameter, code.Variable)) and node.name in taken:
                return replace(node, name=taken[node.name])
            if isinstance(node, code.Simple) and code.command_name(node) == "read":
                name = code.sketch(node.words[-1])
                return replace(node, words=(*node.words[:-1], (code.Literal(taken.get(name, name), False),)))
            if isinstance(node, code.Function):
                return replace(node, body=self.script(node.body.statements))
            return node

        return code.rewrite(definition, renamed) if taken else definition

    def in_place(self, program: RcCode) -> RcCode:
        def change(node: code.Code) -> code.Code:
            match node:
                case code.Parameter(name="hook_com", subscripts=(key, *rest)) if code.sketch(key.start) in self.keys:
                    return replace(node, name=self.variable(code.sketch(key.start)), subscripts=tuple(rest))
                case code.Assign(name="hook_com", subscript=code.Subscript(start=key)) if code.sketch(key) in self.keys:
                    return replace(node, name=self.variable(code.sketch(key)), subscript=None)
                case code.Variable("hook_com", code.Subscript(start=key)) if code.sketch(key) in self.keys:
                    return code.Variable(self.variable(code.sketch(key)))
                case code.Literal():  # in a subscript, or an operand of -eq
                    return replace(node, text=_ENTRY.sub(lambda found: self.variable(found[1]), node.text))
            return node

        return program.rewritten(change, _TABLE) if self.keys and not self.is_table else program


def _keys(node: code.Code) -> Iterator[str | None]:
    """The entries of `hook_com` that a node names. None stands for a computed key, or for the whole table."""
    match node:
        case code.Parameter(name="hook_com"):
            yield _key(node.subscripts[0] if node.subscripts else None)
        case code.Assign(name="hook_com") | code.Variable(name="hook_com"):
            yield _key(node.subscript)
        case code.Literal():
            yield from _ENTRY.findall(node.text)
            if _TABLE in _ENTRY.sub("", node.text):
                yield None


def _key(subscript: code.Subscript | None) -> str | None:
    key = code.literal(subscript.start) if subscript and not subscript.flags else None
    return key if key and re.fullmatch(r"[\w-]+", key) else None
