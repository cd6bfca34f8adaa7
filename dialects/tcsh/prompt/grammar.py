"""The grammar of a tcsh prompt, and what its letters mean.

It follows `prompt` among the manual's special shell variables. `\\c` and `^c` are read as for `bindkey`.
"""

import sys
from functools import cache

import pyparsing as pp

from dialects.prompt.grammars import Choice, Rule, exact, one_of, pattern
from dialects.prompt.ir import Attribute, Fact
from dialects.reporting.limits import HOLE, HOLE_END

FACTS = {
    "N": Fact.USER, "n": Fact.USER, "h": Fact.HISTORY, "!": Fact.HISTORY, "j": Fact.JOBS, "?": Fact.STATUS,
    "l": Fact.TTY,
}  # fmt: skip
DATES = {"d": "%a", "D": "%d", "w": "%b", "W": "%m", "y": "%y", "Y": "%Y"}
ATTRIBUTES = {"B": Attribute.BOLD, "S": Attribute.STANDOUT, "U": Attribute.UNDERLINE}
CHARACTERS = {"a": "\a", "b": "\b", "e": "\x1b", "f": "\f", "n": "\n", "r": "\r", "t": "\t", "v": "\v"}
CONTROLLED = r"[A-Za-z@[\]\\^_?{|}]"


def character(code: int) -> str:
    is_character = code <= sys.maxunicode and not (0xD800 <= code <= 0xDFFF or 0xFDD0 <= code <= 0xFDEF)
    return chr(code) if is_character else "\ufffd"


@cache
def prompt() -> pp.ParserElement:
    digit = "[0-9A-Fa-f]"
    code = pattern(rf"x\{{{digit}{{1,8}}\}}|x{digit}{{1,2}}|u{digit}{{1,4}}|U{digit}{{1,8}}").set_name("x, u or U code")
    item = Choice(
        Rule("text", pattern(rf"[^%\\^!{HOLE}]+")),
        Rule("directory", "%", one_of("/~")),
        Rule("trailing components", "%", one_of("c.C"), pattern("0?"), pattern("[1-9]?")),
        Rule("value", "%", one_of("".join(FACTS))),
        Rule("history number", "!"),
        Rule("host", "%", one_of("Mm")),
        Rule("attribute", "%", one_of("SsBbUu")),
        Rule("time", "%", one_of("t@TpP")),
        Rule("date", "%", one_of("".join(DATES))),
        Rule("percent sign", "%%"),
        Rule("clearing", "%L"),
        Rule("variable", "%$", pattern(r"\{\w*\}?|\w*")),
        Rule("prompt character", "%#"),
        Rule("literal mark", "%", one_of("{}")),
        Rule("parser status", "%R"),
        Rule("octal", "\\", pattern("[0-7]{1,3}")),
        Rule("hexadecimal", "\\", code),
        Rule("control character", pp.Literal("^") | "\\c", pattern(CONTROLLED)),
        Rule("character", "\\", pattern(f"[^xuU{HOLE}]")),
        Rule("pasted", HOLE, pattern(r"\w+"), HOLE_END),
        Rule("unknown escape", "%", pattern(f"[^{HOLE}]")),
        Rule("lone sign", pattern(".")),
    )
    return exact(item[...].set_name("prompt"))
