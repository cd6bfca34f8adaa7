"""A terminal: pyte's, with what it lacks added, and mended where it parts from real ones."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

import pyte
from pyte.charsets import LAT1_MAP
from pyte.graphics import FG_BG_256

from dialects.prompt.cells import char_width

# The sequences that pyte drops or misreads.
_SEQUENCE = re.compile(
    r"\x1b\[(?P<style>[\d;:]*)m|\x1b\[(?P<shape>\d*) q|\x1b\[(?P<repeat>\d{0,4})b"
    r"|\x1b\](?P<command>[^\a\x1b]*)(?:\a|\x1b\\)"
    r"|\x1b[P^_X][^\x1b]*(?:\x1b[^\\][^\x1b]*)*\x1b\\|\x1b\[[<=>?][\d;]*[mnu]"
)
_SWITCHES = {
    1: "bold", 2: "dim", 3: "italic", 5: "blink", 6: "blink", 7: "reverse", 8: "concealed",
    9: "struck", 53: "overline",
}  # fmt: skip
_ENDS = {
    22: ("bold", "dim"), 23: ("italic",), 24: ("underline", "underline_style"), 25: ("blink",), 27: ("reverse",),
    28: ("concealed",), 29: ("struck",), 39: ("foreground",), 49: ("background",), 55: ("overline",),
    59: ("underline_colour",),
}  # fmt: skip
_LAYERS = {38: "foreground", 48: "background", 58: "underline_colour"}
UNDERLINE_STYLES = {2: "double", 3: "curly", 4: "dotted", 5: "dashed"}
_CURSOR_SHAPES = [f"{pace} {shape}" for shape in ("block", "underline", "bar") for pace in ("blinking", "steady")]
_WINDOW_COLOURS = {"10": "text colour", "11": "window colour", "12": "cursor colour"}


class Cell(NamedTuple):
    """A colour is empty, a number below 16, or six hex digits. The second cell of a wide character has no text."""

    text: str = " "
    foreground: str = ""
    background: str = ""
    bold: bool = False
    italic: bool = False
    underline: bool = False
    reverse: bool = False
    dim: bool = False
    blink: bool = False
    concealed: bool = False
    struck: bool = False
    overline: bool = False
    underline_style: str = ""
    underline_colour: str = ""
    link: str = ""


class Terminal(pyte.Screen):
    """pyte has no room for most of a cell's looks, so each of its cells holds a whole `Cell` as its foreground."""

    def __init__(self, columns: int, rows: int) -> None:
        super().__init__(columns, rows)
        self.g1_charset = LAT1_MAP
        self.last = ""
        self.window: dict[str, str] = {}  # what is shown outside the cells, but for the title

    def feed(self, text: str) -> None:
        stream, at = self._stream(), 0
        text = text.replace("\x1b[s", "\x1b7").replace("\x1b[u", "\x1b8")
        for found in (*_SEQUENCE.finditer(text), None):
            for piece in text[at : found.start() if found else None].splitlines(keepends=True):
                try:
                    stream.feed(piece)
                except (TypeError, ValueError, IndexError):  # pyte chokes on malformed sequences, which terminals skip
                    stream = self._stream()
            if found:
                self._obey(found)
                at = found.end()

    def cell(self, row: int, column: int) -> Cell:
        """Without the looks that cannot be seen there."""
        char = self.buffer[row][column]
        cell = _looks(char)._replace(text=char.data)
        if not cell.text:
            return Cell("")
        if cell.text == " " and not (cell.reverse or cell.underline or cell.struck or cell.overline):
            return Cell(background=cell.background)
        return cell if cell.underline else cell._replace(underline_colour="")

    def draw(self, data: str) -> None:
        for char in data:
            if char_width(char) == 2 and self.cursor.x == self.columns - 1:
                pen = self._pen(Cell())  # a wide character is not split at the margin, and the cell stays unpainted
                super().draw(" ")
                self._pen(pen)
            super().draw(char)
            self.last = char

    def erase_in_line(self, how: int = 0, private: bool = False) -> None:
        pen = self._pen(Cell(background=_looks(self.cursor.attrs).background))
        super().erase_in_line(how)
        self._pen(pen)

    def erase_in_display(self, how: int = 0, *args: Any, **kwargs: Any) -> None:
        pen = self._pen(Cell(background=_looks(self.cursor.attrs).background))
        super().erase_in_display(how)
        self._pen(pen)

    def select_graphic_rendition(self, *attrs: int, **kwargs: Any) -> None:
        """Only a malformed one gets here."""

    def _pen(self, looks: Cell) -> Cell:
        """Returns the looks that were on before."""
        before = _looks(self.cursor.attrs)
        self.cursor.attrs = self.default_char._replace(fg=looks)  # type: ignore[arg-type]
        return before

    def _stream(self) -> pyte.Stream:
        stream = pyte.Stream(self)
        stream.use_utf8 = False  # the text is decoded already, and this lets it switch to line drawing
        return stream

    def _obey(self, sequence: re.Match[str]) -> None:
        if sequence["style"] is not None:
            self._pen(_styled(_looks(self.cursor.attrs), sequence["style"]))
        elif sequence["shape"] is not None:
            self.window["cursor shape"] = dict(zip("123456", _CURSOR_SHAPES, strict=True)).get(sequence["shape"], "")
        elif sequence["repeat"] is not None:
            self.draw(self.last * int(sequence["repeat"] or 1))
        elif sequence["command"] is not None:
            number, _, value = sequence["command"].partition(";")
            if number in ("0", "2"):
                self.title = value
            if number in ("0", "1"):
                self.icon_name = value
            if number == "8":
                self._pen(_looks(self.cursor.attrs)._replace(link=value.partition(";")[2]))
            name = _WINDOW_COLOURS.get(number[-2:] if len(number) == 3 and number[0] == "1" else number)
            if name and value != "?":  # that only asks for the colour
                self.window[name] = value


