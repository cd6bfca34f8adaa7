"""Writes an engine's prompt for bash."""

from pathlib import Path

from dialects.emitting import library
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
    uses = [name for name in ("_ptrans_right\n", "_ptrans_width ") if name in parts.hook + parts.primitives]
    columns = library.needed_by("".join(uses), "bash", _RIGHT_PROMPT)
    return parts.joined("".join(f"{line}\n" for line in columns)) + continuation(layout, "bash", report)
