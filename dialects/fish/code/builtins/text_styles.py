"""What the arguments of `set_color` ask for. fish 4 has more options, and reads some of the old ones differently."""

from __future__ import annotations

import getopt
import re
from dataclasses import dataclass, field
from itertools import product

from dialects.prompt.styles import COLOUR_NAMES

TEXT, BACKGROUND, UNDERLINE = "38", "48", "58"
NORMAL = "normal"
NAMES = {name: number for number, name in enumerate(COLOUR_NAMES)} | {"brown": 3, "purple": 5, "grey": 7}
NAMES |= {f"br{name}": number + 8 for name, number in NAMES.items()} | {"brgrey": 8}
_HEX = re.compile(r"#?([0-9a-f]{3}|[0-9a-f]{6})")
_LEVELS = (0, 95, 135, 175, 215, 255)
PALETTE = [*product(_LEVELS, repeat=3), *((grey,) * 3 for grey in range(8, 248, 10))]  # from colour 16 on
_OLD_OPTIONS = {"o": "bold", "d": "dim", "i": "italics", "u": "underline", "r": "reverse", "b": "background"}
_LETTERS = _OLD_OPTIONS | {"s": "strikethrough", "f": "foreground"}
_LAYERS = {"foreground": TEXT, "background": BACKGROUND, "underline-color": UNDERLINE}
# The parameter for each state of a mode. The empty state is that of the bare option.
_MODES = {
    "bold": {"": "1"},
    "dim": {"": "2"},
    "italics": {"": "3", "on": "3", "off": "23"},
    "underline": {
        "": "4", "single": "4", "double": "4:2", "curly": "4:3", "dotted": "4:4", "dashed": "4:5", "off": "24",
    },
    "reverse": {"": "7", "on": "7", "off": "27"},
    "strikethrough": {"": "9", "on": "9", "off": "29"},
}  # fmt: skip


class Refused(Exception):
    """fish prints an error instead."""


@dataclass
class TextStyle:
    resets: bool = False
    modes: list[str] = field(default_factory=list)
    colours: dict[str, str] = field(default_factory=dict)  # by the layer: a name, hex digits or `NORMAL`


def rgb_of(colour: str) -> bytes | None:
    if not (found := _HEX.fullmatch(colour)):
        return None
    return bytes.fromhex("".join(2 * digit for digit in found[1]) if len(found[1]) == 3 else found[1])


def nearest(rgb: bytes) -> int:
    """Of the terminal's 256 colours, but for the first 16."""
    distances = [sum((a - b) ** 2 for a, b in zip(rgb, each, strict=True)) for each in PALETTE]
    return 255 - distances[::-1].index(min(distances))  # of two that are as near, fish takes the later


def text_style(arguments: tuple[str, ...], is_fish_3: bool) -> TextStyle:
    """What fish 3 refuses is read as fish 4 has it."""
    if is_fish_3:
        try:
            return _in_fish_3(arguments)
        except (Refused, getopt.GetoptError):
            pass
    return _in_fish_4(arguments)


def _best(colours: list[str]) -> str:
    colours = [colour.lower() for colour in colours]
    if not all(colour in NAMES or colour == NORMAL or rgb_of(colour) for colour in colours):
        raise Refused
    return min(colours, key=lambda colour: (not rgb_of(colour), colour == NORMAL))


def _in_fish_3(arguments: tuple[str, ...]) -> TextStyle:
    found, words = getopt.gnu_getopt(
        list(arguments), "odiurb:", [*"bold dim italics underline reverse background=".split()]
    )
    options = {_OLD_OPTIONS.get(name[1], name[2:]): value for name, value in found}
    style = TextStyle(modes=[states[""] for mode, states in _MODES.items() if mode in options])
    if words:
        style.colours[TEXT] = _best([NORMAL if word == "reset" else word for word in words])
    if options.get("background", "reset") != "reset":
        style.colours[BACKGROUND] = _best([options["background"]])
    if NORMAL in style.colours.values():  # that comes after the modes, and ends them
        return TextStyle(True, [], {layer: name for layer, name in style.colours.items() if name != NORMAL})
    return style


def _in_fish_4(arguments: tuple[str, ...]) -> TextStyle:
    options, words = _options(list(arguments))
    if words and "foreground" in options:
        raise Refused
    if words[:1] == ["reset"]:
        return TextStyle(resets=True)
    style = TextStyle(resets="reset" in options or NORMAL in map(str.lower, words))
    for mode, states in _MODES.items():
        if not states.keys() >= set(options.get(mode, ())):
            raise Refused
        if mode in options:
            style.modes.append(states[options[mode][-1]])
    options.setdefault("foreground", [word for word in words if word != "reset"])
    for option, layer in _LAYERS.items():
        if options.get(option) and ((colour := _best(options[option])) != NORMAL or not style.resets):
            style.colours[layer] = colour
    return style


def _options(rest: list[str]) -> tuple[dict[str, list[str]], list[str]]:
    """The values of each option, and the other words. getopt knows no values that may be left out."""
    options: dict[str, list[str]] = {}
    words: list[str] = []
    while rest and (argument := rest.pop(0)) != "--":
        if argument.startswith("--"):
            start, _, value = argument[2:].partition("=")
            name = _long_name(start)
        elif argument.startswith("-") and argument[1:2] in _LETTERS:
            name, value = _LETTERS[argument[1]], argument[2:]
            if name in ("bold", "dim") and value:
                value, rest = "", [f"-{value}", *rest]
        else:
            words.append(argument)
            continue
        if name in (*_LAYERS, "theme") and not value and "=" not in argument:
            if not rest:
                raise Refused
            value = rest.pop(0)
        options.setdefault(name, []).append(value)
    return options, words + rest


def _long_name(start: str) -> str:
    fitting = [name for name in (*_MODES, *_LAYERS, "theme", "reset") if name.startswith(start)]
    if start not in fitting and len(fitting) != 1:
        raise Refused
    return start if start in fitting else fitting[0]
