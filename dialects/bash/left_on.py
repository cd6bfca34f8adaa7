"""Styles that a prompt leaves on. zsh starts each prompt with none, and bash with what the last one left."""

from __future__ import annotations

import re
from dataclasses import replace

from dialects import ir, styles
from dialects.diagnostics import NOWHERE

# None stands for the attributes that have no `Style`, such as italics.
Attributes = frozenset[ir.Attribute | None]

RESET = ir.ZeroWidth(NOWHERE, (ir.Text(NOWHERE, styles.sgr("0")),))


def left_on(nodes: ir.Nodes, on: Attributes = frozenset()) -> Attributes:
    """What may be on after `nodes`, as far as their own text tells."""
    for node in nodes:
        match node:
            case ir.Style(code=""):
                on -= {node.attribute}
            case ir.Style() | ir.ComputedColour():
                on |= {node.attribute}
            case ir.Text():
                for parameters in re.findall(r"\x1b\[([\d;:]*)m", node.text):
                    on = _after(parameters, on)
            case ir.Conditional():
                on = left_on(node.yes, on) | left_on(node.no, on)
            case _:
                on = left_on(ir.children(node), on)
    return on


def _after(parameters: str, on: Attributes) -> Attributes:
    changes = styles.read_sgr(parameters)
    if changes is None:
        return on | {None}
    for attribute, code in changes:
        on = frozenset() if attribute is None else on | {attribute} if code else on - {attribute}
    return on


def starting_plain(nodes: ir.Nodes, right: ir.Nodes = ()) -> ir.Nodes:
    """`nodes`, whose styles are resolved, with a reset wherever bash may start to draw them with a style on."""
    if not left_on(nodes + right) or all(isinstance(node, ir.ZeroWidth) for node in nodes + right):
        return nodes
    found = ir.last_break(nodes)
    if not found or left_on(nodes[: found[0]]):
        return (RESET, *nodes)
    # Readline draws the last line again by itself.
    index, node = found
    above, _, line = node.text.rpartition("\n")
    parted = (replace(node, text=above + "\n"), RESET, replace(node, text=line))
    return (RESET, *nodes[:index], *parted, *nodes[index + 1 :])
