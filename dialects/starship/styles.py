"""What a style string means, with the colours of a palette."""

from __future__ import annotations

import re
from collections.abc import Mapping

from dialects.prompt.ir import Attribute
from dialects.prompt.styles import indexed
from dialects.segments.nodes import Look, Previous
from dialects.starship.grammar import ATTRIBUTES, parse_style

_NAMES = ("black", "red", "green", "yellow", "blue", "purple", "cyan", "white")
_INDEXES = {name: index for index, name in enumerate((*_NAMES, *(f"bright-{name}" for name in _NAMES)))}


class NoStyle(ValueError):
    """One word that is no colour for text, `none` included, cancels the whole style. It is the argument."""


def look_of(style: str, palette: Mapping[str, str], *, by_number: bool = False) -> Look:
    """With `by_number`, a bright colour is written as 38;5;N, which can be turned into a background."""
    attributes: set[str] = set()
    colours: dict[bool, str | Previous] = {False: "", True: ""}
    for word in parse_style(style):
        if word.kind == "attribute":
            attributes.add(ATTRIBUTES[word.text])
        elif word.kind == "previous colour":
            colours[word.is_background] = Previous.FOREGROUND if word.text == "prev_fg" else Previous.BACKGROUND
        else:
            layer = Attribute.BACKGROUND if word.is_background else Attribute.FOREGROUND
            code = _code(word.text, layer, by_number, palette)
            if not word.is_background and (not code or word.text == "none"):
                raise NoStyle(word.text)
            if not isinstance(colours[word.is_background], Previous):
                colours[word.is_background] = code
    return Look(tuple(sorted(attributes)), colours[False], colours[True], " ".join(style.split()))


def _code(colour: str, layer: Attribute, by_number: bool, palette: Mapping[str, str]) -> str:
    extended = "38" if layer is Attribute.FOREGROUND else "48"
    if colour.startswith("#"):
        is_valid = re.fullmatch("#[0-9a-fA-F]{6}", colour)
        return ";".join(map(str, (extended, 2, *bytes.fromhex(colour[1:])))) if is_valid else ""
    if re.fullmatch(r"\+?0*[0-9]{1,3}", colour) and int(colour) < 256:
        return f"{extended};5;{int(colour)}"
    if colour in palette:
        return _code(palette[colour], layer, by_number, {})
    if (index := _INDEXES.get(colour.lower())) is None:
        return ""
    return f"{extended};5;{index}" if by_number and index > 7 else indexed(layer, index)
