"""What is known at one point of the code, and what each round has learnt about all of it."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum, IntEnum, auto
from typing import NamedTuple

from dialects.code import nodes as code
from dialects.fish.code.meaning import forms
from dialects.fish.code.meaning.forms import Element, Forms
from dialects.fish.code.meaning.items import Var
from dialects.reporting.diagnostics import Span

_PATIENCE = 4  # in how many rounds the forms at one place may grow before their texts are given up


class Shape(IntEnum):
    """How far some output has got."""

    NOTHING = 0
    PART = 1  # of a first line
    LINE = 2
    LINES_AND_PART = 3
    LINES = 4

    def then(self, other: Shape) -> Shape:
        if not (self and other) or other > Shape.LINE:
            return other or self
        return other if self is Shape.PART else Shape(other + 2)

    @property
    def ends_line(self) -> bool:
        return self in (Shape.LINE, Shape.LINES)


# Each way in which output may have gone, with its text but for the newlines.
Shapes = frozenset[tuple[Shape, Element]]
NOTHING: Shapes = frozenset({(Shape.NOTHING, "")})


def followed(first: Shapes, second: Shapes) -> Shapes:
    return _few(frozenset((a.then(b), forms.concatenated(x, y)) for a, x in first for b, y in second))


def _few(shapes: Shapes, most: int = forms.MOST) -> Shapes:
    return shapes if len(shapes) <= most else frozenset((shape, forms.kind_of(text)) for shape, text in shapes)


@dataclass(eq=False)
class StatusMark(code.Command):
    """Stands where `$?` is the status that fish would have. It is saved there, if it is read when it is gone."""

    name: str = ""
    is_entry: bool = False
    is_passed: bool = False  # the caller has saved it


@dataclass(frozen=True)
class State:
    known: Mapping[Var, Forms] = field(default_factory=dict)  # the others are as they were when fish started
    printed: Shapes = NOTHING
    status: int | StatusMark | None = None
    origins: frozenset[Span] = frozenset()  # the statements that may have left that status

    def having(self, var: Var, possible: Forms) -> State:
        return replace(self, known={**self.known, var: possible})


class Exits(NamedTuple):
    """The state after success, and that after failure. None for what cannot happen."""

    yes: State | None
    no: State | None = None

    @property
    def truth(self) -> bool | None:
        return None if self.yes and self.no else not self.no


class Learnt(Enum):
    ARRAY = auto()  # of a variable
    BLANKED = auto()  # it is given an empty text
    EXPORTED = auto()  # while fish starts
    COLOUR = auto()  # it is given to set_color
    JOINED = auto()  # with these separators
    UNTWINNED = auto()  # it gets values that a twin, which holds it as a sequence or as one text, would miss
    GLOBAL = auto()  # of a name: some code sets it for all
    READ_GLOBAL = auto()
    LOCAL = auto()
    DECLARED = auto()  # of a borrowed variable: the code around the borrower makes it
    BORROWED = auto()  # a function takes it from the code around it, so it is followed like a global
    SCOPE = auto()  # the letters of the scopes in which it is set for all
    TESTED = auto()  # of a statement or a function: it matters whether it succeeds
    NUMBERED = auto()  # of a statement: the number of its status matters too
    OUTLASTS_ROUND = auto()  # of a function: these locals of its are first set inside a loop
    READS_STATUS = auto()
    READS_PIPESTATUS = auto()
    READS_ARGUMENT = auto()
    KEEPS_NEWLINES = auto()
    PRINTS_TO = auto()
    AMBIGUOUS = auto()  # which of its definitions holds is not known
    COPIED = auto()  # of a call: another one overwrites its result before that is used
    USED = auto()  # of something that brings more code along


class Facts:
    """They only ever grow, so the rounds come to an end."""

    def __init__(self, initial: Callable[[Var], Forms]) -> None:
        self.initial, self.has_grown, self.round = initial, False, 0
        self._found: dict[tuple[Learnt, Hashable], dict[Hashable, None]] = {}
        self._arriving: dict[Hashable, State] = {}
        self._growth: dict[Hashable, set[int]] = {}

    def note(self, fact: Learnt, subject: Hashable, detail: Hashable = None) -> None:
        details = self._found.setdefault((fact, subject), {})
        self.has_grown |= detail not in details
        details[detail] = None

    def holds(self, fact: Learnt, subject: Hashable) -> bool:
        return (fact, subject) in self._found

    def details(self, fact: Learnt, subject: Hashable) -> list[Hashable]:
        return list(self._found.get((fact, subject), ()))

    def merged(self, states: Iterable[State | None]) -> State | None:
        if not (reached := [state for state in states if state]):
            return None
        first, *others = reached
        for other in others:
            known = dict(first.known)
            for var in first.known.keys() | other.known.keys() if first.known is not other.known else ():
                if (one := first.known.get(var)) is not (two := other.known.get(var)):
                    known[var] = forms.bounded((one or self.initial(var)) | (two or self.initial(var)))
            status = first.status if first.status == other.status else None
            first = State(known, _few(first.printed | other.printed), status, first.origins | other.origins)
        return first

    def arrive(self, place: Hashable, state: State) -> State:
        """All that may hold at a place which is reached in several ways: a function's start, or a loop's."""
        old = self._arriving.get(place)
        known = dict(old.known if old else state.known)
        for var in old.known.keys() | state.known.keys() if old else ():
            before, more = known.get(var) or self.initial(var), state.known.get(var) or self.initial(var)
            if new_forms := frozenset(form for form in more - before if not forms.covers(before, form)):
                known[var] = forms.bounded(before | self._widened(place, var, before, new_forms))
        printed = (old or state).printed
        if state.printed - printed:
            printed |= _few(state.printed, 0)
        self._arriving[place] = new = State(known, printed)
        self.has_grown |= new != old
        return replace(new, status=state.status, origins=state.origins)

    def _widened(self, place: Hashable, var: Var, before: Forms, more: Forms) -> Forms:
        self._growth.setdefault((place, var), set()).add(self.round)
        count = len(self._growth[place, var])
        if var.owner == FUNCTIONS or count <= _PATIENCE:
            return more
        return forms.blurred(more, max(1, int(min(forms.longest(before), 8))))


FUNCTIONS = "\0"  # the owner of the variables that say which definition a function has
