"""The grammar of a bash prompt, before its substitutions are made, and what its letters mean.

It follows "Controlling the Prompt" in the manual. `\\[` and `\\]` only stand for bytes, which readline pairs later.
"""

from functools import cache

import pyparsing as pp

from dialects.prompt.grammars import Choice, Rule, exact, one_of, pattern
from dialects.prompt.ir import Fact

FACTS = {
    "u": Fact.USER, "j": Fact.JOBS, "!": Fact.HISTORY, "#": Fact.COMMAND_NUMBER, "l": Fact.TTY_BASE,
    "s": Fact.SHELL_NAME, "v": Fact.VERSION, "V": Fact.RELEASE,
}  # fmt: skip
CLOCKS = {"d": "%a %b %d", "t": "%H:%M:%S", "T": "%I:%M:%S", "@": "%I:%M %p", "A": "%H:%M"}
CHARACTERS = {"a": "\a", "e": "\x1b", "n": "\r\n", "r": "\r", "\\": "\\", "[": "\x01", "]": "\x02"}


@cache
def prompt() -> pp.ParserElement:
    # bash wants all three digits, unless the prompt ends first. Several codes may make up one character.
    code = ("\\" + pattern(r"[0-7]{3}|[0-7]{1,2}\Z")).set_name("octal code")
    item = Choice(
        Rule("text", pattern(r"[^\\]+")),
        Rule("character", "\\", one_of("".join(CHARACTERS))),
        Rule("octal", code[1, ...]),
        Rule("value", "\\", one_of("".join(FACTS))),
        Rule("host", "\\", one_of("hH")),
        Rule("directory", "\\", one_of("wW")),
        Rule("root sign", "\\$"),
        Rule("clock", "\\", one_of("".join(CLOCKS))),
        Rule("formatted date", "\\D{", pattern("[^}]*").set_name("format"), pp.Opt("}")),
        Rule("unknown escape", "\\", pattern(".?")),
    )
    return exact(item[...].set_name("prompt"))
