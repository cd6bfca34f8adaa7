"""The tokens of a zsh prompt, once its substitutions are made, and what its letters mean.

The parser nests them: which character ends a branch is only known from the conditional that opened it.
"""

from functools import cache

import pyparsing as pp

from dialects.prompt.ir import Attribute, Fact, Test
from dialects.prompt.tokens import grammar
from dialects.reporting.limits import HOLE

FACTS = {
    "n": Fact.USER, "?": Fact.STATUS, "j": Fact.JOBS, "h": Fact.HISTORY, "!": Fact.HISTORY, "L": Fact.SHELL_LEVEL,
    "y": Fact.TTY, "l": Fact.TTY_LINE, "_": Fact.OPEN_CONSTRUCTS, "^": Fact.OPEN_CONSTRUCTS_REVERSED,
    "N": Fact.SCRIPT, "x": Fact.FILE, "i": Fact.SCRIPT_LINE, "I": Fact.FILE_LINE, "e": Fact.CALL_DEPTH,
    "r": Fact.CORRECTION, "R": Fact.CORRECTION, "v": Fact.SLOT,
}  # fmt: skip
TESTS = {
    "!": Test.PRIVILEGED, "#": Test.UID, "g": Test.GID, "?": Test.STATUS, "/": Test.DEPTH, "C": Test.DEPTH,
    "~": Test.HOME_DEPTH, "c": Test.HOME_DEPTH, ".": Test.HOME_DEPTH, "t": Test.MINUTE, "T": Test.HOUR,
    "d": Test.DAY, "D": Test.MONTH, "w": Test.WEEKDAY, "j": Test.JOBS, "L": Test.SHELL_LEVEL, "S": Test.SECONDS,
    "l": Test.COLUMN, "v": Test.SLOTS, "V": Test.SLOT_FILLED, "_": Test.OPEN_CONSTRUCTS, "e": Test.CALL_DEPTH,
}  # fmt: skip
CLOCKS = {
    "T": "%-H:%M",
    "*": "%-H:%M:%S",
    "t": "%l:%M%p",
    "@": "%l:%M%p",
    "w": "%a %-d",
    "W": "%m/%d/%y",
    "D": "%y-%m-%d",
}
CLOCK_EXTENSIONS = {"%f": "%-d", "%K": "%-H", "%L": "%-I", "%-f": "%-d", "%-K": "%-H", "%-L": "%-I"}
# Whether ~ stands for the home folder, and how many parts are shown without an argument.
DIRECTORIES = {"~": (True, 0), "/": (False, 0), "d": (False, 0), "c": (True, 1), ".": (True, 1), "C": (False, 1)}
# The capital letter starts the attribute, and the small one ends it.
ATTRIBUTES = dict(zip("BSUFK", Attribute, strict=True))

_COLOUR = "#[0-9a-fA-F]+|[A-Za-z]+|[0-9]*"
_ZSH_2 = "%)d/~c.Ch!MmSsUuBbt@T*nwWDl?_E#v{}"
OLD_LETTERS = {2: _ZSH_2, 3: _ZSH_2 + "L"}
OLD_TESTS = {2: "c.~/CtTdDw?#gLSv_", 3: "c.~/CtTdDw?#gLSv_!"}


@cache
def tokens(version: int) -> pp.ParserElement:
    escape = "%(?P<count>-?[0-9]*)" if version == 5 else "%(?P<count>[0-9]*)"
    rules = {
        "text": f"[^%!{HOLE}]+",
        "simple": rf"{escape}(?P<letter>[^-0-9(<>[FKD{HOLE}])",
        "conditional": rf"{escape}\((?P<inner>[0-9]*)(?P<test>.?)(?P<separator>.?)",
        "colour": rf"{escape}(?P<letter>[FK])\{{(?:(?P<name>[^}}]{{0,999}})\}}|(?P<open>{_COLOUR}))",
        "date": rf"{escape}D\{{(?P<format>(?:\\.|[^}}])*)(?P<close>\}}?)",
        "truncation": rf"%(?P<count>-?[0-9]*|-?{HOLE})(?P<side>[<>])(?P<marker>(?:\\.|(?!(?P=side)).)*)(?P<close>.?)",
        "brackets": rf"{escape}\[(?P<inner>[0-9]*)(?P<side>[^]]?)(?P<marker>(?:\\.|[^]])*)(?P<close>\]?)",
        "other": f"{escape}(?P<letter>.?)",
        "bang": "!",
        "hole": HOLE,
    }
    absent = {2: ("colour", "truncation", "brackets"), 3: ("colour",)}.get(version, ())
    return grammar(**{kind: pattern for kind, pattern in rules.items() if kind not in absent})
