"""A text with edits that keep its lines, and the way back from a place in it to the source."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable
from itertools import accumulate
from typing import NamedTuple


class Edit(NamedTuple):
    """`text` takes the place of a stretch of the source. `skeleton` is as long, and is what the parser sees of it."""

    start: int
    end: int
    text: str
    skeleton: str


class Edited:
    def __init__(self, source: str, edits: Iterable[Edit] = ()) -> None:
        texts, skeletons, at, length = [], [], 0, 0
        self._starts, self._moves = [0], [(0, 0, 0)]  # for each edit that moves what follows: its end, and the source's
        for edit in sorted(edits, key=lambda edit: (edit.start, edit.end > edit.start)):
            texts += [source[at : edit.start], edit.text]
            skeletons += [texts[-2], edit.skeleton]
            start = length + edit.start - at
            at, length = edit.end, start + len(edit.text)
            if len(edit.text) != edit.end - edit.start:
                self._starts.append(start)
                self._moves.append((length, edit.start, edit.end))
        self.text, self.skeleton = "".join([*texts, source[at:]]), "".join([*skeletons, source[at:]])
        self.source, self.is_ascii = source, self.skeleton.isascii()
        self._lines = [0, *accumulate(len(line) + 1 for line in self.text.split("\n"))]

    def line(self, number: int) -> str:
        return self.text[self.offset(number, 0) : self.offset(number, len(self.text))]

    def offset(self, line: int, column: int) -> int:
        """Lines count from 1, and columns from 0."""
        line = min(line, len(self._lines) - 1)
        return min(self._lines[line - 1] + column, self._lines[line] - 1)

    def in_source(self, offset: int) -> int:
        end, source_start, source_end = self._moves[bisect_right(self._starts, offset) - 1]
        return source_start if offset < end else source_end + offset - end
