"""Shows pictures of prompts on a terminal."""

from itertools import groupby

from dialects.prompt.ir import Attribute
from dialects.prompt.styles import colour_code, sgr
from translator.shells.terminal import UNDERLINE_STYLES, Cell

Row = tuple[Cell, ...]
_CODES = {
    "bold": "1", "dim": "2", "italic": "3", "underline": "4", "blink": "5", "reverse": "7", "concealed": "8",
    "struck": "9", "overline": "53",
}  # fmt: skip


def _codes(cell: Cell) -> list[str]:
    looks = [code for name, code in _CODES.items() if getattr(cell, name)]
    looks += [f"4:{number}" for number, style in UNDERLINE_STYLES.items() if style == cell.underline_style]
    if colour := cell.underline_colour:
        looks.append(f"58:5:{colour}" if len(colour) < 6 else "58:2::" + ":".join(map(str, bytes.fromhex(colour))))
    layers = ((Attribute.FOREGROUND, cell.foreground), (Attribute.BACKGROUND, cell.background))
    for layer, colour in layers:
        if colour:
            looks.append(colour_code(layer, f"#{colour}" if len(colour) == 6 else colour) or "")
    return looks


def ansi(row: Row, coloured: bool) -> str:
    runs = [(codes, "".join(cell.text for cell in cells)) for codes, cells in groupby(row, _codes)]
    return "".join(f"{sgr(*codes)}{text}{sgr('0')}" if codes and coloured else text for codes, text in runs)


def folded(row: Row, width: int) -> list[Row]:
    """The row in pieces of at most `width` cells, without splitting a wide character."""
    pieces: list[Row] = []
    while len(row) > width:
        cut = width - (not row[width].text)
        pieces, row = [*pieces, row[:cut]], row[cut:]
    return [*pieces, row]
