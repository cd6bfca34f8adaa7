"""Reads a zsh prompt into the IR, as zsh reads it, malformed or not."""

from __future__ import annotations

import re

from dialects.emitting.config import Known
from dialects.prompt import embedded_code, ir
from dialects.prompt.mapped_text import MappedText
from dialects.reporting import limits
from dialects.reporting.diagnostics import Report, Source, Span
from dialects.reporting.limits import HOLE
from dialects.zsh.prompt.builder import Builder
from dialects.zsh.prompt.substitution import substituted

_GOES_BACK = re.compile(r"[\r\b]|\x1b\[\d*[DGu]|\x1b8")


def parse(source: Source, settings: ir.Settings, role: ir.Role, known: Known | None) -> ir.Prompt:
    limits.check_prompt(source.text)
    report = Report()
    flat, holes = MappedText(source), dict[int, ir.Substitution]()
    if settings.prompt_subst and settings.zsh_version > 2:
        flat, holes = substituted(source, known, report)
    else:
        flat.add(source.text, 0, len(source.text))
    nodes = Builder(flat, holes, settings, report).prompt()
    if role is ir.Role.MAIN and _GOES_BACK.search(flat.text().rpartition("\n")[2]):
        # zsh clears the line behind the cursor, which only shows once the cursor has gone back.
        end = Span(source, len(source.text), len(source.text))
        nodes += (ir.ZeroWidth(end, (ir.Text(end, "\x1b[K"),)),)
    return ir.Prompt("zsh", source, settings, nodes, report.diagnostics)


def substitutions(source: Source) -> list[ir.Substitution]:
    return list(substituted(source, {}, Report(), fill_in=False)[1].values())


def fragment(source: Source, settings: ir.Settings, is_result: bool) -> ir.Prompt:
    report = Report()
    starts = f"{HOLE}|{embedded_code.SPECIAL}" if settings.prompt_subst and not is_result else HOLE
    flat, holes = substituted(source, {}, report, fill_in=False, starts=starts)
    if flat.text().count(HOLE) > len(holes):  # a value is pasted into a substitution that this piece leaves open
        flat, holes = substituted(source, {}, report, fill_in=False, starts=HOLE)
    nodes = Builder(flat, holes, settings, report).prompt()
    return ir.Prompt("zsh", source, settings, nodes, report.diagnostics)
