"""Writes the nearest to an engine's prompt for tcsh, which has no functions to hold segments."""

from dialects.emitting.config import Config
from dialects.prompt import ir
from dialects.reporting.diagnostics import Report
from dialects.segments.nearest import native_prompt
from dialects.segments.nodes import Layout
from dialects.tcsh.emitting.emitter import emit

GIVING_WAY = ""


def write(layout: Layout, report: Report) -> str:
    sides = {ir.Role.MAIN: layout.left, ir.Role.RIGHT: layout.right, ir.Role.CONTINUATION: layout.continuation}
    prompts = {role: native_prompt(nodes, "tcsh", report) for role, nodes in sides.items() if nodes}
    return emit(Config("tcsh", prompts, (), whole=True), report)
