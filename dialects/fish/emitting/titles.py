"""Takes the window's title out of a prompt, for `fish_title`."""

from __future__ import annotations

import re
from dataclasses import replace

from dialects.prompt import ir

_OPENS = re.compile(r"\x1b\][02];")
_CLOSES = re.compile(r"\a|\x1b\\")


def sets_title(nodes: ir.Nodes) -> bool:
    return any(isinstance(node, ir.Text) and _OPENS.search(node.text) for node in ir.reachable(nodes))


def without_title(nodes: ir.Nodes) -> tuple[ir.Nodes, ir.Nodes]:
    """The prompt and its title, if it always sets one, and only one. The nodes have no marks for zero width."""
    before, rest = _parted(nodes, _OPENS)
    title, after = _parted(rest, _CLOSES)
    if not (rest and after and title) or sets_title(before + after):
        return nodes, ()
    return ir.joined([node for node in before + after if node != ir.Text(node.span, "")]), title


def _parted(nodes: ir.Nodes, sign: re.Pattern[str]) -> tuple[ir.Nodes, ir.Nodes]:
    for index, node in enumerate(nodes):
        if isinstance(node, ir.Text) and (found := sign.search(node.text)):
            head, tail = (replace(node, text=text) for text in (node.text[: found.start()], node.text[found.end() :]))
            return (*nodes[:index], head) if head.text else nodes[:index], (tail, *nodes[index + 1 :])
    return nodes, ()
