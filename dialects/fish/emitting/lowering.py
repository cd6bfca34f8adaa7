"""Replaces what fish cannot know or show with the nearest useful thing, and reports each as a loss."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

from dialects.emitting.repair import MOVES_CURSOR
from dialects.fish.prompt.fragment import AS_EMOJI
from dialects.prompt import ir, styles
from dialects.prompt.cells import text_width
from dialects.prompt.timeformat import needing_glibc
from dialects.reporting.diagnostics import Level, Report

_IDENTITY = (ir.Fact.SHELL_NAME, ir.Fact.VERSION, ir.Fact.RELEASE)
_TRACE_ONLY = {
    ir.Fact.SCRIPT: ir.Fact.SHELL_NAME,
    ir.Fact.FILE: ir.Fact.SHELL_NAME,
    ir.Fact.SCRIPT_LINE: ir.Fact.COMMAND_NUMBER,
    ir.Fact.FILE_LINE: ir.Fact.COMMAND_NUMBER,
}
_EQUALITIES = (
    ir.Test.PRIVILEGED, ir.Test.UID, ir.Test.GID, ir.Test.STATUS, ir.Test.MINUTE, ir.Test.HOUR, ir.Test.DAY,
    ir.Test.MONTH, ir.Test.WEEKDAY, ir.Test.SLOT_FILLED,
)  # fmt: skip
_SEQUENCE = re.compile(r"\x1b(?:\[[ -?]*[@-~]?|\][^\a\x1b]*(?:\a|\x1b\\)?|\(B|.)|[\x00-\x1f]")
_AT_MARGIN = re.compile(r"\r+\n|\n\r+")
_MISCOUNTED = re.compile(r"\x1b(?:[P_^]|[^@-_(k]|\([^@-_])")
# `$(…)` drops the newlines at the end of its text. This shows nothing, and `set_color normal` sends it anyway.
INVISIBLE = "\x1b(B"


def lowered(nodes: ir.Nodes, report: Report) -> ir.Nodes:
    """For nodes whose styles are resolved. fish needs no marks for zero width."""
    for node in ir.walk(nodes):
        if isinstance(node, ir.Truncation):
            report_miscounts(node.children, report, may_be_cut=True)
            if node.width and any(isinstance(each, ir.Text) and "\n" in each.text for each in ir.reachable((node,))):
                report.add("no-counterpart", Level.APPROXIMATED, "fish cuts each of these lines by itself", node.span)
    return _merged(ir.mapped(nodes, lambda node: _lowered(node, report)))


def _lowered(node: ir.Node, report: Report) -> Iterator[ir.Node]:
    match node:
        case ir.ZeroWidth(children=(ir.Text(text=""),)):
            yield ir.Text(node.span, INVISIBLE)
        case ir.ZeroWidth():
            yield from node.children
        case ir.Glitch() | ir.Value(fact=ir.Fact.CORRECTION) | ir.Style():  # a style in a colour's name or a format
            pass
        case ir.Text() if AS_EMOJI in node.text:
            yield replace(node, text=_without_idle_selectors(node.text))
        case ir.Value():
            yield from _value(node, report)
        case ir.Conditional() if node.test not in _EQUALITIES and node.number <= 0:
            yield from node.yes
        case ir.Conditional(test=ir.Test.OPEN_CONSTRUCTS | ir.Test.CALL_DEPTH):
            yield from node.no
        case ir.Conditional():
            yield replace(node, yes=_merged(node.yes), no=_merged(node.no))
        case ir.ComputedColour():
            yield from _colour(node)
        case ir.Fraction():
            report.warn("depends-on-system", "only GNU's `date` knows fractions of a second", node.span)
            yield ir.Clock(node.span, f"%{node.digits}N")
        case ir.Clock():
            if unknown := needing_glibc(node.format):
                report.warn("depends-on-system", f"not every system's `date` knows {unknown[0]}", node.span)
            yield node
        case _:
            yield node


def _value(node: ir.Value, report: Report) -> Iterator[ir.Node]:
    if node.fact in (ir.Fact.OPEN_CONSTRUCTS, ir.Fact.OPEN_CONSTRUCTS_REVERSED):
        return  # none is open at a main prompt
    if node.fact is ir.Fact.CALL_DEPTH:
        yield ir.Text(node.span, "0")
        return
    if node.fact in _TRACE_ONLY:
        node = ir.Value(node.span, _TRACE_ONLY[node.fact])
        report.add("trace-only", Level.APPROXIMATED, f"this becomes {node.fact.value}", node.span)
    elif node.fact in _IDENTITY:
        report.add("shell-identity", Level.APPROXIMATED, f"this becomes {node.fact.value}: fish's", node.span)
    elif node.fact is ir.Fact.HISTORY:
        message = "fish has no history number, so this counts the different lines in its history"
        report.add("no-counterpart", Level.APPROXIMATED, message, node.span)
    yield node


def _colour(node: ir.ComputedColour) -> ir.Nodes:
    """A choice between colours' names becomes one between colours."""
    match _merged(node.children):
        case (ir.Conditional() as choice,):
            yes, no = (_colour(replace(node, children=branch)) for branch in (choice.yes, choice.no))
            return (replace(choice, yes=yes, no=no),)
        case (ir.Text(text=name),):
            code = styles.colour_code(node.attribute, name) or styles.ENDS[node.attribute]
            return (ir.Text(node.span, styles.sgr(code)),)
    return (node,)


