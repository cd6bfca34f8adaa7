"""The grammar of a zsh prompt, once its substitutions are made, and what its letters mean.

It follows "Prompt Expansion" in the manual. Like zsh, it accepts any text: the prompt's end closes whatever is open.
`%{` and `%}` are not nested here, because zsh only counts them, and a pair may reach across a branch's end.
"""

import re
from functools import cache

import pyparsing as pp

from dialects.prompt.grammars import Choice, Depending, Rule, exact, one_of, pattern
from dialects.prompt.ir import Attribute, Fact, Test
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

# By the manual's headings.
SIMPLE_ESCAPES = {
    "visual effect": "BbEUuSsFfKkG",
    "shell state": "#?_^d/~eh!iIjLNxc.CvrR",
    "login information": "lMmny",
    "date and time": "DTt@*wW",
    "special character": "%)",
}
_ZSH_2 = "%)d/~c.Ch!MmSsUuBbt@T*nwWDl?_E#v"
OLD_LETTERS = {2: _ZSH_2, 3: _ZSH_2 + "L"}
OLD_TESTS = {2: "c.~/CtTdDw?#gLSv_", 3: "c.~/CtTdDw?#gLSv_!"}
_HOLE = rf"\u{ord(HOLE):x}"  # as a diagram can show it


@cache
def prompt(version: int = 5, percent: bool = True, bang: bool = True) -> pp.ParserElement:
    """`percent` and `bang` are the options PROMPT_PERCENT and PROMPT_BANG."""
    return exact(Rule("part", _item(version, percent, bang))[...].set_name("prompt"))


@cache
def colour_name() -> pp.ParserElement:
    """zsh first finds the }, and then expands what stands before it."""
    return exact(_item(5, True, False)[...])


@cache
def _item(version: int, percent: bool, bang: bool) -> pp.ParserElement:
    special = HOLE + ("%" if percent else "") + ("!" if bang or version == 2 else "")
    text = Rule("text", Depending("all up to an escape or the branch's end", lambda b: _text(special, b.stop, version)))
    signs = [Rule("substitution", pattern(_HOLE))]
    if bang:
        signs.append(Rule("exclamation mark", "!!"))
    if "!" in special:
        signs.append(Rule("history number", "!"))
    if not percent:
        return pp.MatchFirst([text, *signs])

    item = pp.Forward()
    number = "-?[0-9]*" if version == 5 else "[0-9]*"
    n = pattern(number).set_name("n")
    pieces = [*_escapes(n, version), _conditional(n, item), *signs]
    # A condition only comes this far if a substitution stands in it.
    rest = pattern(r"\([0-9]*.?.?|.?")
    if version == 2:
        item <<= Choice(*pieces, Rule("unknown escape", "%", n, rest), text)
    else:
        no_limit_ahead = pattern(rf"%(?!-?(?:[0-9]*|{_HOLE})[<>]|{number}\[)")
        piece = Choice(*pieces, Rule("unknown escape", no_limit_ahead, n, rest), text).set_name("piece")
        item <<= piece | _truncation(n, piece)
    return item.set_name("item")


def _escapes(n: pp.ParserElement, version: int) -> list[pp.ParserElement]:
    groups = [
        one_of("".join(letter for letter in letters if letter in OLD_LETTERS.get(version, letters))).set_name(heading)
        for heading, letters in SIMPLE_ESCAPES.items()
    ]
    name = pattern("[^}]{0,999}").set_name("name")
    open_name = pattern("#[0-9a-fA-F]+|[A-Za-z]+|[0-9]*").set_name("unclosed name")
    colour = Rule("colour", "%", n, one_of("FK"), "{", name + "}" | open_name)
    date = Rule("formatted date", "%", n, "D{", _up_to("}").set_name("format"), pp.Opt("}"))
    simple = Rule("simple escape", "%", n, pp.MatchFirst(groups))
    mark = Rule("zero width mark", "%", n, one_of("{}"))
    highlight = Rule("highlight group", "%", n, "H{", name, "}")
    return [colour, date, simple, mark, highlight] if version == 5 else [date, simple, mark]


def _conditional(n: pp.ParserElement, item: pp.ParserElement) -> pp.ParserElement:
    """%n(x.true-text.false-text), where n may also follow the parenthesis."""
    test, separator = (pattern(rf"[^{_HOLE}]|\Z").set_name(name) for name in ("test character", "separator"))
    condition = Rule("condition", "%", n, "(", pattern("[0-9]*"), test, separator)
    branch = Rule("branch", (_goes_on() + item)[...])
    otherwise = Rule("otherwise", Depending("the same separator", lambda b: rf"{re.escape(b.stop)}|\Z"))
    return Rule("conditional", condition, branch, otherwise, branch, pp.Opt(")"))


def _truncation(n: pp.ParserElement, piece: pp.ParserElement) -> pp.ParserElement:
    """%n<string<, %n>string> or %[nxstring], and the text that is cut: up to the next of them or the branch's end."""
    width, zero = pattern(f"-?(?:{_HOLE}|[0-9]*)").set_name("width"), pattern("0*(?![0-9])").set_name("zero")
    side = pattern("[^]]?").set_name("side")
    limit = Rule("limit", "%", width, pp.MatchFirst(end + _up_to(end) + pp.Opt(end) for end in "<>"))
    old_limit = Rule("old limit", "%", n, "[", pattern("[0-9]*"), side, _up_to("]"), pp.Opt("]"))
    no_limit = (
        "%" + zero + pp.MatchFirst([*(end + _up_to(end) + end for end in "<>"), "[" + zero + side + _up_to("]") + "]"])
    )
    # zsh uses this one up without closing the run.
    outer_mark = Depending("%} of a %{ before the limit", lambda b: "%}" if b.is_cut_in_mark else None)
    text = Rule(
        "truncated text",
        Depending("if the limit is above zero", lambda b: "" if b.starts_cut else None),
        (_goes_on() + ~outer_mark + piece).set_name("truncated piece")[...],
        pp.Opt((_goes_on() + (no_limit.set_name("no limit") | outer_mark)).set_name("end of truncation")),
    )
    return ((limit | old_limit) + pp.Opt(text)).set_name("truncation")


def _goes_on() -> pp.ParserElement:
    """Which character ends a branch is only known from the conditional that opened it."""
    return Depending("unless the branch ends here", lambda b: f"(?=[^{re.escape(b.stop)}])" if b.stop else r"(?!\Z)")


def _up_to(end: str) -> pp.ParserElement:
    """A backslash quotes the next character."""
    return pattern(rf"(?:\\.|[^{end}])*")


def _text(special: str, stop: str, version: int) -> str:
    ordinary = f"[^{special}{re.escape(stop)}]"
    if version == 2 and stop:  # a backslash quotes what would end the branch
        return rf"(?:\\[){'' if stop in special else re.escape(stop)}]|{ordinary})+"
    return ordinary + "+"
