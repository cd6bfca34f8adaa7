"""The grammars of starship's format strings and style strings, and the trees that they give."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

import pyparsing as pp

from dialects.prompt.grammars import Choice, Rule, exact, one_of, pattern, read

ATTRIBUTES = {
    "bold": "1", "dimmed": "2", "italic": "3", "underline": "4", "blink": "5", "inverted": "7", "hidden": "8",
    "strikethrough": "9",
}  # fmt: skip


class Variable(NamedTuple):
    name: str


class Group(NamedTuple):
    """`[elements](style)`."""

    elements: Elements
    style: tuple[str | Variable, ...]


class Conditional(NamedTuple):
    """`(elements)`, which is shown if a variable in it has a value."""

    elements: Elements


Elements = tuple["str | Variable | Group | Conditional", ...]


class Word(NamedTuple):
    """A word of a style. `kind` is the name of the rule that read it."""

    kind: str
    text: str
    is_background: bool = False


class BrokenFormat(ValueError):
    pass


@cache
def prompt() -> pp.ParserElement:
    """A format string."""
    elements = pp.Forward().set_name("format")
    plain = pattern(r"[^\[\]()\\$]+").set_name("plain characters")
    name = pattern(r"[A-Za-z_][A-Za-z0-9_]*").set_name("name")
    scoped = pp.Suppress("{") + pattern(r"[^\[\]()\\${}]+").set_name("any name") + pp.Suppress("}")
    variable = Rule("variable", "$", name | scoped)
    elements <<= Choice(
        Rule("text", (plain | Rule("escape", "\\", one_of("[]()\\$")))[1, ...]),
        variable,
        Rule("text group", "[", pp.Group(elements), "](", (variable | plain)[...], ")"),
        Rule("conditional group", "(", elements, ")"),
    )[...]
    return exact(elements)


@cache
def style() -> pp.ParserElement:
    """A style string in lower case, once its variables are filled in."""
    end = r"(?!\S)"
    layer = pattern(r"(?:fg:)+|(?:bg:)+|(?=\S)").set_name("fg: or bg:")
    word = pp.MatchFirst(
        [
            Rule("attribute", layer, pattern(f"(?:{'|'.join(ATTRIBUTES)}){end}").set_name("bold, italic, …")),
            Rule("previous colour", layer, pattern(f"prev_[fb]g{end}").set_name("prev_fg or prev_bg")),
            Rule("colour", layer, pattern(r"\S*").set_name("#rrggbb, 0 to 255, or a name from the palette")),
        ]
    )
    blanks = pp.Suppress(pattern(r"\s*").set_name("blanks"))
    return exact((blanks + (word + blanks)[...]).set_name("style"))


class _Builder:
    def __init__(self) -> None:
        self.reached = 0  # the end of the last piece that was read

    def escape(self, start: int, end: int, _: str, char: str) -> list[object]:
        return [char]

    def text(self, start: int, end: int, *pieces: str) -> list[object]:
        return self.built(end, "".join(pieces))

    def variable(self, start: int, end: int, _: str, name: str) -> list[object]:
        return self.built(end, Variable(name))

    def text_group(self, start: int, end: int, _: str, inside: pp.ParseResults, *style: str | Variable) -> list[object]:
        return self.built(end, Group(tuple(inside), style[1:-1]))

    def conditional_group(self, start: int, end: int, *tokens: str | Variable | Group | Conditional) -> list[object]:
        return self.built(end, Conditional(tokens[1:-1]))

    def built(self, end: int, element: object) -> list[object]:
        self.reached = end
        return [element]

    def attribute(self, start: int, end: int, layer: str, name: str) -> list[object]:
        return [Word("attribute", name)]

    def previous_colour(self, start: int, end: int, layer: str, name: str) -> list[object]:
        return [Word("previous colour", name, layer.startswith("bg"))]

    def colour(self, start: int, end: int, layer: str, name: str) -> list[object]:
        return [Word("colour", name, layer.startswith("bg"))]


@cache
def parse_format(text: str) -> Elements:
    """Raises `BrokenFormat`."""
    builder = _Builder()
    try:
        return tuple(read(_whole_format(), text, builder))
    except pp.ParseException as error:
        place = max(error.loc, builder.reached)
        where = f"at {text[place : place + 12]!r}" if place < len(text) else "at its end"
        raise BrokenFormat(f"it breaks off {where}; [ ] ( ) and $ need a \\ in front to be shown") from None


@cache
def _whole_format() -> pp.ParserElement:
    return exact(prompt() + pp.StringEnd())


def parse_style(text: str) -> list[Word]:
    return read(style(), text.lower(), _Builder())


def variables_in(elements: Elements) -> set[str]:
    """Those in styles are not counted."""
    names: set[str] = set()
    for element in elements:
        if not isinstance(element, str):
            names |= {element.name} if isinstance(element, Variable) else variables_in(element.elements)
    return names
