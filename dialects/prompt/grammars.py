"""What the prompt grammars share: rules whose parse actions call a builder, and tokens that depend on it.

A grammar is made once and serves every prompt, so all that belongs to one prompt is kept in its builder.
"""

import re
from collections.abc import Callable
from contextvars import ContextVar
from typing import Any

import pyparsing as pp

from dialects.reporting.limits import room_to_nest

_READING: ContextVar[tuple[Any, int]] = ContextVar("reading")


def read(grammar: pp.ParserElement, text: str, builder: object, offset: int = 0) -> list[Any]:
    """What the rules build from `text`. Their places are counted from `offset`."""
    outer = _READING.set((builder, offset))
    try:
        with room_to_nest():
            return list(grammar.parse_string(text))
    finally:
        _READING.reset(outer)


class Rule(pp.And):
    """`parts` in a row. Its parse action is the builder's method of the same name, with `_` for a blank.

    That is called with the start, the end and the parts' tokens, and returns a list to take their place, or None.
    A builder keeps state, so no rule may fail once a rule inside it has matched.
    """

    def __init__(self, name: str, *parts: pp.ParserElement | str) -> None:
        super().__init__([pp.Literal(part) if isinstance(part, str) else part for part in parts])
        method = name.replace(" ", "_")

        def build(text: str, start: int, tokens: pp.ParseResults) -> Any:
            builder, offset = _READING.get()
            *found, end = tokens
            return getattr(builder, method)(start + offset, end + offset, *found)

        self.set_name(name).set_parse_action(build)

    def postParse(self, instring: str, loc: int, tokenlist: pp.ParseResults) -> list[Any]:
        return [*tokenlist, loc]  # a parse action is only told the start


class Choice(pp.MatchFirst):
    """The first alternative that matches. To fail is slow in pyparsing, so it starts at the first that can match."""

    def __init__(self, *alternatives: pp.ParserElement) -> None:
        super().__init__(alternatives)
        self.openings = re.compile("|".join(f"({_opening(each)[0]})" for each in alternatives) + "|()", re.S)
        self.rests = [pp.MatchFirst(alternatives[skipped:]) for skipped in range(len(alternatives) + 1)]

    def parseImpl(self, instring: str, loc: int, do_actions: bool = True) -> tuple[int, Any]:
        found = self.openings.match(instring, loc)
        assert found and found.lastindex
        return self.rests[found.lastindex - 1].parseImpl(instring, loc, do_actions)


def _opening(element: pp.ParserElement) -> tuple[str, bool]:
    """A regular expression for how `element` must start, and whether that is all of it."""
    if isinstance(element, pp.Literal):
        return re.escape(element.match), True
    if isinstance(element, pp.Regex):
        return f"(?:{element.pattern})", True
    parts = map(_opening, element.recurse())
    if isinstance(element, pp.MatchFirst):
        return f"(?:{'|'.join(opening for opening, _ in parts)})", False
    if isinstance(element, pp.OneOrMore):
        return next(parts)[0], False
    if not isinstance(element, pp.And):
        return "", False
    start = ""
    for opening, is_all in parts:
        start += opening
        if not is_all:
            return start, False
    return start, True


class Depending(pp.Token):
    """The regular expression that `choose` picks, given the builder. None fails; an empty match gives no token."""

    def __init__(self, description: str, choose: Callable[[Any], str | None]) -> None:
        super().__init__()
        self.description, self.choose = description, choose

    def _generateDefaultName(self) -> str:
        return self.description

    def parseImpl(self, instring: str, loc: int, do_actions: bool = True) -> tuple[int, list[str]]:
        pattern = self.choose(_READING.get()[0])
        if pattern is None or not (found := re.compile(pattern).match(instring, loc)):
            raise pp.ParseException(instring, loc, self.description, self)
        return found.end(), [found[0]] if found[0] else []


def pattern(expression: str) -> pp.Regex:
    """It gives one token, even an empty one. A dot matches a newline too. Groups must not capture."""
    return pp.Regex(expression, re.S)


def one_of(letters: str) -> pp.Regex:
    return pattern("[" + re.sub(r"[][\\^-]", r"\\\g<0>", letters) + "]")


def exact(grammar: pp.ParserElement) -> pp.ParserElement:
    """Makes blanks and tabs count everywhere in `grammar`, without changing pyparsing's defaults."""
    for element in elements(grammar):
        element.leave_whitespace(recursive=False)
    return grammar.parse_with_tabs()


def elements(grammar: pp.ParserElement) -> list[pp.ParserElement]:
    pending, seen = [grammar], {}
    while pending:
        if id(element := pending.pop()) not in seen:
            seen[id(element)] = element
            pending += element.recurse()
    return list(seen.values())
