"""Picks the shell code that a layout's functions need, from `facts` and from the target's own file.

Each paragraph defines one function or variable. A line that ends in `# for NAME` is kept only if `_ptrans_NAME`
is used elsewhere, so a prompt does not pay for a value that it never shows.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from functools import cache
from pathlib import Path

_NAME = re.compile(r"_ptrans_\w+")
_COMMENT = re.compile(r"(?m)^ *#.*\n")
_OPTIONAL = re.compile(r"(?m)^(.*?) +# for (no-)?(\w+)\n")


@cache
def paragraphs_in(file: Path) -> dict[str, str]:
    found = {}
    text = re.sub(r"(?m)^ *# shellcheck .*\n", "", file.read_text(encoding="utf-8"))
    for paragraph in text.split("\n\n"):
        if name := _NAME.search(_COMMENT.sub("", paragraph + "\n")):
            found[name[0]] = paragraph.strip("\n") + "\n"
    return found


@cache
def facts() -> dict[str, str]:
    files = sorted(Path(__file__).with_name("facts").glob("*.sh"))
    return {name: paragraph for file in files for name, paragraph in paragraphs_in(file).items()}


def needed(code: str, available: Mapping[str, str], features: Collection[str]) -> dict[str, str]:
    """The paragraphs that `code` uses, directly or not. `features` count as used names, without their prefix."""
    used = {*_NAME.findall(code), *(f"_ptrans_{feature}" for feature in features)}

    def optional(line: re.Match[str]) -> str:
        return line[1] + "\n" if (f"_ptrans_{line[3]}" in used) != bool(line[2]) else ""

    while True:
        chosen = {name: _OPTIONAL.sub(optional, text) for name, text in available.items() if name in used}
        mentioned = set(_NAME.findall(_COMMENT.sub("", "".join(chosen.values()))))
        if mentioned <= used:
            return chosen
        used |= mentioned
