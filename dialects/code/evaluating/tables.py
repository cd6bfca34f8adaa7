"""The colour and terminal tables that prompts take for granted, as they are on an xterm with 256 colours."""

from dialects.prompt.ir import Attribute
from dialects.prompt.styles import COLOUR_NAMES, indexed, sgr

_INDEXES = {name: index for index, name in enumerate(COLOUR_NAMES)} | {"grey": 0, "gray": 0, "default": 9}
_EFFECTS = {"bold": 1, "dim": 2, "italic": 3, "underline": 4, "blink": 5, "reverse": 7}

# What zsh's `colors` function sets.
COLORS: dict[str, str | dict[str, str]] = {
    "reset_color": sgr("00"),
    "bold_color": sgr("01"),
    **{
        layer + suffix: {name: sgr(*weight, str(base + index)) for name, index in _INDEXES.items()}
        for layer, base in (("fg", 30), ("bg", 40))
        for suffix, weight in (("", ()), ("_bold", ("01",)), ("_no_bold", ("22",)))
    },
}

# What oh-my-zsh adds.
SPECTRUM: dict[str, str | dict[str, str]] = {
    "FG": {f"{index:03}": f"%{{{sgr(f'38;5;{index:03}')}%}}" for index in range(256)},
    "BG": {f"{index:03}": f"%{{{sgr(f'48;5;{index:03}')}%}}" for index in range(256)},
    "FX": {
        "reset": f"%{{{sgr('00')}%}}",
        **{name: f"%{{{sgr(f'0{code}')}%}}" for name, code in _EFFECTS.items()},
        **{f"no-{name}": f"%{{{sgr(f'2{max(code, 2)}')}%}}" for name, code in _EFFECTS.items()},
    },
}

TERMINFO = {
    "sgr0": "\x1b(B\x1b[m", "bold": sgr("1"), "dim": sgr("2"), "sitm": sgr("3"), "ritm": sgr("23"),
    "smul": sgr("4"), "rmul": sgr("24"), "blink": sgr("5"), "rev": sgr("7"), "smso": sgr("7"), "rmso": sgr("27"),
    "invis": sgr("8"), "op": sgr("39", "49"), "sc": "\x1b7", "rc": "\x1b8", "el": "\x1b[K", "el1": "\x1b[1K",
    "ed": "\x1b[J", "cuu1": "\x1b[A", "cud1": "\n", "cuf1": "\x1b[C", "cub1": "\b", "cr": "\r", "bel": "\a",
    "smacs": "\x1b(0", "rmacs": "\x1b(B", "civis": "\x1b[?25l", "cnorm": "\x1b[?12l\x1b[?25h", "colors": "256",
    "acsc": "``aaffggiijjkkllmmnnooppqqrrssttuuvvwwxxyyzz{{||}}~~",
}  # fmt: skip

# The tables of zsh's modules.
MODULES = {"terminfo": TERMINFO, "langinfo": {"CODESET": "UTF-8"}}
# What a zsh prompt that comes without its rc file is taken to have.
USUAL: dict[str, str | dict[str, str]] = {**COLORS, **SPECTRUM, **MODULES}


def tput(arguments: list[str]) -> str | None:
    """What `tput` prints for a colour or attribute."""
    match arguments:
        case ["setaf" | "setab" as layer, index] if index.isascii() and index.isdigit() and len(index) < 4:
            return sgr(indexed(Attribute.FOREGROUND if layer == "setaf" else Attribute.BACKGROUND, int(index)))
        case [name] if TERMINFO.get(name, "").startswith("\x1b"):
            return TERMINFO[name]
    return None
