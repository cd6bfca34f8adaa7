"""One segment in one of its states: its colours, icon and content, and the symbols that stand around it."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import takewhile
from typing import NamedTuple

from dialects.powerlevel10k import patterns
from dialects.powerlevel10k.expansions import CONTENT, ICON, Expansions, split
from dialects.powerlevel10k.options import Options, Scope, background, foreground
from dialects.prompt import ir
from dialects.reporting.diagnostics import NOWHERE
from dialects.segments import pen
from dialects.segments.conditions import ALWAYS, NEVER, Condition, Succeeds, all_of, any_of
from dialects.segments.nodes import Do, Fixed, Require, Routine, When

LEFT, RIGHT = "LEFT", "RIGHT"


class Shape(NamedTuple):
    """`start` and `end` are for a segment that is the first or the last on its side of the line.

    `separator` stands between two backgrounds, and `divider` between segments that have the same one.
    """

    start: ir.Nodes
    separator: ir.Nodes
    divider: ir.Nodes
    end: ir.Nodes
    padding: ir.Nodes
    group: int  # segments of one group are joined, with nothing between them. 0 is none


@dataclass(frozen=True)
class Block(ir.Node):
    """`children` start in its colours. What stands in front of them depends on the segment before."""

    shape: Shape
    background: str
    foreground: str
    children: ir.Nodes


@dataclass
class Theme:
    """What all segments share."""

    options: Options
    expansions: Expansions
    target: str
    elements: frozenset[str] = frozenset()
    routines: list[Routine] = field(default_factory=list)  # those that only code calls
    features: set[str] = field(default_factory=set)


class Element:
    """A name in one of the two lists of segments."""

    def __init__(self, theme: Theme, name: str, side: str, group: int, is_on_last_line: bool) -> None:
        self.is_at_cursor = is_on_last_line and side == LEFT
        self.theme, self.options, self.name, self.side, self.group = theme, theme.options, name, side, group
        self.prefix = name.upper().replace("-", "_")
        self.reads: set[str] = set()  # the variables that its expansions ask for
        self.routines: list[Routine] = []  # those that the user's function calls

    def block(
        self, colours: tuple[str, str], icon: str | ir.Nodes = (), content: ir.Nodes = (), state: str = ""
    ) -> ir.Nodes:
        """`colours` are the background and the foreground for want of a setting. `icon` may be the name of one."""
        options, scope = self.options, Scope(self.name, state)
        ground, ink = options.colour(scope, "BACKGROUND", colours[0]), options.colour(scope, "FOREGROUND", colours[1])
        given = {CONTENT: content, ICON: options.drawn_icon(scope, icon) if isinstance(icon, str) else icon}
        icon = self.expanded(scope, "VISUAL_IDENTIFIER_EXPANSION", ICON, given)
        content = self.expanded(scope, "CONTENT_EXPANSION", CONTENT, given)
        shown = any_of(pen.shows(icon), pen.shows(content))
        if shown == NEVER:
            return ()
        (before_icon, icon), (before_content, content) = split(icon), split(content)
        finding = tuple(takewhile(lambda node: isinstance(node, Do), content))  # so that the text is one call
        prelude, content = before_icon + before_content + finding, content[len(finding) :]
        shape, style = self.shape(scope, ground, ink), pen.Reset(NOWHERE, background(ground), foreground(ink))
        is_handed_on = self.side == LEFT and _takes_colour_over(shape.divider)
        children = pen.drawn(
            self.body(scope, style, ink, icon, content), style.state, is_last_style_needed=is_handed_on
        )
        block = Block(NOWHERE, shape, style.background, style.foreground, children)
        return (*self.only_near(scope), *prelude, *when(shown, (block,)))

    def expanded(self, scope: Scope, key: str, default: str, given: dict[str, ir.Nodes]) -> ir.Nodes:
        name = self.options.name_in(scope, key)
        if not self.options.has(name):
            return given[default]
        label = re.sub(r"\W", "_", self.name if default == CONTENT else f"{self.name}_icon", flags=re.ASCII)
        text = self.theme.expansions.expansion(self.options.text(name), self.options.place(name), label, given)
        self.reads |= text.reads
        return text.nodes

    def body(self, scope: Scope, style: pen.Reset, ink: str, icon: ir.Nodes, content: ir.Nodes) -> ir.Nodes:
        options, side = self.options, self.side
        prefix, suffix = (options.drawn(options.name_in(scope, key)) for key in ("PREFIX", "SUFFIX"))
        between = when(
            all_of(pen.shows(icon), pen.shows(content)), options.drawn_icon(scope, f"{side}_MIDDLE_WHITESPACE", " ")
        )
        icon_ink = foreground(options.colour(scope, "VISUAL_IDENTIFIER_COLOR", ink))
        icon = (pen.Reset(NOWHERE, style.background, icon_ink), *icon) if icon else ()
        order = options.text(options.name_in(scope, "ICON_BEFORE_CONTENT"))
        if order != "false" if side == LEFT else order == "true":
            inside = (*icon, style, *between, *content, style)
        else:
            inside = (style, *content, style, *between, *icon)
        padding = self.padding(scope, "RIGHT")
        for nodes in (prefix, icon, content):
            self.check_styles_end(nodes)
        is_restored = side == RIGHT or (padding and any(not isinstance(node, Fixed) for node in suffix))
        return (*prefix, *inside, *suffix, *((style,) if is_restored else ()), *padding)

    def check_styles_end(self, nodes: ir.Nodes) -> None:
        last = {node.attribute: node.code for node in nodes if isinstance(node, ir.Style)}
        if last.get(ir.Attribute.UNDERLINE) or last.get(ir.Attribute.STANDOUT):
            self.options.lose(f"{self.prefix}_CONTENT_EXPANSION", "leaves %U or %S on, which now ends with the segment")

    def padding(self, scope: Scope, edge: str) -> ir.Nodes:
        usual = self.options.icon(scope, f"WHITESPACE_BETWEEN_{self.side}_SEGMENTS", " ")
        return self.options.drawn_icon(scope, f"{self.side}_{edge}_WHITESPACE", usual)

    def shape(self, scope: Scope, ground: str, ink: str) -> Shape:
        options, side = self.options, self.side
        separator = options.icon(scope, f"{side}_SEGMENT_SEPARATOR")
        divider = options.drawn_icon(scope, f"{side}_SUBSEGMENT_SEPARATOR")
        if side == LEFT and ink and ink == ground:  # the divider would not be seen
            visible = foreground(options.light if ink == options.dark else options.dark)
            divider = (ir.Style(NOWHERE, ir.Attribute.FOREGROUND, visible), *divider)
        return Shape(
            options.drawn_icon(scope, f"{side}_PROMPT_FIRST_SEGMENT_START_SYMBOL", separator if side == RIGHT else ""),
            options.drawn_icon(scope, f"{side}_SEGMENT_SEPARATOR"),
            divider,
            options.drawn_icon(scope, f"{side}_PROMPT_LAST_SEGMENT_END_SYMBOL", separator if side == LEFT else ""),
            self.padding(scope, "LEFT"),
            self.group,
        )

    def only_near(self, scope: Scope) -> ir.Nodes:
        name = self.options.name_in(scope, "SHOW_ON_UPGLOB")
        return require(self.is_near(self.options.text(name), name)) if self.options.text(name) else ()

    def is_near(self, pattern: str, setting: str = "") -> Condition:
        """Whether this folder or one above it has a file that matches."""
        names = patterns.file_names(pattern, self.options, setting)
        self.theme.features |= {"wildcards"} if "*" in names else set()
        return Succeeds(f"_ptrans_look_upward {names}")

    def by_class(self, word: str, colours: tuple[str, str], icon: str, content: ir.Nodes) -> ir.Nodes:
        """The state is the class of the first pattern in the setting CLASSES that `word` matches."""
        name = f"{self.prefix}_CLASSES"
        items = self.options.items(name)
        classes = [
            (patterns.matching(word, pattern, self.options, name), state.upper())
            for pattern, state in zip(items[::2], [*items[1::2], ""], strict=False)
        ]
        return first_of((test, self.block(colours, icon, content, state)) for test, state in (*classes, (ALWAYS, "")))


def _takes_colour_over(nodes: ir.Nodes) -> bool:
    for node in nodes:
        if isinstance(node, ir.Style) and node.attribute is ir.Attribute.FOREGROUND:
            return False
        if not (isinstance(node, ir.Style) or (isinstance(node, Fixed) and node.text.isspace())):
            return True
    return False


def do(*lines: str, remark: str = "") -> ir.Nodes:
    return (Do(NOWHERE, "\n".join(lines), remark),) if lines else ()


def require(*conditions: Condition) -> ir.Nodes:
    return tuple(Require(NOWHERE, condition) for condition in conditions if condition != ALWAYS)


def when(condition: Condition, yes: ir.Nodes, no: ir.Nodes = ()) -> ir.Nodes:
    if condition in (ALWAYS, NEVER) or yes == no:
        return yes if condition == ALWAYS else no
    return (When(NOWHERE, condition, yes, no),)


def first_of(cases: Iterable[tuple[Condition, ir.Nodes]]) -> ir.Nodes:
    """The nodes of the first case whose condition holds. Cases behind one that always holds are not looked at."""
    remaining = iter(cases)
    for condition, nodes in remaining:
        return nodes if condition == ALWAYS else when(condition, nodes, first_of(remaining))
    return ()
