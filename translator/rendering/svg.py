"""Saves pictures of prompts as SVG, in which text stays text."""

from __future__ import annotations

import re
from collections.abc import Sequence
from html import escape
from itertools import groupby

from translator.output.writing import sealed
from translator.shells.picture import Picture
from translator.shells.terminal import Cell

_WIDTH, _HEIGHT, _MARGIN = 9, 20, 16
_PAPER, _INK, _CAPTION = "1d1f21", "d8dadc", "8a9199"
_PALETTE = (
    "3b3f45 e06c75 8fc46e e5c07b 61afef c678dd 56b6c2 c8ccd4 6b7280 ff7b86 a9e08a ffd68a 82c4ff de9bf5 74d7e3 ffffff"
).split()
_LINES = {"underline": "underline", "struck": "line-through", "overline": "overline"}
_BLINK = '<animate attributeName="opacity" values="1;0" dur="1s" calcMode="discrete" repeatCount="indefinite"/>'
_NOT_XML = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def svg(panels: Sequence[Sequence[tuple[str, Picture]]]) -> str:
    """Each inner sequence is a row of pictures, each under its caption."""
    cells = (
        max((len(row) for line in panels for caption, picture in line for row in (*picture.rows, caption)), default=0)
        + 3
    )
    shapes, top = [], _MARGIN
    for line in panels:
        for index, (caption, picture) in enumerate(line):
            left = _MARGIN + index * cells * _WIDTH
            shapes.append(f'<text x="{left}" y="{top + 14}" fill="#{_CAPTION}" font-size="12">{_text(caption)}</text>')
            for number, row in enumerate(picture.rows, start=1):
                shapes += _row(row, left, top + number * _HEIGHT)
        top += (max(len(picture.rows) for _, picture in line) + 1) * _HEIGHT + 8
    width, height = 2 * _MARGIN + max(map(len, panels), default=1) * cells * _WIDTH, top + _MARGIN - 8
    text = "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}"'
            ' font-family="Menlo, Consolas, \'DejaVu Sans Mono\', monospace" font-size="15" xml:space="preserve">',
            f'<rect width="100%" height="100%" rx="8" fill="#{_PAPER}"/>',
            *shapes,
            "</svg>\n",
        ]
    )
    return sealed(text, "<!-- {} -->")


def _text(text: str) -> str:
    return escape(_NOT_XML.sub("\ufffd", text))


def _colour(name: str, default: str) -> str:
    return _PALETTE[int(name)] if 0 < len(name) < 3 else name or default


def _row(row: tuple[Cell, ...], left: int, top: int) -> list[str]:
    # A wide character's second cell takes its looks, and a run of wide ones is set apart so that it is spaced evenly.
    wide = [not cell.text or (index + 1 < len(row) and not row[index + 1].text) for index, cell in enumerate(row)]
    looks = [(row[index - (not cell.text)]._replace(text=""), wide[index]) for index, cell in enumerate(row)]
    shapes = []
    for (look, _), run in groupby(range(len(row)), looks.__getitem__):
        columns = list(run)
        x, width, text = (
            left + columns[0] * _WIDTH,
            len(columns) * _WIDTH,
            "".join(row[column].text for column in columns),
        )
        ink, paper = _colour(look.foreground, _INK), _colour(look.background, _PAPER)
        ink, paper = (paper, ink) if look.reverse else (ink, paper)
        if paper != _PAPER:
            shapes.append(f'<rect x="{x}" y="{top}" width="{width}" height="{_HEIGHT}" fill="#{paper}"/>')
        lines = " ".join(line for name, line in _LINES.items() if getattr(look, name))
        if (text.strip() or lines) and not look.concealed:
            inside = _text(text) + _BLINK if look.blink else _text(text)
            style = _attributes(look, lines)
            shapes.append(f'<text x="{x}" y="{top + 15}" textLength="{width}" fill="#{ink}"{style}>{inside}</text>')
    return shapes


def _attributes(look: Cell, lines: str) -> str:
    rules = []
    if look.underline_style:
        rules.append(f"text-decoration-style:{look.underline_style.replace('curly', 'wavy')}")
    if look.underline_colour:
        rules.append(f"text-decoration-color:#{_colour(look.underline_colour, '')}")
    attributes = {
        "font-weight": look.bold and "bold",
        "font-style": look.italic and "italic",
        "fill-opacity": look.dim and "0.55",
        "text-decoration": lines,
        "style": ";".join(rules),
    }
    return "".join(f' {name}="{value}"' for name, value in attributes.items() if value)
