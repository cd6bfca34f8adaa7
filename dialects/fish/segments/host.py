"""Writes an engine's prompt for fish. The shared code goes through the code tree, as any other does."""

from pathlib import Path

import dialects
from dialects.code import nodes as code
from dialects.code.reading.meaning import with_meaning
from dialects.emitting.config import Config
from dialects.registry import SEGMENT_DIALECT
from dialects.reporting.diagnostics import NOWHERE, Level, Report, Source
from dialects.segments.nodes import Layout
from dialects.segments.program import program

# A file in conf.d is read before config.fish has set PATH. The engine's prompt then replaces this one, which is loaded
# once more at the first prompt, and by then finds the program.
GIVING_WAY = "command -q {program}; and return"


def write(layout: Layout, report: Report) -> str:
    own = {"short_right"} if layout.finished and layout.right else set()
    parts = program(
        layout._replace(features=layout.features | own),
        Path(__file__).with_name("primitives.fish"),
        report,
        is_terse=False,
    )
    if layout.continuation:
        message = "fish shows no prompt on the further lines of a command"
        report.add("no-counterpart", Level.NOTE, message, layout.continuation[0].span)
    if "_ptrans_history" in parts.segments:
        report.add("no-counterpart", Level.DROPPED, "fish does not number its commands", NOWHERE)
    statements = dialects.reader(SEGMENT_DIALECT).read_file(Source("segments", f"{parts.segments}\n{parts.facts}"))
    functions = tuple(each for each in statements if isinstance(each.command, code.Function))
    load = tuple(each for each in statements if not isinstance(each.command, code.Function))
    shared = dialects.emitter("fish").emit(
        with_meaning(Config(SEGMENT_DIALECT, {}, (), functions=functions, load=load)), report
    )
    hook = parts.hook.replace("' %s '", f"' %s{'':{layout.right_indent}}'")
    return "\n".join(filter(None, (shared, parts.own_code, parts.primitives, parts.helpers("fish", ()), hook)))