def _looks(char: pyte.screens.Char) -> Cell:
    held: object = char.fg
    return held if isinstance(held, Cell) else Cell()


def _styled(looks: Cell, parameters: str) -> Cell:
    """After an SGR sequence. A colour's parts may be joined by semicolons or by colons."""
    groups = [[int(part[:9] or 0) for part in group.split(":")] for group in parameters.split(";")]
    while groups:
        number, *parts = groups.pop(0)
        change: dict[str, Any] = {}
        if number in _LAYERS:
            if not parts and groups:
                count = {5: 2, 2: 4}.get(groups[0][0], 1)
                parts, groups = [group[0] for group in groups[:count]], groups[count:]
            change = {_LAYERS[number]: colour} if (colour := _colour(parts)) else {}
        elif number in (4, 21):
            kind = 2 if number == 21 else parts[0] if parts else 1
            change = {"underline": kind != 0, "underline_style": UNDERLINE_STYLES.get(kind, "")}
        elif number in _SWITCHES:
            change = {_SWITCHES[number]: True}
        elif number in _ENDS:
            change = {name: getattr(Cell(), name) for name in _ENDS[number]}
        elif number // 10 in (3, 4, 9, 10) and number % 10 < 8:
            index = number % 10 + 8 if number >= 90 else number % 10
            change = {"foreground" if number // 10 in (3, 9) else "background": str(index)}
        looks = looks._replace(**change) if number else Cell(link=looks.link)
    return looks


def _colour(parts: list[int]) -> str:
    """Only the first 16 follow the user's colour scheme, so 196 is not 9 even where both are red."""
    if len(parts) == 2 and parts[0] == 5 and parts[1] < 256:
        return str(parts[1]) if parts[1] < 16 else FG_BG_256[parts[1]]
    if len(parts) >= 4 and parts[0] == 2 and max(levels := parts[2:5] if len(parts) > 4 else parts[1:]) < 256:
        return bytes(levels).hex()
    return ""
