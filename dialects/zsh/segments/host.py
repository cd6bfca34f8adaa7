"""Writes an engine's prompt for zsh."""

from pathlib import Path

from dialects.reporting.diagnostics import Report
from dialects.segments.nodes import Layout
from dialects.segments.program import continuation, program

GIVING_WAY = "command -v {program} >/dev/null && return"


def write(layout: Layout, report: Report) -> str:
    parts = program(layout, Path(__file__).with_name("primitives.zsh"), report)
    return parts.joined() + continuation(layout, "zsh", report)
