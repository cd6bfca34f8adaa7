"""One side of one line: its segments, and the separators between them, which depend on which segments show."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple

from dialects.code.writing.quoting import quote_if_needed
from dialects.powerlevel10k.blocks import LEFT, Block, Shape, do, first_of, when
from dialects.prompt import ir, styles
from dialects.reporting.diagnostics import NOWHERE
from dialects.segments import pen
from dialects.segments.conditions import ALWAYS, Condition, Filled, Test, any_of, known, negated
from dialects.segments.nodes import Require, Restyle, Routine, Segment, When, walk

_BLACK = "30"  # what zsh makes of a foreground that is named after no background
_IS_FIRST = negated(Filled("$_ptrans_ground"))


class Entry(NamedTuple):
    """A segment, with the routines through which a function of the user's draws it."""

    segment: Segment
    routines: tuple[Routine, ...] = ()

    @property
    def blocks(self) -> list[Block]:
        return [node for node in walk((self.segment, *self.routines)) if isinstance(node, Block)]


class _Past(NamedTuple):
    """What may have been drawn last at some place: one of these blocks, or perhaps none."""

    blocks: tuple[Block, ...] = ()
    may_be_none: bool = True


class Side:
    def __init__(self, side: str, entries: list[Entry], if_empty: ir.Nodes) -> None:
        """`if_empty` stands in the place of the last segment's end, where there is no segment."""
        self.side, self.entries, self.if_empty = side, entries, if_empty
        self.blocks = [block for entry in entries for block in entry.blocks]
        self.shapes = list(dict.fromkeys(block.shape for block in self.blocks))
        self.pasts: dict[Shape, _Past] = {}
        self.last = _Past()
        for entry in entries:
            own = tuple(entry.blocks)
            for block in own:
                earlier = self.pasts.get(block.shape, _Past(may_be_none=False))
                before = earlier.blocks + self.last.blocks + (own if entry.routines else ())
                self.pasts[block.shape] = _Past(before, earlier.may_be_none or self.last.may_be_none)
            is_sure = _always_draws(entry.segment.children)
            self.last = _Past(own, False) if is_sure else self.last._replace(blocks=self.last.blocks + own)
        self.remembered: set[str] = set()  # what later code asks about the block before
        self.closing = self._closing()
        for shape in self.shapes:
            self._opening(shape, "", "", "")

    def nodes(self) -> ir.Nodes:
        start = do("_ptrans_ground=") if "ground" in self.remembered else ()
        return (*start, *(self._with_openings(entry.segment) for entry in self.entries), *self.closing)

    def routines(self) -> Iterator[Routine]:
        for entry in self.entries:
            yield from (replace(each, children=self._lowered(each.children)) for each in entry.routines)

    def has_bold_behind_hex(self) -> bool:
        """Whether bold text has a numbered colour that follows a #rrggbb one, which zsh 5.9 then takes for RGB too."""
        for colours in ([each.background for each in self.blocks], [each.foreground for each in self.blocks]):
            first = next((at for at, colour in enumerate(colours) if styles.is_rgb(colour)), len(colours))
            later = (
                block
                for block, colour in zip(self.blocks[first:], colours[first:], strict=True)
                if colour and not styles.is_rgb(colour)
            )
            if any(isinstance(node, Restyle) and "1" in node.codes for block in later for node in walk(block.children)):
                return True
        return False

    def _with_openings(self, segment: Segment) -> Segment:
        return replace(segment, children=self._lowered(segment.children))

    def _lowered(self, nodes: ir.Nodes) -> ir.Nodes:
        lowered: list[ir.Node] = []
        for node in nodes:
            if isinstance(node, Block):
                lowered += (*self._opened(node), *node.children)
            elif isinstance(node, When):
                lowered += factored(node.condition, self._lowered(node.yes), self._lowered(node.no))
            else:
                lowered.append(node)
        return tuple(lowered)

    def _opened(self, block: Block) -> ir.Nodes:
        """In place where there is nothing to decide, and otherwise a call."""
        shape, ground = block.shape, block.background
        alike = [each for each in self.blocks if each.shape == shape]
        plain = self._opening(shape, ground, _as_ink(ground), block.foreground)
        if not any(isinstance(node, When) for node in plain):
            return plain
        style = pen.Reset(NOWHERE, ground, block.foreground)
        native = _drawn((style, *(shape.padding or (shape.divider if self.pasts[shape].blocks else ())), style))
        arguments = [quote_if_needed(block.foreground or "39")]
        if len({each.background for each in alike}) == 1:
            children, comment = self._opening(shape, ground, _as_ink(ground), "$1"), "with the foreground $1"
        else:
            black = [f"[[ $1 == 49 ]] && ink={_BLACK}"] if not all(each.background for each in alike) else []
            children = (*do("local ink=3${1#4}", *black), *self._opening(shape, "$1", "$ink", "$2"))
            arguments.insert(0, quote_if_needed(ground or "49"))
            comment = "with the background $1 and the foreground $2"
        children += do(f'_ptrans_put "${{@:{len(arguments) + 1}}}"')
        comment = f"Starts a segment {comment}, and puts the text."
        return (Routine(NOWHERE, f"on_{self.side.lower()}", children, comment, tuple(arguments), native, puts=True),)

    def _opening(self, shape: Shape, ground: str, ink: str, colour: str) -> ir.Nodes:
        """`ink` is the background as a foreground. Each of the three may be an expansion."""
        past, style = self.pasts[shape], pen.Reset(NOWHERE, ground, colour)
        own = {block.background for block in self.blocks if block.shape == shape}
        before = {block.background for block in past.blocks}
        is_same: Condition = known(bool(own & before))
        if own & before and len(own | before) > 1:
            is_same = Test(f'$_ptrans_ground == "{ground or 49}"')
            self.remembered.add("ground")
        first = (pen.Reset(NOWHERE, "", ink), *shape.start) if shape.start else ()
        if self.side == LEFT:
            onto = (ir.Style(NOWHERE, ir.Attribute.BOLD, ""), ir.Style(NOWHERE, ir.Attribute.BACKGROUND, ground))
            same = self._by_last(past, lambda last: (*onto, *last.divider) if last.divider else ())
            other = self._by_last(
                past,
                lambda last: last.separator and (pen.Reset(NOWHERE, ground, self._last_ink(past)), *last.separator),
            )
        else:
            same = _drawn(shape.divider and (style, *shape.divider))
            onto = (ir.Style(NOWHERE, ir.Attribute.BOLD, ""), ir.Style(NOWHERE, ir.Attribute.FOREGROUND, ink))
            other = _drawn(shape.separator and (*onto, *shape.separator))
        between = when(self._is_first(past), _drawn(first), when(is_same, same, other))
        opening = (*between, *_drawn((style, *shape.padding, style)))
        if shape.group:
            self.remembered |= {"group", "ground"}
            opening = when(Test(f"$_ptrans_ground && $_ptrans_group == {shape.group}"), _drawn((style,)), opening)
        notes = {
            "ground": ground or "49",
            "ink": ink,
            "shape": str(self.shapes.index(shape)),
            "group": str(shape.group),
        }
        noted = " ".join(
            f"_ptrans_{name}={text if '$' in text else quote_if_needed(text)}"
            for name, text in notes.items()
            if name in self.remembered
        )
        return (*opening, *(do(noted) if noted else ()))

    def _closing(self) -> ir.Nodes:
        end = self._by_last(
            self.last, lambda last: last.end and (pen.Reset(NOWHERE, "", self._last_ink(self.last)), *last.end)
        )
        empty = self.if_empty and _drawn((pen.Reset(NOWHERE), *self.if_empty) if self.side == LEFT else self.if_empty)
        closing = when(self._is_first(self.last), empty, end) if empty != end else end
        return (*closing, *_drawn((pen.Reset(NOWHERE),)))

    def _is_first(self, past: _Past) -> Condition:
        if not (past.blocks and past.may_be_none):
            return known(not past.blocks)
        self.remembered.add("ground")
        return _IS_FIRST

    def _last_ink(self, past: _Past) -> str:
        inks = {_as_ink(block.background) for block in past.blocks}
        if len(inks) == 1:
            return inks.pop()
        self.remembered.add("ink")
        return "$_ptrans_ink"

    def _by_last(self, past: _Past, symbol: Callable[[Shape], ir.Nodes]) -> ir.Nodes:
        """The symbol of the block before."""
        cases: dict[ir.Nodes, list[Condition]] = {}
        for shape in dict.fromkeys(block.shape for block in past.blocks):
            cases.setdefault(_drawn(symbol(shape)), []).append(Test(f"$_ptrans_shape == {self.shapes.index(shape)}"))
        if len(cases) > 1:
            self.remembered.add("shape")
        usual, *others = cases or [()]
        return first_of([*((any_of(*cases[nodes]), nodes) for nodes in others), (ALWAYS, usual)])


