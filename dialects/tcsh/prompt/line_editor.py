"""What tcsh's line editor makes of a prompt's characters.

Each character carries its attributes, and a run in `%{ %}` shares a cell with the character behind it.
So an attribute that no character has is never sent, and a run with no printable character behind it is lost.
"""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

from dialects.prompt import ir, styles
from dialects.reporting.diagnostics import Report, Span

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f]")
_CELLLESS = re.compile(r"[\x00-\x1f\x7f]")


@dataclass(frozen=True)
class Attribute(ir.Node):
    attribute: ir.Attribute
    is_on: bool


@dataclass(frozen=True)
class Mark(ir.Node):
    opens: bool


@dataclass(frozen=True)
class End(ir.Node):
    """A NUL, where tcsh stops reading."""


def drawn(items: list[ir.Node], is_whole: bool, report: Report) -> ir.Nodes:
    """Without `is_whole`, the items are a piece of a prompt, and nothing is known of what is around them."""
    editor = _Editor(is_whole, report)
    for item in items:
        if isinstance(item, End):
            is_whole = True
            break
        editor.take(item)
    return editor.finished(is_whole)


class _Editor:
    def __init__(self, is_whole: bool, report: Report) -> None:
        self.is_whole, self.report = is_whole, report
        self.nodes: list[ir.Node] = []
        self.waiting: list[ir.Node] = []  # for the character that gives them a cell
        self.sent = dict.fromkeys(styles.ON, False) if is_whole else {}
        self.wanted: dict[ir.Attribute, Attribute] = {}
        self.opened: Span | None = None
        self.last: Span | None = None

    def take(self, item: ir.Node) -> None:
        self.last = item.span
        if isinstance(item, Attribute):
            self.wanted[item.attribute] = item
        elif isinstance(item, Mark):
            self.mark(item)
        elif self.opened:
            self.send_attributes()
            self.waiting.append(ir.ZeroWidth(item.span, (item,)))
        else:
            self.show(item)

    def mark(self, mark: Mark) -> None:
        if mark.opens or self.opened:
            self.waiting.append(ir.ZeroWidth(mark.span, ()))
        else:
            self.report.warn("stray-close", "%} closes nothing", mark.span)
        self.opened = (self.opened or mark.span) if mark.opens else None

    def show(self, node: ir.Node) -> None:
        if (
            isinstance(node, ir.Text)
            and _CELLLESS.match(node.text)
            and self.lose("and the control character behind it")
        ):
            node = replace(node, text=node.text[1:])
        # A piece that has a control sequence in it may come to stand inside %{ %}.
        if isinstance(node, ir.Text) and (self.is_whole or not re.search("[\x1b\a]", node.text)):
            if "\x1b" in node.text:
                self.report.warn("unmarked-sequence", "outside %{ %}, tcsh shows the escape character as ^[", node.span)
            node = replace(node, text=_CONTROL.sub(lambda found: f"^{chr(ord(found[0]) ^ 64)}", node.text))
        self.send_attributes()
        self.nodes += [*self.waiting, node]
        self.waiting = []

    def send_attributes(self) -> None:
        changes = [wanted for wanted in self.wanted.values() if self.sent.get(wanted.attribute) is not wanted.is_on]
        styled = [
            ir.Style(change.span, change.attribute, styles.ON[change.attribute] if change.is_on else "")
            for change in sorted(changes, key=lambda change: change.is_on)
        ]
        opening = len(self.waiting) - (bool(self.opened and self.waiting) and not ir.children(self.waiting[-1]))
        self.waiting[opening:opening] = styled
        self.sent |= {change.attribute: change.is_on for change in changes}
        self.wanted = {}

    def lose(self, more: str) -> bool:
        """Whether there was a run to lose."""
        runs = [node for node in self.waiting if isinstance(node, ir.ZeroWidth)]
        self.waiting = [node for node in self.waiting if isinstance(node, ir.Style)]
        if not any(run.children for run in runs):
            return False
        self.report.warn("lost-sequence", f"tcsh never sends this {more}", runs[0].span.through(runs[-1].span))
        return True

    def finished(self, is_whole: bool) -> ir.Nodes:
        if self.opened:
            self.report.warn("unclosed", "%{ is not closed", self.opened)
        if is_whole and self.last:
            self.lose("at the end of a prompt")
            end = self.last._replace(start=self.last.end)
            places = {attribute: wanted.span for attribute, wanted in self.wanted.items()}
            # Typed text has no attributes. Ending bold ends the colours too, so it comes last.
            self.wanted = {
                attribute: Attribute(places.get(attribute, end), attribute, False)
                for attribute in reversed(styles.ON)
                if self.sent.get(attribute) or (attribute in places and attribute not in self.sent)
            }
            self.opened = None
        self.send_attributes()
        return ir.joined(self.nodes + self.waiting)
