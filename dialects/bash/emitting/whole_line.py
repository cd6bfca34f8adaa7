"""For what depends on the rest of its line: statements that draw a whole prompt, and place a right one beside it."""

from __future__ import annotations

import re

from dialects.bash.emitting import input_line
from dialects.bash.emitting.drawing import Drawing
from dialects.emitting.config import runs_command
from dialects.prompt import ir
from dialects.prompt.cells import char_width

# Readline has no mark for a column that is not drawn, but it counts a DEL, which terminals skip.
WITH_GLITCHES = r"//$'\003'/$'\002\177\001'"
_STYLES = re.compile(r"(\x1b\[[\d;]*m)*")


def needs_whole_line(nodes: ir.Nodes) -> ir.Node | None:
    """The first node that no piece by itself can show."""
    for node in ir.walk(nodes):
        match node:
            case ir.Reread() | ir.Glitch() | ir.Conditional(test=ir.Test.COLUMN | ir.Test.ROOM):
                return node
            case ir.Truncation() if not has_fixed_width(node) and node is not nodes[0]:
                return node
    return nodes[0] if _holds(nodes, r"\t") else None


def draws_nothing(nodes: ir.Nodes) -> bool:
    """Whether all that they can send is colours and attributes."""
    for node in ir.reachable(nodes):
        if isinstance(node, ir.Text):
            is_blank = bool(_STYLES.fullmatch(node.text))
        elif isinstance(node, ir.Substitution):
            is_blank = not (is_open_ended(node) or runs_command(node)) and _is_spelled_out(node.holder)
        else:
            is_blank = isinstance(node, (ir.Style, ir.ZeroWidth, ir.Conditional))
        if not is_blank:
            return False
    return True


def _is_spelled_out(holder: ir.Holder | None) -> bool:
    """A number or a name that the shell supplies has a holder too, with no text in it."""
    return holder is not None and (holder.content is ir.Content.PROMPT_TEXT or any(holder.whole))


def clears_input_line(nodes: ir.Nodes) -> bool:
    line = ir.last_line(nodes)
    own = (node for node in ir.walk(line) if isinstance(node, ir.Text))
    return any(input_line.CLEARING.search(node.text) for node in own) and not input_line.skips_cells(line)


def side(drawing: Drawing, nodes: ir.Nodes, variable: str, may_clear: bool, may_tab: bool) -> list[str]:
    """Sets `variable` to what the nodes show, mended where readline would show it otherwise than zsh."""
    line = ir.last_line(nodes)
    lines = ["out=''", *drawing.lines(nodes)]
    if (
        (may_clear or _holds(line, input_line.CLEARING.pattern))
        and variable == "left"
        and not input_line.skips_cells(line)
    ):
        lines.append(r"[[ $out != *$'\e['*K* ]] || _ptrans_keep_typed")
    if (may_tab or _holds(nodes, r"\t")) and variable == "left":
        lines.append("_ptrans_tabs")
        drawing.has_glitches = True
    return [*lines, f"{variable}=$out"]


def _holds(nodes: ir.Nodes, pattern: str) -> bool:
    return any(isinstance(node, ir.Text) and re.search(pattern, node.text) for node in ir.reachable(nodes))


def is_open_ended(node: ir.Node) -> bool:
    """Whether it may show any text at all."""
    if isinstance(node, ir.Substitution):
        return not node.holder or node.holder.is_open
    return isinstance(node, ir.Reread) or (isinstance(node, ir.Value) and node.fact is ir.Fact.SLOT)


def may_break(nodes: ir.Nodes) -> bool:
    return _holds(nodes, "\n") or any(isinstance(node, (ir.Substitution, ir.Reread)) for node in ir.walk(nodes))


def measuring_features(nodes: ir.Nodes) -> set[str]:
    """The parts of the helpers that measuring these nodes takes."""
    found = {"lines"} if may_break(nodes) else set()
    for node in ir.reachable(nodes):
        found |= _features_of(node)
        if is_open_ended(node):
            found |= {"wide", "long"}
    return found


def _features_of(node: ir.Node) -> set[str]:
    match node:
        case ir.Directory():
            return {"wide", "long"}
        case ir.Clock() if re.search(r"%[-_0^#\dEO]*[aAbBchpPrxXZ]|[^\0-~]", node.format):
            return {"wide"}
        case ir.Reread() | ir.Glitch():
            return {"marks", "glitches"}
        case ir.Text():
            needs = {"wide": _is_wide(node.text), "long": len(node.text) > 20}
            needs |= dict.fromkeys(("tabs", "marks", "glitches"), "\t" in node.text)
        case ir.Truncation():
            needs = {"wide": _is_wide(node.marker), "margin": not has_fixed_width(node), "right-cut": not node.at_left}
        case _:
            needs = {}
    return {name for name, is_needed in needs.items() if is_needed}


def has_fixed_width(node: ir.Truncation) -> bool:
    return isinstance(node.width, int) and not node.from_margin


def _is_wide(text: str) -> bool:
    return any(char_width(char) != 1 for char in text)
