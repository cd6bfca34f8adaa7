"""A value as fish code has it, and the steps that make one from another."""

from __future__ import annotations

from typing import NamedTuple

from dialects.code.writing.quoting import Expansion
from dialects.fish.code.writing.lines import substitution
from dialects.fish.code.writing.names import is_path_variable
from dialects.fish.code.writing.traits import May, Written
from dialects.fish.emitting.words import Single, quote, word

BLANKS = " \t\n"


class Value(NamedTuple):
    """A string in `pieces`, or a list in the arguments `items`. A table is a list of keys and values in turn.

    `name` is set while it is simply a variable, or an element of one.
    """

    pieces: tuple[str, ...] = ()
    items: str | None = None
    name: str = ""
    is_table: bool = False
    may: May = May.NOTHING

    @property
    def is_list(self) -> bool:
        return self.items is not None

    @property
    def text(self) -> list[str]:
        """The pieces of one string. A list has blanks between its elements."""
        if not self.is_list:
            return list(self.pieces)
        return [Expansion(f"${self.name}")] if self.name else list(joined(self, "' '").pieces)

    @property
    def word(self) -> str:
        return word(self.text)

    @property
    def arguments(self) -> str:
        return self.word if self.items is None else self.items


class Worked(Written):
    """A value that is already written, as a part of a word."""

    def __init__(self, value: Value) -> None:
        self.value, self.may = value, value.may


def text(*pieces: str, may: May = May.NOTHING) -> Value:
    return Value(pieces, may=may)


def named(name: str, may: May = May.BE_EMPTY) -> Value:
    is_single = May.BE_EMPTY not in may and not is_path_variable(name)
    return Value(((Single if is_single else Expansion)(f"${name}"),), name=name, may=may)


def listed(name: str, may: May = May.NOTHING, is_table: bool = False) -> Value:
    return Value(items=f"${name}", name=name, may=may, is_table=is_table)


def computed(command: str) -> Value:
    """For a command that always prints one line."""
    return text(substitution([command], is_single=True))


def printed(command: str, may: May) -> Value:
    """For a command that prints one string, and a newline."""
    if May.END_IN_NEWLINE in may:
        return text(substitution([f"{command} | _ptrans_keeping_newlines"], is_single=True), may=may)
    return text(substitution([command]), may=may | May.BE_EMPTY)


def lines_of(command: str, may: May = May.NOTHING) -> Value:
    return Value(items=f"({command})", may=may)


def through(value: Value, command: str, ending: str = "") -> Value:
    """Gives a string, or each element, to a command that prints what becomes of it."""
    line = f"{command} {value.arguments}{ending}"
    return lines_of(line, value.may | May.BE_EMPTY) if value.is_list else printed(line, value.may)


def replaced(value: Value, old: str, new: str, everywhere: bool) -> Value:
    return through(value, f"string replace -a -- {old} {new}" if everywhere else f"string replace -- {old} {new}")


def joined(value: Value, separator: str) -> Value:
    may = value.may | (May.HAVE_LINES if "\\n" in separator else May.NOTHING)
    return printed(f"string join -- {separator} {value.arguments}", may)


def as_one(value: Value, separators: str | None) -> Value:
    """A list, joined with the first character of IFS."""
    if separators is None:
        return text(*value.text, may=value.may | May.BE_EMPTY)
    if isinstance(separators, Expansion):
        return joined(value, f'"$(string sub -l 1 -- "{separators}")"')
    return joined(value, quote(separators[:1]))


def split(value: Value, separator: str, keeps_empty: bool) -> Value:
    return lines_of(f"string split {'' if keeps_empty else '-n '}-- {separator} {value.arguments}", value.may)


def words_of(value: Value, separators: str | None) -> Value:
    """As the source splits at the characters of IFS. None stands for blanks."""
    if separators == "":
        return without_empty(value)
    if separators is None:
        return lines_of(rf"string match -ra -- '\S+' {value.arguments}", value.may & ~May.BE_EMPTY)
    if len(separators) == 1 and separators.isspace():
        return lines_of(f"string split -n -- {quote(separators)} {value.arguments}", value.may)
    return lines_of(f"_ptrans_fields {quote(separators)} {value.arguments}", value.may | May.BE_EMPTY)


def without_empty(value: Value) -> Value:
    if May.HAVE_LINES in value.may:
        return lines_of(f"_ptrans_unless_empty {value.arguments}", value.may & ~May.BE_EMPTY)
    return lines_of(
        f"string match -v -- '' {f'${value.name}' if value.name else value.arguments}", value.may & ~May.BE_EMPTY
    )
