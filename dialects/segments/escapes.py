"""Turns a setting that is written in a shell's prompt escapes into the nodes of a segment."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass

import dialects
from dialects.code.writing.quoting import quote
from dialects.prompt import ir, timeformat
from dialects.prompt.cells import text_width
from dialects.reporting.diagnostics import NOWHERE, Level, Report, Source, Span
from dialects.segments.conditions import IS_ROOT, Condition, Test
from dialects.segments.nodes import Datum, Do, Fixed, Restyle, When

# Sets `_ptrans_path` to the working directory, with ~ for the home folder.
READ_PATH = Do(NOWHERE, '_ptrans_path=$PWD\n[[ ${HOME#/} && $PWD/ == "$HOME"/* ]] && _ptrans_path=\\~${PWD#"$HOME"}')
_VALUES = {
    ir.Fact.USER: "$_ptrans_user",
    ir.Fact.STATUS: "$_ptrans_status",
    ir.Fact.JOBS: "$_ptrans_jobs",
    ir.Fact.HISTORY: "$_ptrans_history",
    ir.Fact.SHELL_LEVEL: "$SHLVL",
}
_HOSTS = {0: "$_ptrans_host", 1: "${_ptrans_host%%.*}"}
_TESTS = {
    ir.Test.UID: "$EUID == {}",
    ir.Test.STATUS: "$_ptrans_status == {}",
    ir.Test.JOBS: "$_ptrans_jobs -ge {}",
    ir.Test.SHELL_LEVEL: "$SHLVL -ge {}",
}
_SGR = re.compile(r"\x1b\[([0-9;]*)m")


@dataclass(frozen=True)
class FilledDatum(Datum):
    """One that is never empty where it stands."""


def from_escapes(text: str, dialect: str, span: Span, report: Report) -> ir.Nodes:
    """Styles stay `ir.Style` nodes, for `pen.drawn` to spell. What has no counterpart is reported at `span`."""
    prompt = dialects.parser(dialect).parse(Source("", text), ir.Settings(prompt_subst=False), ir.Role.RIGHT, None)
    for found in prompt.diagnostics:
        if found.code == "unknown-colour":
            report.warn(found.code, found.message, span)
    return _Converter(span, report).nodes(prompt.nodes)


class _Converter:
    def __init__(self, span: Span, report: Report) -> None:
        self.span, self.report = span, report

    def nodes(self, nodes: ir.Nodes) -> ir.Nodes:
        return tuple(new for node in nodes for new in self.node(node))

    def node(self, node: ir.Node) -> Iterator[ir.Node]:
        match node:
            case ir.Text():
                yield from self.text(node)
            case ir.Style():
                yield ir.Style(NOWHERE, node.attribute, node.code)
            case ir.Value() if node.fact in _VALUES:
                yield FilledDatum(NOWHERE, _VALUES[node.fact], native=ir.Value(NOWHERE, node.fact))
            case ir.Host() if node.count in _HOSTS:
                yield FilledDatum(NOWHERE, _HOSTS[node.count], native=ir.Host(NOWHERE, node.count))
            case ir.Clock():
                yield Do(NOWHERE, f"_ptrans_clock {quote(timeformat.for_any_library(node.format))}")
                yield FilledDatum(NOWHERE, "$_ptrans_time", native=ir.Clock(NOWHERE, node.format))
            case ir.Directory() if node.count >= 0:
                yield READ_PATH if node.home else Do(NOWHERE, "_ptrans_path=$PWD")
                if node.count:
                    yield Do(NOWHERE, f'_ptrans_last_parts "$_ptrans_path" {node.count}')
                yield FilledDatum(NOWHERE, "$_ptrans_short" if node.count else "$_ptrans_path", native=node)
            case ir.Conditional() if condition := _condition(node):
                yield When(NOWHERE, condition, self.nodes(node.yes), self.nodes(node.no))
            case ir.ZeroWidth():
                yield from self.marked(node)
            case _:
                self.lose(node)
                yield from self.nodes(node.no if isinstance(node, ir.Conditional) else ir.children(node))

    def text(self, node: ir.Text) -> Iterator[ir.Node]:
        for index, piece in enumerate(_SGR.split(node.text)):
            shown = re.sub(r"[\x00-\x09\x0b-\x1f\x7f]", "", piece)
            if index % 2:
                yield Restyle(NOWHERE, (piece or "0",))
            elif shown:
                yield Fixed(NOWHERE, shown)
            if shown != piece:
                self.lose(node)

    def marked(self, node: ir.ZeroWidth) -> ir.Nodes:
        """Colour codes, or text with the width that it has anyway."""
        counted = sum(child.width for child in node.children if isinstance(child, ir.Glitch))
        inner = self.nodes(tuple(child for child in node.children if not isinstance(child, ir.Glitch)))
        if counted != sum(text_width(child.text) for child in inner if isinstance(child, Fixed)):
            self.lose(node)
            return tuple(child for child in inner if counted or not isinstance(child, Fixed))
        return inner

    def lose(self, node: ir.Node) -> None:
        message = f"{node.span.text!r} is not translated in the settings of a prompt engine"
        self.report.add("no-counterpart", Level.DROPPED, message, self.span)


def _condition(node: ir.Conditional) -> Condition | None:
    if node.test is ir.Test.PRIVILEGED:
        return IS_ROOT
    return Test(_TESTS[node.test].format(node.number), (node.test, node.number)) if node.test in _TESTS else None
