"""How starship is started, and where it finds its settings."""

import re

from dialects.reporting.diagnostics import Source
from dialects.segments.engine import Engine, Executable

_PROGRAM = r"""(?P<program>[\w~$/.+-]*starship)"""
_INIT = rf"{_PROGRAM} init \w+(?: --print-full-init)?"
# A table's heading on a line of its own, or one of the prompt's options with the blanks that no shell allows.
_SETTINGS = re.compile(
    r"""(?m)^[ \t]*(?:\[\[?[a-z_]{2,}(?:\.[^\]\n]+)?\]\]?[ \t]*(?:#.*)?\n(?:\s|#.*)*[\w"']\S*[ \t]*="""
    r"""|(?:"\$schema"|format|right_format|add_newline|palette|continuation_prompt|command_timeout) += )"""
)


def _recognises(source: Source) -> bool:
    return source.name.lower().endswith(".toml") or (source.name == "input" and bool(_SETTINGS.search(source.text)))


_STARTING = Executable(
    settings_variable="STARSHIP_CONFIG",
    sign=r"(?i:starship)\S* init\b|^plugins=.* starship(?!\S)",
    start_line=rf"""(?=.*?{_INIT})(?:eval "?[$`]\(?[^()`]*[)`]"?|(?:source|\.) <\([^()]*\)|[^|&;]*\| *source)""",
    starts={
        "zsh": 'eval "$(starship init zsh)"',
        "bash": 'eval "$(starship init bash)"',
        "fish": "starship init fish | source",
        "tcsh": "eval `starship init tcsh`",
    },
)
ENGINE = Engine("starship", _STARTING, ".config/starship.toml", _recognises)
