"""Warns of what is exact here, but not on every terminal or C library."""

from dialects.prompt import ir
from dialects.prompt.timeformat import needing_glibc
from dialects.reporting.diagnostics import Report


def warn_of_other_systems(nodes: ir.Nodes, report: Report) -> None:
    for node in ir.walk(nodes):
        if isinstance(node, ir.Style) and node.attribute is ir.Attribute.STANDOUT and node.code:
            message = "this becomes reverse video, where the original is italic under a `screen` TERM"
            report.warn("depends-on-system", message, node.span)
        elif isinstance(node, ir.Clock) and (unknown := needing_glibc(node.format)):
            report.warn("depends-on-system", f"musl's C library (Alpine) does not know {unknown[0]}", node.span)
