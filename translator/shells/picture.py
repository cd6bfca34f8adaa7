"""What a terminal shows after it has been sent some output."""

from __future__ import annotations

from itertools import zip_longest
from typing import NamedTuple

from translator.rendering.scenes import ROWS
from translator.shells.terminal import Cell, Terminal


class Picture(NamedTuple):
    """`window` names what else is shown outside the cells, such as the cursor's shape."""

    rows: tuple[tuple[Cell, ...], ...]
    cursor: tuple[int, int]
    title: str
    window: tuple[str, ...] = ()

    def lines(self) -> list[str]:
        return ["".join(cell.text for cell in row) for row in self.rows]

    def first_difference(self, other: Picture) -> tuple[int, int] | None:
        """The row and column of the first cell that differs, or of the cursor if only it or the window does."""
        for row, (ours, theirs) in enumerate(zip_longest(self.rows, other.rows, fillvalue=())):
            for column, (one, two) in enumerate(zip_longest(ours, theirs, fillvalue=Cell())):
                if one != two:
                    return row, column
        return None if self[1:] == other[1:] else min(self.cursor, other.cursor)

    def with_plain(self, typed: str) -> Picture:
        """With no style on these characters."""
        rows = (tuple(Cell(cell.text) if cell.text in set(typed) else cell for cell in row) for row in self.rows)
        return self._replace(rows=tuple(rows))

    def with_usual_cursor(self) -> Picture:
        return self._replace(window=tuple(each for each in self.window if not each.startswith("cursor shape")))

    def without_digits(self) -> Picture:
        zeros = str.maketrans("123456789", "0" * 9)
        rows = tuple(tuple(cell._replace(text=cell.text.translate(zeros)) for cell in row) for row in self.rows)
        return Picture(
            rows, self.cursor, self.title.translate(zeros), tuple(text.translate(zeros) for text in self.window)
        )


def picture_of_text(text: str, columns: int) -> Picture:
    """Of text that has not been through a terminal's driver."""
    return picture_of(text.replace("\n", "\r\n").encode(errors="surrogateescape"), columns)


def picture_of(output: bytes, columns: int) -> Picture:
    screen = Terminal(columns, ROWS)
    screen.feed(output.decode(errors="replace"))
    rows = []
    for y in range(max(screen.cursor.y, *screen.buffer.keys(), 0) + 1):
        row = [screen.cell(y, x) for x in range(columns)] if screen.buffer[y] else []
        # zsh clears behind the cursor in whatever background is on, and bash does not clear at all.
        while row and (row[-1] == Cell() or (y >= screen.cursor.y and row[-1].text == " ")):
            row.pop()
        rows.append(tuple(row))
    while len(rows) > screen.cursor.y + 1 and not rows[-1]:
        rows.pop()
    window = [f"{name} {value}" for name, value in sorted(screen.window.items()) if value]
    if screen.icon_name not in ("", screen.title):
        window.append(f"tab title {screen.icon_name}")
    if screen.cursor.hidden:
        window.append("cursor hidden")
    return Picture(tuple(rows), (screen.cursor.y, screen.cursor.x), screen.title, tuple(window))
