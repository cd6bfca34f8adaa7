"""The last line of a prompt, which readline counts, breaks and draws again by itself."""

from __future__ import annotations

import re
from dataclasses import replace

from dialects.emitting.repair import MOVES_CURSOR
from dialects.emitting.styling import Styling
from dialects.prompt import ir, styles
from dialects.reporting.diagnostics import NOWHERE

CLEARING = re.compile(r"\x1b\[0?K")
RESET = ir.ZeroWidth(NOWHERE, (ir.Text(NOWHERE, styles.sgr("0")),))


def skips_cells(nodes: ir.Nodes) -> bool:
    return any(
        isinstance(node, ir.Text) and ("\t" in node.text or MOVES_CURSOR.search(node.text)) for node in ir.walk(nodes)
    )


def without_clearing(nodes: ir.Nodes) -> ir.Nodes:
    """In zsh, clearing the rest of the last line shows nothing. When readline redraws, it would erase typed text."""
    return nodes if skips_cells(ir.last_line(nodes)) else _without_clearing(nodes)


def _without_clearing(nodes: ir.Nodes) -> ir.Nodes:
    kept, tail = list(nodes), list[ir.Node]()
    while kept:
        node = kept.pop()
        if isinstance(node, ir.Conditional):
            tail.append(replace(node, yes=_without_clearing(node.yes), no=_without_clearing(node.no)))
        elif isinstance(node, ir.ZeroWidth):
            inside = (replace(c, text=CLEARING.sub("", c.text)) if isinstance(c, ir.Text) else c for c in node.children)
            tail.append(replace(node, children=tuple(inside)))
        else:
            tail.append(node)
        if any(map(_may_end_line, ir.walk((node,)))):
            break
    return (*kept, *reversed(tail))


def _may_end_line(node: ir.Node) -> bool:
    return isinstance(node, ir.Substitution) or (isinstance(node, ir.Text) and "\n" in node.text)


def starting_plain(nodes: ir.Nodes) -> ir.Nodes:
    """For a prompt that leaves a style on: zsh starts each prompt with none, and bash with what the last one left."""
    if all(isinstance(node, ir.ZeroWidth) for node in nodes):
        return nodes
    found = ir.last_break(nodes)
    if not found or Styling().follow(nodes[: found[0]]).left_on:
        return (RESET, *nodes)
    # Readline draws the last line again by itself.
    index, node = found
    above, _, line = node.text.rpartition("\n")
    parted = (replace(node, text=above + "\n"), RESET, replace(node, text=line))
    return (RESET, *nodes[:index], *parted, *nodes[index + 1 :])
