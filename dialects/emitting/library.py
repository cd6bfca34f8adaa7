"""Picks the run-time helpers that a piece of generated code uses.

A helper is a paragraph of a file in a `helpers` folder, named by the first `_ptrans_` word of its code.
A line that ends in `# for FEATURE` is kept only where that feature is asked for, and one that ends in
`# for no-FEATURE` only where it is not. The target shell counts as a feature.
"""

import re
from collections.abc import Collection
from functools import cache
from pathlib import Path

import dialects

_NAME = re.compile(r"_ptrans_\w+")
_FEATURE = re.compile(r"^(.*?) +# for (no-)?([a-z-]+)\n", re.M)
_COMMENT = re.compile(r"^ *#.*\n", re.M)


@cache
def helpers(dialect: str) -> dict[str, str]:
    root = Path(__file__).parent.parent
    found = {}
    for file in sorted([*root.glob(f"{dialect}/helpers/*.{dialect}"), *root.glob("emitting/helpers/*.sh")]):
        text = re.sub(r"(?m)^ *# shellcheck .*\n", "", file.read_text(encoding="utf-8"))
        for paragraph in text.split("\n\n"):
            if name := _NAME.search(_COMMENT.sub("", paragraph + "\n")):
                found[name[0]] = paragraph.strip("\n") + "\n"
    return found


def stand_ins(source: str) -> frozenset[str]:
    """The functions that ptrans has its own version of, for code in the dialect `source`."""
    return dialects.stand_ins(source).NAMES


def needed_by(code: str, dialect: str, features: Collection[str]) -> list[str]:
    """The lines of all helpers that `code` uses, directly or not."""

    def optional(line: re.Match[str]) -> str:
        return line[1] + "\n" if (line[3] in (dialect, *features)) != bool(line[2]) else ""

    available, chosen = helpers(dialect), {}
    pending = _NAME.findall(code)
    while pending:
        name = pending.pop()
        if name in available and name not in chosen:
            chosen[name] = _FEATURE.sub(optional, available[name])
            pending += _NAME.findall(_COMMENT.sub("", chosen[name]))
    return "\n".join(chosen[name] for name in available if name in chosen).rstrip("\n").split("\n") if chosen else []


def with_helpers(own: list[list[str]], helpers: list[str], come_first: bool) -> list[list[str]]:
    """The helpers stand behind the code that a reader has come for, unless that needs them while it loads."""
    if not helpers:
        return own
    if come_first:
        return [["# Helpers"], helpers, ["# The prompt"], *own]
    return [*own, ["# Helpers"], helpers]
