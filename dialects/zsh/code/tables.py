"""The tables that zsh prompts take for granted, as they are on an xterm with 256 colours."""

from dialects.code.evaluating.terminfo import TERMINFO
from dialects.prompt.styles import COLOUR_NAMES, sgr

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

# The tables of zsh's modules.
MODULES = {"terminfo": TERMINFO, "langinfo": {"CODESET": "UTF-8"}}
# What a zsh prompt that comes without its rc file is taken to have.
USUAL: dict[str, str | dict[str, str]] = {**COLORS, **SPECTRUM, **MODULES}
