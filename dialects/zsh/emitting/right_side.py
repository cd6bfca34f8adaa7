"""Text that a bash prompt draws elsewhere on the input line, between saving and restoring the cursor.

zsh clears the line behind the cursor after a prompt, but draws its right prompt after that.
"""

from __future__ import annotations

import re

from dialects.prompt import ir
from dialects.reporting.diagnostics import Level, Report

_EXCURSION = re.compile(r"(?:\x1b7|\x1b\[s|tput sc).*(?:\x1b8|\x1b\[u|tput rc)", re.S)
_ABSOLUTE_MOVE = re.compile(r"\r|\x1b\[[^\x1b]*[GHf`]")


def split_off(nodes: ir.Nodes, report: Report) -> tuple[ir.Nodes, ir.Nodes]:
    """The prompt without such text, and a right prompt of no width that draws it."""
    start = line_break[0] + 1 if (line_break := ir.last_break(nodes)) else 0
    left, right = list(nodes[:start]), list[ir.Node]()
    at_margin = not left or _text(left[-1]).endswith("\n")
    for node in nodes[start:]:
        if not (isinstance(node, ir.ZeroWidth) and _EXCURSION.search(_text(node))):
            at_margin &= isinstance(node, ir.ZeroWidth)
            left.append(node)
            continue
        if not (at_margin or _ABSOLUTE_MOVE.search(_text(node))):
            report.add(
                "right-prompt", Level.APPROXIMATED, "this is drawn from the left margin, not from here", node.span
            )
        report.add("right-prompt", Level.EMULATED, "zsh would erase this, so its right prompt draws it", node.span)
        *inside, last = node.children
        if isinstance(last, ir.Text) and (found := re.fullmatch(r"(.*?)((?:\x1b\[[\d;]*m)+)", last.text, re.S)):
            left.append(ir.ZeroWidth(node.span, (ir.Text(node.span, found[2]),)))
            last = ir.Text(last.span, found[1])
        # zsh takes the cursor to be at the right margin before and after.
        moves = (ir.Text(node.span, "\r"), *map(_over_blanks, (*inside, last)), ir.Text(node.span, "\x1b[999C"))
        right.append(ir.ZeroWidth(node.span, moves))
    return ir.joined(left), tuple(right)


def _text(node: ir.Node) -> str:
    return "".join(
        inner.text if isinstance(inner, ir.Text) else inner.span.text for inner in ir.children(node) or (node,)
    )


def _over_blanks(node: ir.Node) -> ir.Node:
    """Padding would now be drawn after the prompt, and wipe it out."""
    if not isinstance(node, ir.Text):
        return node
    return ir.Text(node.span, re.sub("  +", lambda blanks: f"\x1b[{len(blanks[0])}C", node.text))
