"""The bash prompt that comes closest without any helper."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from dialects.bash.emitting import spelling
from dialects.bash.emitting.input_line import starting_plain
from dialects.emitting.styling import Styling
from dialects.prompt import ir, styles
from dialects.reporting.diagnostics import Level, Report

# The tests that hold for an ordinary user after a command that went well, if their number is at most this.
_USUALLY_TRUE = {
    ir.Test.STATUS: 0, ir.Test.JOBS: 0, ir.Test.SHELL_LEVEL: 1, ir.Test.SECONDS: 0, ir.Test.DEPTH: 1,
    ir.Test.HOME_DEPTH: 1, ir.Test.ROOM: 60, ir.Test.COLUMN: 0, ir.Test.SLOTS: 0,
}  # fmt: skip


class Nearest:
    """`inline` spells a substitution, if it can stand in a prompt variable by itself."""

    def __init__(self, role: ir.Role, report: Report, inline: Callable[[ir.Substitution], str | None]) -> None:
        self.role, self.report, self.inline = role, report, inline

    def prompt(self, nodes: ir.Nodes) -> str:
        flat, styling = tuple(self.flattened(nodes)), Styling()
        leaves_on = styling.follow(flat).left_on and self.role is not ir.Role.TRACE
        return self.spelled(starting_plain(styling.resolved(flat)) if leaves_on else styling.resolved(flat))

    def differs(self, node: ir.Node, how: str, level: Level = Level.APPROXIMATED) -> None:
        self.report.add("near-twin", level, how, node.span)

    def flattened(self, nodes: ir.Nodes) -> Iterator[ir.Node]:
        for node in nodes:
            match node:
                case ir.Conditional() if spelling.escape(node):
                    yield node
                case ir.Conditional(yes=(ir.Text(text="#"),), no=(ir.Text(text="%"),)) if spelling.is_root_test(node):
                    self.differs(node, r"\$ shows $ where zsh shows %")
                    yield ir.Conditional(node.span, node.test, 0, node.yes, (ir.Text(node.span, "$"),))
                case ir.Conditional():
                    holds = node.number <= _USUALLY_TRUE.get(node.test, -1)
                    self.differs(node, f"the {'first' if holds else 'second'} branch is always shown")
                    yield from self.flattened(node.yes if holds else node.no)
                case ir.Truncation():
                    self.differs(node, "the text is not cut")
                    yield from self.flattened(node.children)
                case ir.Reread():
                    self.differs(node, "% escapes in what a substitution yields are shown as they are")
                    yield from self.flattened(node.outline)
                case ir.ComputedColour():
                    name = "".join(inner.text for inner in self.flattened(node.children) if isinstance(inner, ir.Text))
                    self.differs(node, "the colour is fixed")
                    yield ir.Style(node.span, node.attribute, (name and styles.colour_code(node.attribute, name)) or "")
                case ir.ZeroWidth():
                    yield ir.ZeroWidth(node.span, tuple(self.flattened(node.children)))
                case ir.Glitch():
                    self.differs(node, "its columns are not counted")
                case _:
                    yield node

    def spelled(self, nodes: ir.Nodes) -> str:
        return "".join(map(self.leaf, nodes))

    def leaf(self, node: ir.Node) -> str:
        if (exact := spelling.exact(node, self.role)) is not None:
            return exact
        if isinstance(node, ir.ZeroWidth):
            return f"\\[{self.spelled(node.children)}\\]"
        if isinstance(node, ir.Substitution) and (inline := self.inline(node)) is not None:
            return spelling.code(inline)
        twin, difference = spelling.twin(node)
        if difference:
            self.differs(node, difference, Level.APPROXIMATED if twin else Level.DROPPED)
        return twin
