"""Colours and attributes, as a terminal is told of them and as a prompt remembers them.

A `Style` is remembered. Ending bold resets the terminal and then sets all that is remembered again;
starting bold, and ending underline or standout, set it again without the reset. What a raw sequence set
is not remembered. This is zsh 5.9's behaviour.
"""

import re
from collections.abc import Mapping

from dialects.prompt.ir import Attribute, Style

COLOUR_NAMES = ("black", "red", "green", "yellow", "blue", "magenta", "cyan", "white")
COLOURS = (Attribute.FOREGROUND, Attribute.BACKGROUND)
ON = {Attribute.BOLD: "1", Attribute.STANDOUT: "7", Attribute.UNDERLINE: "4"}
OFF = dict(zip(Attribute, ("0", "27", "24", "39", "49"), strict=True))

ENDS = OFF | {Attribute.BOLD: "22"}  # each ends its own attribute, and no other
UNKNOWN = "\x1b[?m"  # stands for a sequence that may set or end anything

Memory = Mapping[Attribute, str]


def sgr(*codes: str) -> str:
    return f"\x1b[{';'.join(codes)}m"


def indexed(attribute: Attribute, index: int) -> str:
    base = 30 if attribute is Attribute.FOREGROUND else 40
    if index < 16:
        return str(base + index if index < 8 else base + 52 + index)
    return f"{base + 8};5;{index}"


def colour_code(attribute: Attribute, name: str) -> str | None:
    """The SGR parameters for a colour's name, start of a name, number or #hex. None if it is no colour."""
    if digits := re.match(r"#([0-9a-fA-F]+)", name):
        full = "".join(2 * digit for digit in digits[1]) if len(digits[1]) == 3 else digits[1]
        if len(full) != 6:
            return None
        return ";".join(map(str, (38 if attribute is Attribute.FOREGROUND else 48, 2, *bytes.fromhex(full))))
    if letters := re.match(r"[A-Za-z]+", name):
        for index, known in enumerate(COLOUR_NAMES):
            if known.startswith(letters[0]):
                return indexed(attribute, index)
        return "" if "default".startswith(letters[0]) else None
    figure = re.match(r"[ \t]*([-+]?)0*([0-9]{1,9})", name)
    index = int(figure[1] + figure[2]) if figure else 0
    return indexed(attribute, index) if 0 <= index < 256 else None


def colour_name(code: str) -> str:
    """The inverse of `colour_code`."""
    if is_rgb(code):
        return "#" + bytes(map(int, code.split(";")[2:])).hex()
    index = _index(code)
    return COLOUR_NAMES[index] if index < 8 else str(index)


def _index(code: str) -> int:
    """The inverse of `indexed`."""
    number = int(code.rpartition(";")[2])
    if ";" in code:
        return number
    return number % 10 + (8 if number >= 90 else 0)


def sets_again(style: Style) -> bool:
    return style.attribute is Attribute.BOLD or not (style.code or style.attribute in COLOURS)


def sequence(style: Style, memory: Memory) -> str:
    """What the terminal is sent for `style`, given what was remembered before it."""
    again = [code for other in Attribute if other is not style.attribute and (code := memory.get(other))]
    return sgr(style.code or OFF[style.attribute], *(again if sets_again(style) else ()))


def is_rgb(code: str) -> bool:
    return code[1:4] == "8;2"


def remembered(style: Style, memory: Memory) -> str:
    """The code that sets `style` again. A numbered colour that replaces a hex one is kept as RGB: 2 as #000002."""
    if not style.code or is_rgb(style.code) or not is_rgb(memory.get(style.attribute, "")):
        return style.code
    return f"{memory[style.attribute][:4]};0;0;{_index(style.code)}"


def read_sgr(parameters: str) -> list[tuple[Attribute | None, str]] | None:
    """The changes that an SGR sequence makes, with no attribute for a reset. None if one has no `Style`."""
    if not re.fullmatch(r"\d{0,4}(;\d{0,4})*", parameters):
        return None
    numbers = [int(part or 0) for part in parameters.split(";")]
    changes: list[tuple[Attribute | None, str]] = []
    while numbers:
        first = numbers.pop(0)
        layer = Attribute.FOREGROUND if first // 10 in (3, 9) else Attribute.BACKGROUND
        if first in (38, 48):
            length = {5: 2, 2: 4}.get(numbers[0] if numbers else 0, 0)
            colour, numbers = numbers[:length], numbers[length:]
            # Terminals may brighten bold 31 but not bold 38;5;1, so those two are not the same.
            if not length or len(colour) < length or max(colour) > 255 or (length == 2 and colour[1] < 8):
                return None
            changes.append((layer, ";".join(map(str, (first, *colour)))))
        elif first // 10 in (3, 4, 9, 10) and first % 10 < 8:
            changes.append((layer, str(first)))
        elif str(first) in _SIMPLE:
            changes.append(_SIMPLE[str(first)])
        else:
            return None
    return changes


_SIMPLE: dict[str, tuple[Attribute | None, str]] = {
    **{code: (attribute, code) for attribute, code in ON.items()},
    **{code: (attribute, "") for attribute, code in OFF.items()},
    "0": (None, ""),
    "22": (Attribute.BOLD, ""),
}
