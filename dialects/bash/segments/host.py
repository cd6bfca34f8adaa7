"""Writes an engine's prompt for bash."""

from pathlib import Path

from dialects.bash.emitting.editing import announce_finish
from dialects.reporting.diagnostics import Level, Report
from dialects.segments.nodes import Layout
from dialects.segments.program import continuation, program

# The ways in which the helper for a right prompt must be ready to draw it.
_RIGHT_PROMPT = ("lines", "one-line", "long", "wide")

GIVING_WAY = "command -v {program} >/dev/null && return"


def write(layout: Layout, report: Report) -> str:
    parts = program(layout, Path(__file__).with_name("primitives.bash"), report)
    if layout.right:
        report.add("right-prompt", Level.EMULATED, "bash has no right prompt", layout.right[0].span)
    if layout.finished:
        announce_finish(report, layout.finished[0].span)
    features = (*_RIGHT_PROMPT, "short", *(["finish"] if layout.finished else []))
    indent = f"ZLE_RPROMPT_INDENT={layout.right_indent}\n" if layout.right and layout.right_indent != 1 else ""
    return parts.joined(parts.helpers("bash", features)) + indent + continuation(layout, "bash", report)
