"""Replaces what no bash code can know with the nearest useful thing, and reports each as a loss."""

from __future__ import annotations

from dataclasses import replace

from dialects.prompt import ir
from dialects.reporting.diagnostics import Level, Report

_CONSTRUCTS = (ir.Fact.OPEN_CONSTRUCTS, ir.Fact.OPEN_CONSTRUCTS_REVERSED)
# What stands in for each outside PS4: bash's own counterpart at an interactive prompt.
_TRACE_ONLY = {
    ir.Fact.SCRIPT: ir.Fact.SHELL_NAME,
    ir.Fact.FILE: ir.Fact.SHELL_NAME,
    ir.Fact.SCRIPT_LINE: ir.Fact.COMMAND_NUMBER,
    ir.Fact.FILE_LINE: ir.Fact.COMMAND_NUMBER,
}
_AT_REST = (ir.Role.MAIN, ir.Role.RIGHT)


def lowered(nodes: ir.Nodes, role: ir.Role, report: Report) -> ir.Nodes:
    return ir.joined([low for node in nodes for low in _lowered(node, role, report)])


def _lowered(node: ir.Node, role: ir.Role, report: Report) -> ir.Nodes:
    match node:
        case ir.Value() if node.fact in _CONSTRUCTS:
            report.add("parser-state", Level.DROPPED, "bash does not tell which constructs are open", node.span)
            return ()
        case ir.Value(fact=ir.Fact.CORRECTION):
            return ()  # zsh shows nothing for it either, outside SPROMPT
        case ir.Value() if node.fact in _TRACE_ONLY and role is not ir.Role.TRACE:
            stand_in = _TRACE_ONLY[node.fact]
            report.add("trace-only", Level.APPROXIMATED, f"outside PS4 this becomes {stand_in.value}", node.span)
            return (ir.Value(node.span, stand_in),)
        case ir.Value(fact=ir.Fact.CALL_DEPTH) if role is not ir.Role.TRACE:
            report.add("trace-only", Level.APPROXIMATED, "outside PS4 this is always 0", node.span)
            return (ir.Text(node.span, "0"),)
        case ir.Conditional(test=ir.Test.OPEN_CONSTRUCTS | ir.Test.CALL_DEPTH):
            if role not in _AT_REST and node.number:
                message = "bash cannot tell, so the second branch is always shown"
                report.add("parser-state", Level.APPROXIMATED, message, node.span)
            return lowered(node.no if node.number else node.yes, role, report)
        case ir.Conditional():
            return (replace(node, yes=lowered(node.yes, role, report), no=lowered(node.no, role, report)),)
        case ir.ZeroWidth() | ir.Truncation() | ir.ComputedColour():
            return (replace(node, children=lowered(node.children, role, report)),)
        case ir.Reread():
            return (replace(node, outline=lowered(node.outline, role, report)),)
    return (node,)
