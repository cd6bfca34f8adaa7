"""Rewrites the regular expressions of starship's settings, which are Rust's, in the part that all shells share."""

from __future__ import annotations

import re
from typing import NamedTuple

from dialects.code.writing.quoting import Expansion, concatenate

_GROUPS = ("_ptrans_found", "_ptrans_found2", "_ptrans_found3", "_ptrans_found4")
_CLASSES = {r"\d": "0-9", r"\w": "[:alnum:]_", r"\s": "[:space:]"}
_TOKEN = re.compile(r"\\.|\[\^?(?:\\.|\[:\w+:\]|[^\]])+\]|\(\?P?<\w+>|\(\?.|[*+?}]\?|.", re.S)


class Unsupported(ValueError):
    """The argument is the piece that not all shells have."""


class Regex(NamedTuple):
    """`groups` gives the shells' number for each of Rust's numbers and names. The first group is the whole match."""

    pattern: str
    groups: dict[str, int]

    def replacement(self, template: str) -> str:
        """A shell word for `template`, with what `_ptrans_find` has found in place of $1 and $name."""
        pieces: list[str] = []
        for found in re.finditer(r"\$\$|\$\{(\w+)\}|\$(\w+)|.", template, re.S):
            number = self.groups.get(found[1] or found[2] or "")
            if number is not None and number >= len(_GROUPS):
                raise Unsupported(found[0])
            if number is not None:
                pieces.append(Expansion(f"${{{_GROUPS[number]}}}"))
            elif not found.lastindex:
                pieces.append(found[0][0])
        return concatenate(pieces)


def portable(pattern: str) -> Regex:
    """Raises `Unsupported`."""
    pieces, groups, count, captured = [], {"0": 0}, 0, 0
    for token in _TOKEN.findall(pattern):
        if token.startswith("("):
            if token.startswith("(?") and token != "(?:" and not token.endswith(">"):
                raise Unsupported(token)
            count += 1
            if token != "(?:":
                captured += 1
                groups |= {str(captured): count, token.partition("<")[2][:-1] or str(captured): count}
        pieces.append("(" if token.startswith("(") else _piece(token))
    try:
        re.compile(re.sub(r"\[:\w+:\]", "a", "".join(pieces)))
    except (re.error, OverflowError):
        raise Unsupported(pattern) from None
    return Regex(f"({''.join(pieces)})", groups)


def _piece(token: str) -> str:
    if token.lower() in _CLASSES:
        return f"[{'^' if token.isupper() else ''}{_CLASSES[token.lower()]}]"
    if token.startswith("[") and len(token) > 1:
        inside = re.sub(r"\\[dws./_]", lambda found: _CLASSES.get(found[0], found[0][1]), token[1:-1])
        token = "[" + inside.replace(r"\-", "") + ("-]" if r"\-" in inside else "]")
        if "\\" not in token:
            return token
    elif len(token) == 1 or re.fullmatch(r"\\[][\\.*+?(){}|^$]", token):
        return token
    elif re.fullmatch(r"\\[^\w<>]", token):
        return token[1]
    raise Unsupported(token)
