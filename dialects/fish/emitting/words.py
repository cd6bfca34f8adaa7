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


def arguments(pieces: Iterable[str]) -> list[str]:
    """Words that are the pieces, once they are joined with nothing between."""
    words: list[str] = []
    for alone, run in groupby(filter(None, pieces), lambda piece: isinstance(piece, (Line, Sequence))):
        texts = list(run)
        words += (
            [unquoted(each) if isinstance(each, Line) else word([each]) for each in texts] if alone else [word(texts)]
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
    writing = _Word()
    for index, run in enumerate(runs):
        if index % 2:
            writing.add_bare("".join(_NAMED.get(char) or _in_bytes(char) for char in run[0]))
        elif run:
            writing.add(run)
    return writing.finished()


def _in_quotes(text: str) -> str:
    """The text as it stands between double quotes."""
    return re.sub(r'["$\\]', r"\\\g<0>", text)


def _runs_on(expansion: str, text: str) -> bool:
    """Whether fish would take the start of `text` for more of a variable's name, or for an index."""
    return text.startswith("[") or bool(re.search(r"\$\w+\Z", expansion) and re.match(r"\w", text))


def _in_bytes(char: str) -> str:
    return "".join(f"\\x{byte:02x}" for byte in char.encode(errors="surrogateescape"))


class _Word:
    """The syntax check of fish 3.6 loses track of the quotes behind a `$(…)` in double quotes.

    It takes the next character for an opening quote, and checks variables as if there had been none. So from there on
    a word has no single quotes, and once a quote has followed, nothing that only one of the two readings accepts.
    """

    def __init__(self) -> None:
        self.text, self.last = "", ""  # `last` is the expansion with which it ends
        self.is_open = self.has_command = self.is_misread = False

    def finished(self) -> str:
        self.add_bare("")
        return self.text or "''"

    def add(self, run: list[str]) -> None:
        text, is_text = "".join(run), not any(isinstance(piece, Expansion) for piece in run)
        if is_text and _BARE.fullmatch(text):
            self.add_bare(text)
        elif is_text and not self.has_command:
            self.add_bare("'" + re.sub(r"'|\\(?=['\\]|\Z)", r"\\\g<0>", text) + "'")
        elif all(isinstance(piece, Single) for piece in run) and not self.has_command:
            self.add_bare("".join(map(unquoted, run)))
        else:
            for piece in run:
                if isinstance(piece, Expansion):
                    self._add_quoted(piece)
                else:
                    self._add_text(piece)

    def add_bare(self, code: str) -> None:
        self.text += f'"{code}' if self.is_open else code
        self.is_open, self.last, self.is_misread = False, "", self.has_command

    def _add_text(self, text: str) -> None:
        if self.last and (_runs_on(self.last, text) or (self.last.endswith(")") and text[0] in '"$\\')):
            self.add_bare("")
        for index, part in enumerate(re.split(r"([()'#])", text)):
            if index % 2 and self.is_misread:
                self.add_bare(f"\\{part}")
            elif part:
                self._add_quoted(_in_quotes(part))

    def _add_quoted(self, code: str) -> None:
        if self.last.endswith(")") and re.match(r'(?s)\$\(.*("|\$\()', code):
            self.add_bare("")
        self.text += code if self.is_open else f'"{code}'
        self.is_open, self.last = True, code if isinstance(code, Expansion) else ""
        self.has_command |= "$(" in self.last
