"""What a terminal shows after it has been sent some output."""

from __future__ import annotations

from itertools import zip_longest
from typing import NamedTuple

import pyte
from pyte.graphics import FG_BG_256

from dialects.cells import char_width
from dialects.styles import COLOUR_NAMES
from translator.scenes import ROWS

_PYTE_NAMES = [prefix + name.replace("yellow", "brown") for prefix in ("", "bright") for name in COLOUR_NAMES]
# One number for each of the 16 colours, however it was asked for. pyte misspells one of them.
_BASIC = {name: str(index) for names in (_PYTE_NAMES, FG_BG_256[:16]) for index, name in enumerate(names)}
_BASIC |= {"bfightmagenta": "13", "default": ""}


class Cell(NamedTuple):
    """A colour is empty, a number below 16, or six hex digits. The second cell of a wide character has no text."""

    text: str = " "
    foreground: str = ""
    background: str = ""
    bold: bool = False
    italic: bool = False
    underline: bool = False
    reverse: bool = False


class Picture(NamedTuple):
    rows: tuple[tuple[Cell, ...], ...]
    cursor: tuple[int, int]
    title: str

    def lines(self) -> list[str]:
        return ["".join(cell.text for cell in row) for row in self.rows]

    def first_difference(self, other: Picture) -> tuple[int, int] | None:
        """The row and column of the first cell that differs, or of the cursor if only it or the title does."""
        for row, (ours, theirs) in enumerate(zip_longest(self.rows, other.rows, fillvalue=())):
            for column, (one, two) in enumerate(zip_longest(ours, theirs, fillvalue=Cell())):
                if one != two:
                    return row, column
        return None if self[1:] == other[1:] else min(self.cursor, other.cursor)

    def without_digits(self) -> Picture:
        zeros = str.maketrans("123456789", "0" * 9)
        rows = tuple(tuple(cell._replace(text=cell.text.translate(zeros)) for cell in row) for row in self.rows)
        return Picture(rows, self.cursor, self.title.translate(zeros))


class _Screen(pyte.Screen):
    """pyte's screen, mended where it parts from real terminals."""

    def draw(self, data: str) -> None:
        for char in data:
            if char_width(char) == 2 and self.cursor.x == self.columns - 1:
                super().draw(" ")  # a wide character is not split at the margin
            super().draw(char)

    def erase_in_line(self, how: int = 0, private: bool = False) -> None:
        attributes, self.cursor.attrs = self.cursor.attrs, self.default_char._replace(bg=self.cursor.attrs.bg)
        super().erase_in_line(how)
        self.cursor.attrs = attributes


def _cell(char: pyte.screens.Char) -> Cell:
    background = _BASIC.get(char.bg, char.bg)
    if not char.data or (char.data == " " and not (char.reverse or char.underscore)):
        return Cell(char.data, background=background * bool(char.data))
    return Cell(
        char.data, _BASIC.get(char.fg, char.fg), background, char.bold, char.italics, char.underscore, char.reverse
    )


def picture_of(output: bytes, columns: int) -> Picture:
    screen = _Screen(columns, ROWS)
    stream = pyte.ByteStream(screen)
    for piece in output.replace(b"\x1b[s", b"\x1b7").replace(b"\x1b[u", b"\x1b8").splitlines(keepends=True):
        try:
            stream.feed(piece)
        except (TypeError, ValueError, IndexError):  # pyte chokes on malformed sequences, which terminals skip
            stream = pyte.ByteStream(screen)
    rows = []
    for y in range(max(screen.cursor.y, *screen.buffer.keys(), 0) + 1):
        row = [_cell(screen.buffer[y][x]) for x in range(columns)] if screen.buffer[y] else []
        # zsh clears behind the cursor in whatever background is on, and bash does not clear at all.
        while row and (row[-1] == Cell() or (y >= screen.cursor.y and row[-1].text == " ")):
            row.pop()
        rows.append(tuple(row))
    while len(rows) > screen.cursor.y + 1 and not rows[-1]:
        rows.pop()
    return Picture(tuple(rows), (screen.cursor.y, screen.cursor.x), screen.title)
