"""Works out at translation time what each style must send, for a shell that does not remember styles.

Each attribute is followed by itself, through branches and through all the text that a substitution may yield.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from dialects.prompt import ir, styles

# None stands for the attributes that have no `Style`, such as italics.
Attribute = ir.Attribute | None
_ATTRIBUTES: tuple[Attribute, ...] = (*ir.Attribute, None)
_UNKNOWN = "?"
_OTHER_UNKNOWN = "??"  # what is shown may differ from what is remembered: see `styles.remembered`
_SGR = re.compile(r"\x1b\[([\d;:?]*)(m|\Z)")
_ONLY_OTHERS = re.compile(r"(0?[23589]|2[3589]|5[35])")


class _State(NamedTuple):
    remembered: str | None = None  # None until a style has touched it
    shown: str = ""


_States = frozenset[_State]
_PLAIN: _States = frozenset([_State()])


class DependsOnBranch(Exception):
    """What is remembered at a style is only known at prompt time."""

    def __init__(self, node: ir.Node) -> None:
        self.node = node


class Ending(NamedTuple):
    """How things stand after some text."""

    states: dict[Attribute, _States]

    @property
    def left_on(self) -> set[Attribute]:
        return {attribute for attribute, states in self.states.items() if any(state.shown for state in states)}

    def restoring(self, earlier: Ending, between: ir.Nodes) -> list[str] | None:
        """The codes that bring back what `earlier` remembered. None if only a running shell can tell."""
        codes = []
        touched = {node.attribute for node in ir.reachable(between) if isinstance(node, (ir.Style, ir.ComputedColour))}
        for attribute in filter(touched.__contains__, ir.Attribute):
            before, now = ({state.remembered for state in each.states[attribute]} for each in (earlier, self))
            shown = {state.shown for state in self.states[attribute]}
            if (
                before == {None}
                or (before == now and len(now) == 1)
                or any(before | each <= {None, ""} for each in (now, shown))
            ):
                continue
            code = before.pop()
            if before or code is None or code == _UNKNOWN or styles.is_rgb(code):
                return None
            codes.append(code or styles.ENDS[attribute])
        return codes


class Styling:
    recorded: tuple[type[ir.Node], ...] = (ir.Style,)  # the nodes for which it keeps what was on, which takes memory

    def __init__(self) -> None:
        self._before: dict[int, dict[Attribute, _States]] = defaultdict(dict)  # by the id of a style or a text
        self._through: dict[tuple[ir.Holder, Attribute, _State], _States] = {}

    def follow(self, nodes: ir.Nodes, start: Ending | None = None) -> Ending:
        states = start.states if start else dict.fromkeys(_ATTRIBUTES, _PLAIN)
        return Ending({attribute: self._after(nodes, attribute, states[attribute]) for attribute in _ATTRIBUTES})

    def _after(self, nodes: ir.Nodes, attribute: Attribute, states: _States, may_be_cut: bool = False) -> _States:
        for node in nodes:
            before = states
            if isinstance(node, self.recorded):
                seen = self._before[id(node)]
                seen[attribute] = seen.get(attribute, states) | states
            states = self._step(node, attribute, states, may_be_cut)
            if may_be_cut:  # the marker may overwrite the sequence, which is remembered all the same
                states |= {state._replace(shown=old.shown) for state in states for old in before}
        return states

    def _step(self, node: ir.Node, attribute: Attribute, states: _States, may_be_cut: bool) -> _States:
        match node:
            case ir.Text() if "\x1b" in node.text:
                return _after_sequences(node.text, attribute, states)
            case ir.Style():
                return frozenset(_styled(state, node, attribute) for state in states)
            case ir.ComputedColour() if node.attribute is attribute:
                after_hex = any(styles.is_rgb(state.remembered or "") for state in states)
                return frozenset([_State(_UNKNOWN, _OTHER_UNKNOWN if after_hex else _UNKNOWN)])
            case ir.Conditional():
                yes, no = (self._after(branch, attribute, states, may_be_cut) for branch in (node.yes, node.no))
                return yes | no
            case ir.Substitution() if node.holder:
                return frozenset(end for state in states for end in self._held(node.holder, attribute, state))
            case ir.ZeroWidth():
                return self._after(node.children, attribute, states)
            case ir.Truncation():
                return self._after(node.children, attribute, states, bool(node.marker) and not node.at_left)
        return states

    def _held(self, holder: ir.Holder, attribute: Attribute, state: _State) -> _States:
        key, start = (holder, attribute, state), frozenset([state])
        if key not in self._through:
            self._through[key] = frozenset()  # text that holds its own earlier value is followed until nothing is new
            size = -1
            while size != (size := len(self._through[key])):
                ends = [self._after(nodes, attribute, start) for nodes in holder.whole]
                ends += [self._after(nodes, attribute, self._through[key]) for nodes in holder.appended]
                self._through[key] = self._through[key].union(*ends)
        return self._through[key]

    def shown_at(self, node: ir.Style | ir.Text) -> dict[Attribute, set[str]]:
        """The codes that may be on behind a style, or in front of a text. Empty if it has not been followed."""
        return {
            attribute: {(_styled(s, node, attribute) if isinstance(node, ir.Style) else s).shown for s in states}
            for attribute, states in self._before[id(node)].items()
        }

    def resolved(self, nodes: ir.Nodes) -> ir.Nodes:
        """`nodes` with a control sequence in the place of each style. A computed colour then stands for its code."""
        return ir.joined([done for node in nodes for done in self._resolved(node)])

    def _resolved(self, node: ir.Node) -> Iterator[ir.Node]:
        match node:
            case ir.Style():
                yield ir.ZeroWidth(node.span, (ir.Text(node.span, styles.sgr(*self._codes(node))),))
            case ir.ComputedColour():
                yield ir.ZeroWidth(node.span, (ir.Text(node.span, "\x1b["), node, ir.Text(node.span, "m")))
            case ir.ZeroWidth():
                inside = (
                    ir.children(child) if isinstance(child, ir.ZeroWidth) else (child,)
                    for child in self.resolved(node.children)
                )
                yield replace(node, children=ir.joined([leaf for leaves in inside for leaf in leaves]))
            case ir.Truncation():  # the runs stay apart, since the cut may fall between them
                yield replace(node, children=tuple(done for child in node.children for done in self._resolved(child)))
            case ir.Conditional():
                yield replace(node, yes=self.resolved(node.yes), no=self.resolved(node.no))
            case ir.Reread():
                raise DependsOnBranch(node)
            case _:
                yield node

    def _codes(self, style: ir.Style) -> list[str]:
        own = style.code or styles.ENDS[style.attribute]
        before = {key: states for key, states in self._before[id(style)].items() if key is not style.attribute}
        strayed = [
            key for key, states in before.items() if any(_styled(s, style, key).shown != s.shown for s in states)
        ]
        remembered = {key: {state.remembered or "" for state in states} for key, states in before.items()}
        unsure = {key for key, codes in remembered.items() if len(codes) > 1 or _UNKNOWN in codes}
        if strayed and _resets(style) and not unsure:
            return ["0", *filter(None, (codes.pop() for codes in remembered.values()))]
        if None in strayed or unsure.intersection(strayed):
            raise DependsOnBranch(style)
        return [own, *(remembered[key].pop() or styles.ENDS[key] for key in strayed if key)]


def _after_sequences(text: str, attribute: Attribute, states: _States) -> _States:
    for parameters, end in _SGR.findall(text):
        if (shown := _sent(parameters if end else _UNKNOWN, attribute)) is not None:
            states = frozenset(state._replace(shown=shown) for state in states)
    return states


def _resets(style: ir.Style) -> bool:
    return style.attribute is ir.Attribute.BOLD and not style.code


def _styled(state: _State, style: ir.Style, attribute: Attribute) -> _State:
    if style.attribute is attribute:
        return _State(styles.remembered(style, {style.attribute: state.remembered or ""}), style.code)
    if _resets(style) or (state.remembered and styles.sets_again(style)):
        return state._replace(shown=state.remembered or "")
    return state


def _sent(parameters: str, attribute: Attribute) -> str | None:
    """What a raw sequence makes of the attribute. None if it leaves it alone."""
    codes = parameters.split(";")
    if not {"38", "48", "58"} & set(codes) and any(map(_ONLY_OTHERS.fullmatch, codes)):
        known = [code for code in codes if not _ONLY_OTHERS.fullmatch(code)]
        return _UNKNOWN if attribute is None else _sent(";".join(known), attribute) if known else None
    if (changes := styles.read_sgr(parameters)) is None:
        return _UNKNOWN
    return next((code for changed, code in reversed(changes) if changed in (None, attribute)), None)
