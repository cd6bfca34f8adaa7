"""The last line of a prompt, which readline counts, breaks and draws again by itself."""

from __future__ import annotations

import re
from dataclasses import replace

from dialects import ir
from dialects.cells import text_width
from dialects.repair import MOVES_CURSOR

CLEARING = re.compile(r"\x1b\[0?K")
_USUAL_COLUMNS = 80
_USUAL_FOLDER_NAME = 14
_USUAL_VALUE = 6


def last_line(nodes: ir.Nodes) -> ir.Nodes:
    """All that may be on the last line."""
    if not (found := ir.last_break(nodes)):
        return nodes
    index, node = found
    return (replace(node, text=node.text.rpartition("\n")[2]), *nodes[index + 1 :])


def skips_cells(nodes: ir.Nodes) -> bool:
    return any(
        isinstance(node, ir.Text) and ("\t" in node.text or MOVES_CURSOR.search(node.text)) for node in ir.walk(nodes)
    )


def without_clearing(nodes: ir.Nodes) -> ir.Nodes:
    """In zsh, clearing the rest of the last line shows nothing. When readline redraws, it would erase typed text."""
    return nodes if skips_cells(last_line(nodes)) else _without_clearing(nodes)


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


def may_wrap_wide_text(nodes: ir.Nodes) -> bool:
    """Whether the last line reaches the margin of an ordinary window in a deep folder, and may hold wide characters."""
    line = last_line(nodes)
    return _usual_width(line) >= _USUAL_COLUMNS and any(
        isinstance(node, (ir.Directory, ir.Substitution)) or (isinstance(node, ir.Text) and not node.text.isascii())
        for node in ir.walk(line)
    )


def _usual_width(nodes: ir.Nodes) -> int:
    total = 0
    for node in nodes:
        match node:
            case ir.Text():
                total += text_width(node.text)
            case ir.Directory():
                depth = 3 if node.home else 4
                total += _USUAL_FOLDER_NAME * min(abs(node.count) or depth, depth)
            case ir.Conditional():
                total += max(_usual_width(node.yes), _usual_width(node.no))
            case ir.Truncation(from_margin=False, width=int(limit)):
                total += min(_usual_width(node.children), limit)
            case ir.Truncation() | ir.Reread():
                total += _usual_width(ir.children(node))
            case ir.Clock():
                total += max(len(node.format), _USUAL_VALUE)
            case ir.Value() | ir.Host() | ir.Fraction() | ir.Substitution():
                total += _USUAL_VALUE
    return total
