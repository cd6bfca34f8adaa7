"""The places that hold text, and the words that put it there."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from dialects.code import nodes as code
from dialects.prompt import ir
from dialects.reporting.diagnostics import NOWHERE, Span


class Reading(NamedTuple):
    """What happens to text on one of its paths into a prompt."""

    is_result: bool  # a substitution in the prompt yields it; otherwise it is there before those are made
    backslashes: tuple[str, ...] = ()  # the commands that read its backslashes, in turn
    is_format: bool = False


class Place(NamedTuple):
    function: str = ""
    span: Span = NOWHERE
    is_timely: bool = False  # the code runs for each prompt, and at no other time


@dataclass(eq=False)
class Store:
    """A variable, an argument, an output, or the value of an expansion."""

    name: str = "this"  # for messages
    origin: ir.Content | None = ir.Content.HARMLESS  # of what comes from outside; None if that may be prompt text
    span: Span = NOWHERE
    sites: list[Site] = field(default_factory=list)
    made_from: list[Store] = field(default_factory=list)  # what it is cut, measured or filtered from
    controls: str = ""  # control sequences that come from outside
    lasts: bool = False  # from one prompt to the next
    may_be_empty: bool = True
    is_output: bool = False
    takes_input: bool = False  # besides what the code writes: input that is read, the names of files, or the typed line
    prints_often: bool = False  # whether more than one command may print into it in turn
    is_operand: bool = False  # all that it holds is written inside an expansion
    form: ir.Form | None = None  # if it is settled from the start
    readings: set[Reading] = field(default_factory=set)
    holder: ir.Holder = field(default_factory=ir.Holder)

    def take_input(self) -> None:
        self.takes_input = True
        self.origin = self.origin and ir.Content.DATA


@dataclass(eq=False)
class Site:
    """A word whose value goes into a store or, with `printer`, a command that prints into it what the word yields."""

    word: code.Word
    place: Place
    appends: bool = False
    backslashes: str = ""
    is_format: bool = False
    keeps_items: bool = False  # the word stands for several, which must stay apart
    is_string: bool = False  # the word is the value of an assignment, in which wildcards are text
    printer: code.Simple | None = None
    nodes: ir.Nodes | None = None  # once the word is known to reach a prompt
    real_newlines: int = 0  # how many end its text, as against escapes that stand for one
    is_changed: bool = False  # whether the nodes show something else than the word's own text


def shown_substitutions(nodes: ir.Nodes) -> Iterator[ir.Substitution]:
    """Those whose text is shown or sent, as against those that give a width or a format."""
    for node in nodes:
        if isinstance(node, ir.Substitution):
            yield node
        elif not isinstance(node, ir.ComputedClock):
            yield from shown_substitutions(ir.children(node))
