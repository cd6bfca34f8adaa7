"""Spells a run of styles with as few codes as will do, by following what the terminal has been told."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

from dialects.prompt import ir, styles
from dialects.reporting.diagnostics import NOWHERE
from dialects.segments.conditions import ALWAYS, NEVER, Condition, Filled, Succeeds, all_of, any_of, negated
from dialects.segments.escapes import FilledDatum
from dialects.segments.nodes import Datum, Do, Fixed, Require, Restyle, Routine, When

State = Mapping[ir.Attribute, str]  # the code of each attribute that is known; empty for one that is off
UNSTYLED: State = dict.fromkeys(ir.Attribute, "")


@dataclass(frozen=True)
class Reset(ir.Node):
    """Ends every style, and sets these colours."""

    background: str = ""
    foreground: str = ""

    @property
    def state(self) -> State:
        return {**UNSTYLED, ir.Attribute.BACKGROUND: self.background, ir.Attribute.FOREGROUND: self.foreground}


@dataclass(frozen=True)
class Styled(ir.Node):
    """Text in `word` that has colour codes of its own, which may change these attributes."""

    word: str
    attributes: frozenset[ir.Attribute]


@dataclass(frozen=True)
class Drawing(ir.Node):
    """A routine that draws some text. It leaves the style as it was, or as `reset` sets it."""

    routine: Routine
    reset: Reset


def drawn(nodes: ir.Nodes, start: State, *, is_last_style_needed: bool = True) -> ir.Nodes:
    """`nodes` with a `Restyle` in the place of each run of `ir.Style` and `Reset`."""
    return _Pen(start).run(nodes, is_last_style_needed)


def shows(nodes: ir.Nodes) -> Condition:
    """Whether any text comes of the nodes."""

    def of(node: ir.Node) -> Condition:
        match node:
            case FilledDatum() | Drawing() | Fixed():
                return ALWAYS
            case Datum():
                return Filled(node.word)
            case Styled():
                return Succeeds(f'_ptrans_has_text "{node.word}"')
            case When():
                yes, no = shows(node.yes), shows(node.no)
                return yes if yes == no else any_of(all_of(node.condition, yes), all_of(negated(node.condition), no))
        return NEVER

    return any_of(*map(of, nodes))


class _Pen:
    def __init__(self, shown: State) -> None:
        self.shown, self.wanted, self.nodes = dict(shown), dict(shown), list[ir.Node]()

    def run(self, nodes: ir.Nodes, is_last_style_needed: bool = True) -> ir.Nodes:
        for node in nodes:
            self.add(node)
        if is_last_style_needed:
            self.flush()
        return tuple(self.nodes)

    def add(self, node: ir.Node) -> None:
        match node:
            case ir.Style():
                self.wanted[node.attribute] = node.code
            case Reset():
                self.wanted = dict(node.state)
            case Do() | Require():
                self.nodes.append(node)
            case Restyle():
                self.put(node, frozenset(ir.Attribute))
            case Styled():
                self.put(Do(NOWHERE, f'_ptrans_put_styled "{node.word}"'), node.attributes)
            case Drawing():
                self.put(node.routine, frozenset(dict(self.wanted.items() - node.reset.state.items())))
            case When():
                self.flush()
                yes, no = _Pen(self.shown), _Pen(self.shown)
                self.nodes.append(replace(node, yes=yes.run(node.yes), no=no.run(node.no)))
                self.shown = dict(yes.shown.items() & no.shown.items())
                self.wanted = dict(self.shown)
            case _:
                self.put(node, frozenset())

    def put(self, node: ir.Node, changes: frozenset[ir.Attribute]) -> None:
        self.flush()
        self.nodes.append(node)
        self.shown = {attribute: code for attribute, code in self.shown.items() if attribute not in changes}
        self.wanted = dict(self.shown)

    def flush(self) -> None:
        changed = [each for each in ir.Attribute if self.wanted.get(each) != self.shown.get(each)]
        codes = [self.wanted[each] or styles.ENDS[each] for each in changed]
        if changed and len(self.wanted) == len(ir.Attribute):
            afresh = ["0", *filter(None, map(self.wanted.get, ir.Attribute))]
            # Only a reset ends what a raw sequence has set, such as italics.
            codes = afresh if not self.shown or len(afresh) <= len(codes) else codes
        if codes:
            self.nodes.append(Restyle(NOWHERE, tuple(codes)))
        self.shown = dict(self.wanted)
