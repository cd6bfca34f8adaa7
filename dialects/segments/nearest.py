"""The part of a layout that prompt escapes can show with no code at all."""

from __future__ import annotations

from collections.abc import Iterator

from dialects.prompt import ir, styles
from dialects.reporting.diagnostics import NOWHERE, Diagnostic, Level, Report, Span
from dialects.segments.conditions import AnyOf, Condition, Not, Test
from dialects.segments.nodes import (
    AnyLook,
    ChosenLook,
    Datum,
    Filler,
    Fixed,
    Require,
    Restyle,
    Routine,
    Segment,
    When,
    walk,
)

_ADVICE = "They are whole in the main prompt of a shell that has functions."


def native_prompt(nodes: ir.Nodes, dialect: str, report: Report) -> ir.Prompt:
    """What is left out, or shown more simply, is reported."""
    lowered = ir.joined(list(_lowered(nodes)))
    segments = [node for node in walk(nodes) if isinstance(node, Segment) and not node.is_optional]
    replaced = (node.children for node in walk(nodes) if isinstance(node, Routine) and node.native is not None)
    hidden = {id(node) for children in replaced for node in walk(children)}
    kept = {segment.label: None for segment in segments if id(segment) not in hidden and any(_lowered((segment,)))}
    lost = {segment.label: None for segment in segments if segment.label not in kept}
    whole = Span(nodes[0].span.source._replace(text=""), 0, 0) if nodes else NOWHERE
    if lost:
        message = f"these need code, which this {dialect} prompt cannot have: {', '.join(lost)}"
        report.extend((Diagnostic("module-left-out", Level.DROPPED, message, whole, own_advice=_ADVICE),))
    if kept:
        message = f"these are shown as nearly as {dialect}'s own escapes can: {', '.join(kept)}"
        report.extend((Diagnostic("near-twin", Level.APPROXIMATED, message, whole, own_advice=_ADVICE),))
    return ir.Prompt(dialect, whole.source, ir.Settings(), lowered, ())


def _lowered(nodes: ir.Nodes) -> Iterator[ir.Node]:
    for index, node in enumerate(nodes):
        match node:
            case Fixed() if node.text:
                yield from _in_look(ir.Text(node.span, node.text), node.look)
            case Datum() if node.native:
                yield from _in_look(node.native, node.look)
            case Restyle() if not any("$" in code for code in node.codes):
                yield ir.ZeroWidth(node.span, (ir.Text(node.span, styles.sgr(*node.codes)),))
            case Routine():
                yield from _lowered(node.children if node.native is None else node.native)
            case Filler():
                yield ir.Text(node.span, " ")
            case When():
                yield from _branches(node.span, node.condition, (*_lowered(node.yes),), (*_lowered(node.no),))
            case Require():
                yield from _branches(node.span, node.condition, (*_lowered(nodes[index + 1 :]),), ())
                return
            case Segment() if _is_worth_showing(node):
                yield from _lowered(node.children)


def _is_worth_showing(segment: Segment) -> bool:
    """Not if only the words around its values would be left."""
    natives = (each for node in walk(segment.children) if isinstance(node, Routine) for each in node.native or ())
    data = [node for node in (*walk(segment.children), *natives) if isinstance(node, Datum)]
    return not data or any(node.native for node in data)


def _branches(span: Span, condition: Condition, yes: ir.Nodes, no: ir.Nodes) -> ir.Nodes:
    """A question that escapes cannot ask is taken to have its everyday answer, which is no."""
    match condition:
        case Test(native=(test, number)) if yes != no:
            return (ir.Conditional(span, test, number, yes, no),)
        case Test(expression="-w ."):
            return yes
        case Not(inner):
            return _branches(span, inner, no, yes)
        case AnyOf((first, *rest)):
            return _branches(span, first, yes, _branches(span, AnyOf(tuple(rest)), yes, no))
    return no


def _in_look(node: ir.Node, look: AnyLook) -> ir.Nodes:
    if isinstance(look, ChosenLook):
        shown = _in_look(node, look.usual)
        for condition, other in look.others:
            shown = _branches(node.span, condition, _in_look(node, other), shown)
        return shown
    codes = [code for code in (*look.attributes, look.foreground, look.background) if code and isinstance(code, str)]
    if not codes:
        return (node,)
    start, end = (
        ir.ZeroWidth(node.span, (ir.Text(node.span, text),)) for text in (styles.sgr(*codes), styles.sgr("0"))
    )
    return (start, node, end)
