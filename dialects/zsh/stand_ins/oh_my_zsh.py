"""Supplies the helpers that oh-my-zsh themes call."""

from __future__ import annotations

import re
from pathlib import Path

from dialects.code import nodes as code
from dialects.standing_in.rc_code import RcCode
from dialects.standing_in.specialising import flag, stand_ins_in, supplied

_FILE = Path(__file__).with_suffix(".zsh")
NAMES = re.findall(r"(?m)^(?!_ptrans_)(\w+)\(\)", _FILE.read_text(encoding="utf-8"))
# What oh-my-zsh sets before it loads a theme.
DEFAULTS = {
    "ZSH_THEME_GIT_PROMPT_PREFIX": "git:(",
    "ZSH_THEME_GIT_PROMPT_SUFFIX": ")",
    "ZSH_THEME_GIT_PROMPT_DIRTY": "*",
    "ZSH_THEME_RUBY_PROMPT_PREFIX": "(",
    "ZSH_THEME_RUBY_PROMPT_SUFFIX": ")",
}
# Only where oh-my-zsh is loaded do these names tell whose function is meant.
_COMMON_NAMES = ("current_branch", "title")
_SETTING = re.compile(r"ZSH_THEME_|DISABLE_|GIT_STATUS_")


def called(program: RcCode) -> list[str]:
    is_loaded = any(map(program.may_set, DEFAULTS))
    return [name for name in NAMES if (is_loaded or name not in _COMMON_NAMES) and program.lacks(name)]


def with_helpers(program: RcCode) -> RcCode:
    names = called(program)
    if not names:
        return program
    available = stand_ins_in(_FILE, program.dialect)
    reads_backslashes = _may_hold_backslash(program)
    facts = {"_ptrans_calls_parse_git_dirty": flag(reads_backslashes or "parse_git_dirty" in program.functions)}
    if not reads_backslashes:
        available = {name: code.rewrite(statement, _as_it_is) for name, statement in available.items()}
    return program.with_stand_ins(supplied(program, available, names, facts, _SETTING.match))


def _may_hold_backslash(program: RcCode) -> bool:
    """Whether it matters that the originals print their settings with `echo`."""
    assigns = (node for node in program.nodes("ZSH_THEME_") if isinstance(node, code.Assign))
    parts = (part for assign in assigns if _SETTING.match(assign.name) for part in code.flattened(assign.value or ()))
    own = (
        node
        for node in code.walk(tuple(program.functions.get("parse_git_dirty", ())))
        if isinstance(node, code.Literal)
    )
    return any("\\" in (program.constant((part,)) or "") for part in (*parts, *own))


def _as_it_is(node: code.Code) -> code.Code:
    if isinstance(node, code.Simple) and code.command_name(node) == "echo":
        return code.call("print", (code.Literal("-r", False),), (code.Literal("--", False),), *node.words[1:])
    return node
