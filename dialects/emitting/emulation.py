"""Reports the constructs that a translation shows by generated code."""

from collections.abc import Callable

from dialects.prompt import ir
from dialects.reporting.diagnostics import Level, Report


def report_emulation(nodes: ir.Nodes, is_native: Callable[[ir.Node], bool], target: str, report: Report) -> None:
    for node in ir.walk(nodes):
        if isinstance(node, (ir.Text, ir.Style, ir.ZeroWidth, ir.Glitch, ir.Reread)) or is_native(node):
            continue
        if isinstance(node, ir.Substitution) and node.holder:  # it stays what it is
            continue
        match node:
            case ir.Conditional():
                code, message = "conditional", f"{target} has no conditionals, so shell code picks the text"
            case ir.Truncation():
                code, message = "truncation", f"{target} has no truncation, so code cuts the text"
            case ir.Substitution():
                code, message = "substitution", "shell code fills in the variable or command"
            case _:
                code, message = "computed-value", f"{target} has no escape that shows the same, so code works it out"
        report.add(code, Level.EMULATED, message, node.span)
