"""Shows pictures of prompts on a terminal."""

from itertools import groupby

from dialects.ir import Attribute
from dialects.styles import colour_code, sgr
from translator.picture import Cell

Row = tuple[Cell, ...]


def _codes(cell: Cell) -> list[str]:
    looks = [
        code
        for code, is_on in (("1", cell.bold), ("3", cell.italic), ("4", cell.underline), ("7", cell.reverse))
        if is_on
    ]
    layers = ((Attribute.FOREGROUND, cell.foreground), (Attribute.BACKGROUND, cell.background))
    return looks + [colour_code(layer, "#" * (len(colour) == 6) + colour) or "" for layer, colour in layers if colour]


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
