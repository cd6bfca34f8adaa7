"""Writes an engine's prompt for zsh."""

from pathlib import Path

from dialects.reporting.diagnostics import Report
from dialects.segments.nodes import Layout, follows_mode
from dialects.segments.program import continuation, program

GIVING_WAY = "command -v {program} >/dev/null && return"


def write(layout: Layout, report: Report) -> str:
    changes = {"mode": follows_mode(layout.left + layout.right), "finish": bool(layout.finished)}
    features = {name for name, is_on in changes.items() if is_on}
    own = {"keys"} if features else set()
    if changes["mode"] and "all_modes" not in layout.features:  # the engine took visual mode for command mode
        own.add("two_modes")
    parts = program(layout._replace(features=layout.features | own), Path(__file__).with_name("primitives.zsh"), report)
    indent = f"ZLE_RPROMPT_INDENT={layout.right_indent}\n" if layout.right and layout.right_indent != 1 else ""
    return parts.joined(parts.helpers("zsh", features)) + indent + continuation(layout, "zsh", report)