def _merged(nodes: ir.Nodes) -> ir.Nodes:
    """Each clock takes a process, so those with only punctuation between them become one."""
    done: list[ir.Node] = []
    for node in ir.joined(list(nodes)):
        match done[-2:], node:
            case [*_, ir.Clock() as first], ir.Clock(format=format):
                done[-1] = replace(first, format=first.format + format)
            case [ir.Clock() as first, ir.Text(text=text)], ir.Clock(format=format) if text.isprintable():
                done[-2:] = [replace(first, format=first.format + text.replace("%", "%%") + format)]
            case _:
                done.append(node)
    return tuple(done)


def _without_idle_selectors(text: str) -> str:
    """A wide character is an emoji already."""
    return re.sub(f"(.){AS_EMOJI}", lambda found: found[1] if text_width(found[1]) == 2 else found[0], text)


def report_emoji(line: ir.Nodes, report: Report) -> None:
    """For a line whose width matters."""
    for node in ir.reachable(line):
        if isinstance(node, ir.Text) and AS_EMOJI in _without_idle_selectors(node.text):
            message = "fish counts two columns for an emoji made with U+FE0F, where the original counts one"
            report.add("no-counterpart", Level.APPROXIMATED, message, node.span)


def counts_columns(node: ir.Node) -> bool:
    if isinstance(node, ir.Conditional):
        return node.test in (ir.Test.COLUMN, ir.Test.ROOM)
    return isinstance(node, ir.Truncation) and node.from_margin


def report_miscounts(nodes: ir.Nodes, report: Report, may_be_cut: bool = False) -> None:
    """For text that is measured: fish counts and cuts what is drawn, whatever the marks for zero width say."""
    pending, wrong = list(nodes), list[ir.Node]()
    while pending:
        match node := pending.pop():
            case ir.ZeroWidth():
                sent = "".join(inner.text if isinstance(inner, ir.Text) else "" for inner in ir.walk(node.children))
                declared = sum(inner.width for inner in node.children if isinstance(inner, ir.Glitch))
                if text_width(_SEQUENCE.sub("", sent)) != declared or (may_be_cut and declared > 0):
                    wrong.append(node)
            case ir.Glitch():
                wrong.append(node)
            case ir.Text(text=text) if "\x1b" in text:
                wrong.append(node)
            case _:
                pending += ir.children(node)
    for node in wrong:
        report.add("no-counterpart", Level.APPROXIMATED, "fish takes this for the text that it draws", node.span)


def report_movements(nodes: ir.Nodes, report: Report) -> None:
    """fish works out where the cursor is from the text, and clears each line behind that."""
    last = "\n"
    for node in ir.reachable(nodes):
        if not isinstance(node, ir.Text):
            last = last if isinstance(node, (ir.ZeroWidth, ir.Style)) else ""
            continue
        text, last = _AT_MARGIN.sub("", last + node.text if last == "\n" else node.text), node.text[-1:]
        if any(not found[0].startswith("\x1b[") or found[1] for found in MOVES_CURSOR.finditer(text)):
            message = "fish does not follow this move of the cursor, and may clear or draw over the text"
            report.add("no-counterpart", Level.APPROXIMATED, message, node.span)
        elif _MISCOUNTED.search(text):
            message = "fish takes this control sequence for text, and miscounts the prompt's width"
            report.add("no-counterpart", Level.APPROXIMATED, message, node.span)
