"""What `tput` prints on an xterm with 256 colours."""

from dialects.prompt.ir import Attribute
from dialects.prompt.styles import indexed, sgr

TERMINFO = {
    "sgr0": "\x1b(B\x1b[m", "bold": sgr("1"), "dim": sgr("2"), "sitm": sgr("3"), "ritm": sgr("23"),
    "smul": sgr("4"), "rmul": sgr("24"), "blink": sgr("5"), "rev": sgr("7"), "smso": sgr("7"), "rmso": sgr("27"),
    "invis": sgr("8"), "op": sgr("39", "49"), "sc": "\x1b7", "rc": "\x1b8", "el": "\x1b[K", "el1": "\x1b[1K",
    "ed": "\x1b[J", "cuu1": "\x1b[A", "cud1": "\n", "cuf1": "\x1b[C", "cub1": "\b", "cr": "\r", "bel": "\a",
    "smacs": "\x1b(0", "rmacs": "\x1b(B", "civis": "\x1b[?25l", "cnorm": "\x1b[?12l\x1b[?25h", "colors": "256",
    "acsc": "``aaffggiijjkkllmmnnooppqqrrssttuuvvwwxxyyzz{{||}}~~",
}  # fmt: skip


def tput(arguments: list[str]) -> str | None:
    """What `tput` prints for a colour or attribute."""
    match arguments:
        case ["setaf" | "setab" as layer, index] if index.isascii() and index.isdigit() and len(index) < 4:
            return sgr(indexed(Attribute.FOREGROUND if layer == "setaf" else Attribute.BACKGROUND, int(index)))
        case [name] if TERMINFO.get(name, "").startswith("\x1b"):
            return TERMINFO[name]
    return None
