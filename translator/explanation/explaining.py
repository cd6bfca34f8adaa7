"""Takes a prompt apart."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

import dialects
from dialects.emitting.config import Config
from dialects.prompt import ir, styles
from dialects.reporting import limits
from dialects.reporting.diagnostics import Level, Report
from translator.rendering.renderer import render
from translator.rendering.situation import Situation
from translator.translation.emitting import for_an_emitter

_SEQUENCE = re.compile(r"\x1b(\[[^@-~]*[@-~]|\][^\a]*\a?|\(B|.)?|[\x01\x02\a]")
# Where a prompt is a function, its reader keeps what each command prints in a variable, which the user never wrote.
_OWN_VARIABLE = re.compile(r"\$\{?_ptrans_(\w+?)(?:_?text\d*)?\b\}?")


class Piece(NamedTuple):
    """`level` is native, or the worst level in the report. `counterpart` is empty where code stands in."""

    depth: int
    source: str
    meaning: str
    shows: str
    counterpart: str
    level: str


def explain(prompt: ir.Prompt, situation: Situation | None = None) -> list[Piece]:
    with limits.room_to_nest():
        return list(_pieces(prompt, prompt.nodes, situation or Situation(), 0))


def _pieces(prompt: ir.Prompt, nodes: ir.Nodes, situation: Situation, depth: int) -> Iterator[Piece]:
    for node in nodes:
        if isinstance(node, ir.Reread) and len(node.outline) != 1:
            yield from _pieces(prompt, node.outline, situation, depth)
            continue
        if isinstance(node, ir.Text) and not node.text:
            continue
        alone = prompt._replace(nodes=(node,))
        node = node.outline[0] if isinstance(node, ir.Reread) else node
        shows = _SEQUENCE.sub("", render(alone, situation))
        spelling, level = counterpart(alone)
        if (source := _OWN_VARIABLE.sub(r"‹\1›", node.span.text)) != node.span.text:
            spelling, level = "", Level.EMULATED.value
        yield Piece(depth, source, meaning(node), shows, spelling, level)
        if not _is_sign(node) and not (isinstance(node, ir.ZeroWidth) and len(node.children) < 2):
            yield from _pieces(prompt, ir.children(node), situation, depth + 1)


def counterpart(prompt: ir.Prompt) -> tuple[str, str]:
    """How the other shell spells the prompt, if it can without code, and at which level it is translated."""
    emitter = dialects.emitter(dialects.usual_target(prompt.dialect))
    config = for_an_emitter(Config(prompt.dialect, {ir.Role.MAIN: prompt}, ()))
    emitter.emit(config, exact := Report())
    spelling = emitter.nearest(config.prompts[ir.Role.MAIN], ir.Role.MAIN, Report())
    levels = {found.level for found in exact.diagnostics}
    level = next((level for level in (Level.DROPPED, Level.APPROXIMATED, Level.EMULATED) if level in levels), None)
    return "" if level is Level.EMULATED else spelling, level.value if level else "native"


def _is_sign(node: ir.Node) -> bool:
    return isinstance(node, ir.Conditional) and len(node.span.text) == 2


def meaning(node: ir.Node) -> str:
    match node:
        case ir.Value():
            return f"{node.fact.value} (number {node.number})" if node.number else node.fact.value
        case ir.Host():
            return f"the host name{_parts(node.count, 'first', 'last')}"
        case ir.Directory():
            extra = ", with ~ for home" if node.home else ""
            extra += f", trimmed to {node.trim} parts" if node.trim else ""
            extra += f", behind {node.skipped.value} for the rest" if node.skipped and node.skipped.value else ""
            return f"the working directory{_parts(node.count, 'last', 'first')}{extra}"
        case ir.Clock():
            return f"the time, as {node.format}"
        case ir.Fraction():
            return f"the fraction of the second, to {node.digits} places"
        case ir.Style():
            return _style(node.attribute, node.code)
        case ir.ComputedColour():
            return f"the {node.attribute.value} colour that this names"
        case ir.ZeroWidth(children=(ir.Text(text=text), *_)):
            return _control(text)
        case ir.ZeroWidth():
            return "takes no room"
        case ir.Glitch():
            return f"counts as {node.width} of the line's columns"
        case ir.Conditional() if _is_sign(node):
            return "a sign that tells root from other users"
        case ir.Conditional():
            return f"the first branch if {node.test.value.format(node.number)}, otherwise the second"
        case ir.Truncation():
            width = node.width if isinstance(node.width, int) else node.width.span.text
            room = f"leave {width} columns free" if node.from_margin else f"{width} columns"
            return f"cut at the {'left' if node.at_left else 'right'} to {room}"
        case ir.Substitution():
            return "the result of this shell code"
        case ir.Reread():
            return "the result of this shell code, read for escapes"
    return "text"


def _parts(count: int, positive: str, negative: str) -> str:
    if not count:
        return ""
    end = positive if count > 0 else negative
    return f": its {end} {f'{abs(count)} parts' if abs(count) > 1 else 'part'}"


def _style(attribute: ir.Attribute | None, code: str) -> str:
    if attribute is None:
        return "all attributes off"
    if attribute in styles.COLOURS:
        return f"{attribute.value} {styles.colour_name(code) if code else 'back to the default'}"
    return f"{attribute.value} {'on' if code else 'off'}"


def _control(text: str) -> str:
    if (found := re.fullmatch(r"\x1b\[([\d;]*)m", text)) and (changes := styles.read_sgr(found[1])):
        return ", ".join(_style(*change) for change in changes)
    if re.match(r"\x1b\][012];", text):
        return "sets the window title"
    return "clears to the end of the line" if text == "\x1b[K" else "a control sequence, which takes no room"
