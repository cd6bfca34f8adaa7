"""Tells whether the main prompt can show any text at all."""

from __future__ import annotations

import re
from collections.abc import Iterator

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.value_flow import LEFT_OUT, Hole, Text, holders_in, text_of, value_flow
from dialects.prompt import ir
from translator.migration.selecting.choosing import Chosen
from translator.migration.selecting.selection import Selection

_INVISIBLE = re.compile(r"(?:\s|[\x01\x02]|\x1b\[[\d;]*m|\x1b\(B)*")


def is_blank(chosen: Chosen | Selection, statements: code.Block) -> bool:
    """`statements` are all that may run. A command or the environment may give any text."""
    loaded, main, flow = chosen.loaded, ir.Role.MAIN, value_flow(statements)
    written = [loaded.canonical(name) for node in code.walk(statements) for name in effects.writes(node)]
    if any(effects.ANYTHING in name for name in written):
        return False
    if main not in chosen.built and main.value in loaded.assigned and written.count(main.value) < 2:
        texts = [tuple(_text_of(chosen.prompts[main].nodes))]
    else:
        texts = [text for name, text in flow.given if loaded.canonical(name) == main.value]
    holders = flow.upstream(holder for text in texts for holder in holders_in(text))
    from_outside = (name for name in holders - {LEFT_OUT} if loaded.canonical(name) not in written)
    if any(loaded.values.get(name) or not re.fullmatch(r"_\w*", name) for name in from_outside):
        return False
    return not any(map(_is_visible, texts + [text for name, text in flow.given if name in holders]))


def _text_of(nodes: ir.Nodes) -> Iterator[str | Hole]:
    for node in nodes:
        match node:
            case ir.Text():
                yield node.text
            case ir.Substitution():
                yield from text_of(node.word, "")
            case ir.Reread():
                yield from _text_of(node.outline)
            case _ if not isinstance(node, (ir.Style, ir.ZeroWidth)):
                yield effects.ANYTHING


def _is_visible(text: Text) -> bool:
    return any(
        _is_visible(each.default or ()) if isinstance(each, Hole) else not _INVISIBLE.fullmatch(each) for each in text
    )
