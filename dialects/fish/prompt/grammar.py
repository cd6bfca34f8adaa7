"""The grammar of what a fish prompt prints: text, the control sequences that take no room in it, and `marks`."""

import re
from functools import cache

import pyparsing as pp

from dialects.fish.prompt import marks
from dialects.fish.prompt.marks import CLOSE, OPEN, mark
from dialects.prompt.grammars import Rule, exact, pattern
from dialects.reporting.limits import HOLE, HOLE_END


@cache
def prompt() -> pp.ParserElement:
    def text(name: str, expression: str) -> pp.ParserElement:
        return Rule("text", pattern(expression)).set_name(name)

    pasted = Rule("pasted", HOLE, pattern(r"\w+"), HOLE_END)
    value = pp.Forward()  # a bare choice would be merged into others, and lose its name
    value.set_name("shown value")
    value <<= pp.MatchFirst(
        [
            Rule(
                "value",
                OPEN,
                pp.one_of([*marks.VALUES, marks.LAST_PART], use_regex=False).set_name("words for a value"),
                CLOSE,
            ),
            Rule("time", OPEN, "(date +", pattern(rf"[^{CLOSE}]*(?=\){CLOSE})"), ")", CLOSE),
            Rule("variable", OPEN, "$", pattern(r"\w+"), CLOSE),
            pasted,
        ]
    )
    title = (text("title text", rf"[^\a\x1b{OPEN}{HOLE}]+") | value)[...]
    parameters = (text("parameters", "[ -?]+") | pasted)[...]
    sequences = {
        "style or movement": (text("introducer", r"\x1b\["), parameters, text("final letter", "[@-~]")),
        "title": (text("title start", r"\x1b[\]k_P]"), title, text("title end", r"\x07|\x1b\\")),
        "short sequence": (text("control", r"\x1b[ -/]*[0-Z\\^`-~]|[\x07\x0e\x0f\r]"),),
    }
    sequence = pp.MatchFirst([Rule("sequence", *parts).set_name(name) for name, parts in sequences.items()])
    items = pp.Forward().set_name("prompt")
    test = pp.one_of(list(marks.TESTS), use_regex=False).set_name("test")
    otherwise, end = pp.Suppress(mark(marks.ELSE)), pp.Suppress(mark(marks.END))
    conditional = Rule("conditional", OPEN, test, CLOSE, pp.Group(items), otherwise, pp.Group(items), end)
    lone = text("lone sign", f"(?!{re.escape(mark(marks.ELSE))}|{re.escape(mark(marks.END))}).")
    plain = text("text", rf"[^\x01\x02\a\f\x0e\x0f\r\x1b{OPEN}{HOLE}]+") | Rule("line break", pattern(r"\f\r|\r\f"))
    unseen = pp.Suppress(pattern(r"[\x01\x02]")).set_name("readline's mark")
    items <<= (plain | unseen | sequence | value | conditional | lone)[...]
    return exact(items)
