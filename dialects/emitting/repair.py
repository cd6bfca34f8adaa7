"""Makes a prompt's zero-width marks tell the truth, so that line editing works in the translation."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

from dialects.prompt import ir
from dialects.prompt.cells import text_width
from dialects.reporting.diagnostics import Level, Report, Span

# What is left of a control sequence, by how far the terminal has read it.
_REST = {
    "escape": re.compile(r"[ -/]*[0-~]"),
    "csi": re.compile(r"[ -?]*[@-~]"),
    "string": re.compile(r"[^\x07\x1b]*(\x07|\x1b\\?)"),
}
_INTRODUCERS = {"[": "csi", "]": "string", "P": "string", "_": "string", "k": "string"}
_SHOWN = re.compile(r"[^\x1b\x07\x0e\x0f]+")
_ESC = r"(?:\x1b|\\e|\\033)"
# A control sequence as the source of a prompt may spell it.
WRITTEN_SEQUENCE = re.compile(
    rf"{_ESC}(?:\[(?:[\d;?]|\$\{{\w+\}})*[A-Za-z]|\].*?(?:\x07|\\a|\\007|{_ESC}\\+)|\(B|[78])"
    r"|\$\{?(?:(?:[fb]g\w*|terminfo)\[\w+\]|reset_color|bold_color)\}?"
)
MOVES_CURSOR = re.compile(r"[\r\b]|\x1b[78DEM]|\x1b\[[\d;]*([A-Hdfsu`]|$)")
UNMARKED = "the shell counts this control sequence as text"
MARKED = "this is drawn, but marked as taking no room"


def repaired(nodes: ir.Nodes, report: Report) -> ir.Nodes:
    """`nodes` with all control sequences, and nothing else, marked as zero-width.

    Where the layout depends on the miscount, it is reported and kept: mending it would change the picture.
    """
    repair = _Repair(report)
    mended = repair.sequence(nodes, hidden=False)
    if repair.state and repair.opened:
        message = "this control sequence is not finished, and each shell sends it something else to swallow"
        report.add("unclosed", Level.APPROXIMATED, message, repair.opened)
    return nodes if any(map(_counts_columns, ir.walk(nodes))) else mended


def _counts_columns(node: ir.Node) -> bool:
    if isinstance(node, ir.Conditional):
        return node.test in (ir.Test.COLUMN, ir.Test.ROOM)
    return isinstance(node, ir.Truncation) and node.from_margin


class _Repair:
    def __init__(self, report: Report) -> None:
        self.report = report
        self.state = ""  # a key of _REST while the terminal is inside a sequence
        self.opened: Span | None = None  # where that sequence starts, unless a value may have ended it
        self.moved = False  # after a cursor movement, only the author knows what takes room

    def sequence(self, nodes: ir.Nodes, hidden: bool) -> ir.Nodes:
        return ir.joined([mended for node in nodes for mended in self.node(node, hidden)])

    def node(self, node: ir.Node, hidden: bool) -> Iterator[ir.Node]:
        match node:
            case ir.ZeroWidth():
                yield from self.marked(node)
            case ir.Text():
                yield from self.text(node, hidden)
            case ir.Conditional():
                before = self.state
                yes = self.sequence(node.yes, hidden)
                self.state = before
                yield replace(node, yes=yes, no=self.sequence(node.no, hidden))
            case ir.Glitch():
                if not hidden:
                    self.report.warn("marked-text", "this counts columns in which nothing is drawn", node.span)
            case ir.Style() | ir.ComputedColour():
                yield node
            case ir.Truncation() if not self.state:
                if not hidden:
                    self.sequence(node.children, hidden)
                yield node
            case ir.Substitution() | ir.Reread():
                self.opened = None
                yield ir.ZeroWidth(node.span, (node,)) if hidden or self.state else node
            case _:
                yield self.placed(node, bool(self.state), hidden)

    def marked(self, run: ir.ZeroWidth) -> Iterator[ir.Node]:
        texts = [node.text for node in ir.walk(run.children) if isinstance(node, ir.Text)]
        self.moved |= any(map(MOVES_CURSOR.search, texts))
        declared = sum(node.width for node in run.children if isinstance(node, ir.Glitch))
        if any(isinstance(node, (ir.Substitution, ir.Reread)) for node in ir.walk(run.children)):
            self.state = ""  # the value may open or close a sequence
            yield run
            return
        if self.moved or (declared and any("\x0e" in text or "\x1b(0" in text for text in texts)):
            yield run
            return
        if not declared:
            yield from self.sequence(run.children, hidden=True)
            return
        report, self.report = self.report, Report()
        mended = self.sequence(run.children, hidden=True)
        self.report = report
        drawn = sum(text_width(node.text) for node in mended if isinstance(node, ir.Text))
        if drawn != declared and all(isinstance(node, (ir.Text, ir.ZeroWidth, ir.Style)) for node in mended):
            report.warn("marked-text", f"this counts {declared} columns and draws {drawn}", run.span)
        yield from mended

    def text(self, node: ir.Text, hidden: bool) -> Iterator[ir.Node]:
        text, at = node.text, 0
        written = list(WRITTEN_SEQUENCE.finditer(node.span.text)) if "\x1b" in text else []
        start, sequences = 0, iter(written)
        while at < len(text):
            shown = None if self.state else _SHOWN.match(text, at)
            end = shown.end() if shown else self.skip_control(text, at)
            # The source spells characters in its own ways, so places in it are found by counting sequences.
            found = next(sequences, None) if text[at] == "\x1b" else None
            stop = (
                next((later.start() for later in written if later.start() >= start), None) if shown and hidden else None
            )
            start, stop = found.span() if found else (start, stop or len(node.span.text))
            span = node.span._replace(start=node.span.start + start, end=node.span.start + stop)
            self.opened = span if text[at] == "\x1b" else self.opened
            yield self.placed(ir.Text(span, text[at:end]), not shown, hidden)
            at, start = end, stop if found else start

    def skip_control(self, text: str, at: int) -> int:
        if not self.state:
            if text[at] != "\x1b":
                return at + 1
            self.state, at = "escape", at + 1
        if self.state == "escape" and text[at : at + 1] in _INTRODUCERS:
            self.state, at = _INTRODUCERS[text[at]], at + 1
        if rest := _REST[self.state].match(text, at):
            self.state = ""
            return rest.end()
        if self.state == "string" or re.fullmatch(r"[ -?]*", text[at:]):
            return len(text)
        self.state = ""
        return at

    def placed(self, node: ir.Node, control: bool, hidden: bool) -> ir.Node:
        if control and not hidden:
            self.report.warn("unmarked-sequence", UNMARKED, node.span)
        elif hidden and not control:
            self.report.warn("marked-text", MARKED, node.span)
        return ir.ZeroWidth(node.span, (node,)) if control else node
