"""Writes an engine's settings as a prompt file of a shell's own."""

from __future__ import annotations

from pathlib import Path

import dialects
from dialects.code.writing.quoting import comment
from dialects.reporting import limits
from dialects.reporting.diagnostics import Report
from translator.engines.finding import Found
from translator.engines.themes import as_code
from translator.output import stored
from translator.output.writing import sealed
from translator.translation.refusing import check_syntax
from translator.translation.translating import Translation


def translate_settings(found: Found, target: str, *, is_snippet: bool = False) -> Translation:
    """A snippet has no heading, and does not carry its settings along."""
    report, name = Report(), found.engine.name
    layout = found.layout(target, report)
    with limits.room_to_nest():
        code = dialects.segment_host(target).write(layout, report)
    check_syntax(code, target)
    if not is_snippet:
        heading = "\n".join(comment(stored.heading(Path(found.settings.file.name).name, name, target)))
        code = sealed(
            stored.with_original(f"{heading}\n\n{code}", layout.settings or as_code(found.engine, found.settings))
        )
    return Translation(name, target, code, report.diagnostics)
