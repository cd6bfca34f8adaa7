"""A list of fish's, as the words that yield its elements in another shell."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

from dialects.code import nodes as code
from dialects.fish.code.meaning import forms, tree
from dialects.fish.code.meaning.forms import EMPTY, Element, Forms, Kind


class Var(NamedTuple):
    """A global has no `owner`. `depth` tells a local from those of the same name that it hides."""

    name: str
    owner: str = ""
    depth: int = 0


@dataclass(frozen=True)
class ListItem:
    """One element; or at most one, which is missing where the word is empty; or, if it `is_list`, any number."""

    word: code.Word
    forms: Forms
    is_list: bool = False
    var: Var | None = None  # whose whole value it is
    count: code.Word | None = None  # of a list of which nothing else can be had
    presence: code.Word | None = None  # of a joined list: it is not empty if the list has an element, even an empty one

    @property
    def is_one(self) -> bool:
        return not self.is_list and () not in self.forms

    @property
    def has_lines(self) -> bool:
        return not self.is_list and Kind.LINES in forms.elements(self.forms)

    @property
    def constant(self) -> str | None:
        match tuple(self.forms):
            case ((str(text),),):
                return text
        return None

    @property
    def choices(self) -> list[str] | None:
        """The texts that it may be, if all are known. A missing one counts as empty."""
        found = [forms.texts(form) for form in self.forms]
        return None if self.is_list or None in found else sorted({"".join(each or ()) for each in found})

    @property
    def is_number(self) -> bool:
        return forms.kinds(self.forms) <= {Kind.NUMBER, ""}

    def or_blank(self) -> ListItem:
        return self if self.is_one else replace(self, forms=self.forms - EMPTY | forms.one_of(""))

    def present(self) -> ListItem:
        """For the code that only runs if it is there."""
        return replace(self, forms=self.forms - EMPTY)

    def changed(self, word: code.Word) -> ListItem:
        """What is left after cutting or replacing some of its text."""
        kinds = forms.kinds(self.forms)
        kind = Kind.STYLED if kinds & {Kind.STYLED, Kind.RESET} else Kind.NUMBER if self.is_number else Kind.TEXT
        return ListItem(word, forms.one_of(kind, "") if self.is_one else forms.one_of(kind) | EMPTY)


Value = tuple[ListItem, ...]


def literal(text: str) -> ListItem:
    return ListItem(tree.word(text), forms.one_of(text))


def one(word: code.Word, *choices: Element) -> ListItem:
    return ListItem(word, forms.one_of(*choices or [Kind.TEXT]))


def optional(word: code.Word, *choices: Element) -> ListItem:
    return ListItem(word, forms.one_of(*choices or [Kind.TEXT]) | EMPTY)


def array(name: str, possible: Forms, var: Var | None = None) -> ListItem:
    """All the elements of an array."""
    return ListItem((code.Parameter(name, subscripts=tree.EVERY),), possible, is_list=True, var=var)


def concatenation(*items: ListItem) -> ListItem:
    """Of items that are no lists. One that is missing adds nothing."""
    each = forms.in_a_row(item.or_blank().forms for item in items)
    return ListItem(tree.word(*(item.word for item in items)), forms.joined(each, "") - EMPTY or forms.one_of(""))


def forms_of(value: Value) -> Forms:
    return forms.in_a_row(item.forms for item in value)


def constants(value: Value) -> tuple[str, ...] | None:
    possible = forms_of(value)
    return forms.texts(next(iter(possible))) if len(possible) == 1 else None
