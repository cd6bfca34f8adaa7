"""Quotes text for fish, and joins text and expansions into words."""

from __future__ import annotations

import re
from collections.abc import Iterable
from itertools import groupby

from dialects.code.writing.quoting import CONTROL, Expansion

_BARE = re.compile(r"[\w@+:,./=-][\w@%+:,./=-]*", re.ASCII)
_NAMED = {"\x1b": r"\e", "\n": r"\n", "\r": r"\r", "\a": r"\a", "\t": r"\t", "\b": r"\b"}
_CONTROLS = re.compile(f"({CONTROL.pattern}+)")


class Single(Expansion):
    """An expansion that always yields exactly one value, so that it needs no quotes."""


class Line(Expansion):
    """An expansion that yields one line or none, so that it needs no quotes as an argument of its own to `echo -s`."""


class SingleLine(Single, Line):
    """An expansion that always yields one line."""


class Sequence(str):
    """Text that reads best as an argument of its own: a control sequence."""


class Hole(Expansion):
    """Stands for text that is put in later, between double quotes."""


def arguments(pieces: Iterable[str]) -> list[str]:
    """Words that are the pieces, once they are joined with nothing between."""
    words: list[str] = []
    for alone, run in groupby(filter(None, pieces), lambda piece: isinstance(piece, (Line, Sequence))):
        texts = list(run)
        words += (
            [unquoted(each) if isinstance(each, Line) else quote(each) for each in texts] if alone else [word(texts)]
        )
    return words


def unquoted(expansion: str) -> str:
    return expansion[1:] if expansion.startswith("$(") else expansion


def quote(text: str) -> str:
    return word([text])


def word(pieces: Iterable[str]) -> str:
    """Exactly one argument. An `Expansion` is `$name`, `$name[…]` or `$(…)`, and any other piece is text."""
    runs: list[list[str]] = [[]]
    for piece in pieces:
        for index, part in enumerate([piece] if isinstance(piece, Expansion) else _CONTROLS.split(piece)):
            if index % 2:
                runs += [[part], []]
            elif part:
                runs[-1].append(part)
    written = [_controls(run[0]) if index % 2 else _run(run) for index, run in enumerate(runs)]
    return "".join(written) or "''"


def _controls(text: str) -> str:
    return "".join(
        _NAMED.get(char) or "".join(f"\\x{byte:02x}" for byte in char.encode(errors="surrogateescape")) for char in text
    )


def _run(pieces: list[str]) -> str:
    if not any(isinstance(piece, Expansion) for piece in pieces):
        text = "".join(pieces)
        return text if not text or _BARE.fullmatch(text) else "'" + re.sub(r"['\\]", r"\\\g<0>", text) + "'"
    if all(isinstance(piece, Single) for piece in pieces):
        return "".join(map(unquoted, pieces))
    return f'"{in_quotes(pieces)}"'


def in_quotes(pieces: Iterable[str]) -> str:
    """What stands between double quotes."""
    text, last = "", ""
    for piece in filter(None, pieces):
        if isinstance(piece, Hole):
            text += '""' * bool(last and not isinstance(last, Hole))
        elif not isinstance(piece, Expansion):
            piece = '""' * _runs_on(last, piece) + re.sub(r'["$\\]', r"\\\g<0>", piece)
        text, last = text + piece, piece if isinstance(piece, Expansion) else ""
    return text


def _runs_on(expansion: str, text: str) -> bool:
    """Whether fish would take the start of `text` for more of a variable's name, or for an index."""
    return bool(re.search(r"\$\w+\Z", expansion) and re.match(r"[\w[]", text)) or (
        expansion.endswith((")", "]")) and text.startswith("[")
    )