def _drawn(nodes: ir.Nodes) -> ir.Nodes:
    return pen.drawn(nodes, {})


def _as_ink(ground: str) -> str:
    return f"3{ground[1:]}" if ground else _BLACK


def _always_draws(nodes: ir.Nodes) -> bool:
    for node in nodes:
        if isinstance(node, Block) or (isinstance(node, When) and _always_draws(node.yes) and _always_draws(node.no)):
            return True
        if any(isinstance(inner, Require) for inner in walk((node,))):
            return False
    return False


def _common_length(one: ir.Nodes, other: ir.Nodes) -> int:
    return len(list(takewhile(lambda pair: pair[0] == pair[1], zip(one, other, strict=False))))


def factored(condition: Condition, yes: ir.Nodes, no: ir.Nodes) -> ir.Nodes:
    """A choice, with what both branches have in common taken out of it."""
    front = _common_length(yes, no)
    back = _common_length(yes[front:][::-1], no[front:][::-1])
    before, after = yes[:front], yes[len(yes) - back :]
    yes, no = yes[front : len(yes) - back], no[front : len(no) - back]
    match yes, no:
        case (When(condition=inner, no=()) as one,), (When(no=()) as other,) if other.condition == inner:
            return (*before, *when(inner, factored(condition, one.yes, other.yes)), *after)
    if len(no) == 1 and isinstance(no[0], When) and no[0].yes == yes:
        condition, no = any_of(condition, no[0].condition), no[0].no
    return (*before, *when(condition, yes, no), *after)
