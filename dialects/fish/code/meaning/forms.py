"""What may be in a list, as far as can be told without running the code."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from enum import Enum, auto
from functools import reduce
from itertools import product
from typing import NamedTuple


class Kind(Enum):
    """Text that is not known, but is not empty."""

    NUMBER = auto()
    FRACTION = auto()
    TEXT = auto()
    STYLED = auto()  # it may leave a colour or a style on
    RESET = auto()  # it turns them all off
    # What a program has printed, kept as one string. It stands for the list of its lines.
    OUTPUT = auto()  # most likely, that is one
    LINES = auto()


Element = str | Kind


class Many(NamedTuple):
    """Any number of elements, like this one or like those of the list's other forms."""

    element: Element


Form = tuple[Element | Many, ...]
Forms = frozenset[Form]
UNSET: Form = (Many("\0"),)  # in a variable's forms alone

EMPTY: Forms = frozenset({()})
MOST = 32
_LONGEST = 32
_SEQUENCE = re.compile(r"\x1b\[([\d;]*)m")


def one_of(*choices: Element) -> Forms:
    return frozenset((element,) for element in choices)


def list_of(choices: Iterable[Element]) -> Forms:
    return frozenset((Many(kind_of(element)),) for element in choices) or EMPTY


def kind_of(element: Element) -> Element:
    if isinstance(element, Kind) or not element:
        return element
    if sequences := _SEQUENCE.findall(element):
        return Kind.STYLED if sequences[-1].strip("0") else Kind.RESET
    if "\x1b" in element:
        return Kind.STYLED
    return Kind.NUMBER if re.fullmatch("-?[0-9]+", element) else Kind.TEXT


def elements(forms: Forms) -> set[Element]:
    return {each.element if isinstance(each, Many) else each for form in forms - {UNSET} for each in form}


def kinds(forms: Forms) -> set[Element]:
    return set(map(kind_of, elements(forms)))


def is_open(form: Form) -> bool:
    return any(isinstance(each, Many) for each in form)


def shortest(forms: Forms) -> int:
    return min((sum(not isinstance(each, Many) for each in form) for form in forms), default=0)


def longest(forms: Forms) -> float:
    return max((float("inf") if is_open(form) else len(form) for form in forms - {UNSET}), default=0)


def texts(form: Form) -> tuple[str, ...] | None:
    known = tuple(each for each in form if isinstance(each, str))
    return known if len(known) == len(form) else None


def when_read(forms: Forms) -> Forms:
    return forms - {UNSET} | EMPTY if UNSET in forms else forms


def blurred(forms: Forms, lengths: int = _LONGEST) -> Forms:
    """Without known texts, and without the lengths past `lengths`."""
    if longest(forms) > lengths:
        return list_of(elements(forms)) | forms & {UNSET}
    return frozenset(tuple(map(_blurred, form)) for form in forms)


def bounded(forms: Forms) -> Forms:
    """Gives up texts until few forms are left, first at the place that has the most different ones."""
    if any(len(form) > _LONGEST for form in forms):
        return blurred(forms)
    while len(forms) > MOST:
        counts = Counter(
            at for at, each in {pair for form in forms for pair in enumerate(form)} if each and isinstance(each, str)
        )
        if not counts:
            return blurred(forms, 1)
        at = max(sorted(counts), key=counts.__getitem__)
        forms = frozenset(form[:at] + tuple(map(_blurred, form[at : at + 1])) + form[at + 1 :] for form in forms)
    return forms


def _blurred(each: Element | Many) -> Element | Many:
    return each if isinstance(each, Many) else kind_of(each)


def covers(forms: Forms, form: Form) -> bool:
    """Whether a list of this form has one of the forms too."""
    if form in forms or form == UNSET:
        return form in forms
    if any(len(other) == 1 and is_open(other) for other in forms - {UNSET}):
        return kinds(frozenset({form})) <= kinds(forms) & elements(forms)
    return any(
        len(other) == len(form) and all(b in (a, _blurred(a)) for a, b in zip(form, other, strict=True))
        for other in forms
    )


def in_a_row(each: Iterable[Forms]) -> Forms:
    return reduce(lambda left, right: bounded(frozenset(a + b for a, b in product(left, right))), each, EMPTY)


def concatenated(left: Element, right: Element) -> Element:
    if isinstance(left, str) and isinstance(right, str) and len(left) + len(right) < 500:
        return left + right
    if not (left and right):
        return left or right
    styles = [kind for kind in map(kind_of, (left, right)) if kind in (Kind.STYLED, Kind.RESET)]
    return styles[-1] if styles else Kind.TEXT


def joined(forms: Forms, separator: Element) -> Forms:
    """One text for each form, or nothing for an empty list."""
    found: set[Form] = set()
    for form in forms:
        if is_open(form) or Kind.LINES in form:
            found |= {(concatenated(Kind.TEXT, kind),) for kind in kinds(forms) | {kind_of(separator)}}
            found |= {("",)} & {(kind,) for kind in kinds(forms)} | (set() if shortest(frozenset({form})) else {()})
        else:
            closed = (each for each in form if not isinstance(each, Many))
            found.add((reduce(lambda a, b: concatenated(concatenated(a, separator), b), closed),) if form else ())
    return frozenset(found)


def element_at(forms: Forms, index: int) -> Forms:
    """The index counts from 1, or from the end."""
    found: set[Form] = set()
    for form in forms:
        passed = (form if index > 0 else form[::-1])[: abs(index)]
        if is_open(passed):
            found |= one_of(*elements(forms)) | (set() if shortest(frozenset({form})) >= abs(index) else EMPTY)
        else:
            found.add(passed[abs(index) - 1 :])
    return frozenset(found)
