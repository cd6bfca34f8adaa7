"""Reads what a fish prompt prints into the IR."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from dialects.emitting.config import Known
from dialects.fish.code.release import followed_release
from dialects.fish.prompt import grammar, marks
from dialects.prompt import ir, styles
from dialects.prompt.grammars import read
from dialects.prompt.timeformat import time_nodes
from dialects.reporting import limits
from dialects.reporting.diagnostics import Source, Span


def parse(source: Source, settings: ir.Settings, role: ir.Role, known: Known | None) -> ir.Prompt:
    limits.check_prompt(source.text)
    return fragment(source, settings, is_result=False)


def substitutions(source: Source) -> list[ir.Substitution]:
    nodes = fragment(source, ir.Settings(), is_result=False).nodes
    return [node for node in ir.walk(nodes) if isinstance(node, ir.Substitution) and not node.is_pasted]


def fragment(source: Source, settings: ir.Settings, is_result: bool) -> ir.Prompt:
    nodes = read(grammar.prompt(), source.text, _Builder(source))
    return ir.Prompt("fish", source, settings, tuple(_with_lines_filled(nodes)), ())


def _with_lines_filled(nodes: list[ir.Node]) -> Iterator[ir.Node]:
    """fish clears each line of a prompt but the last, which fills it with a background that is still on."""
    background = ""
    for at, node in enumerate(nodes):
        if isinstance(node, ir.Text) and background and "\n" in node.text[: -1 if node is nodes[-1] else None]:
            goes_on = any(isinstance(each, ir.Text) and "\n" in each.text for each in nodes[at + 1 :])
            yield from _cleared(node, goes_on)
            continue
        sent = "".join(each.text for each in ir.children(node) if isinstance(each, ir.Text))
        for parameters in re.findall(r"\x1b\[([\d;]*)m", sent):
            for attribute, code in styles.read_sgr(parameters) or ():
                background = code if attribute in (None, ir.Attribute.BACKGROUND) else background
        yield node


def _cleared(node: ir.Text, has_more_lines: bool) -> Iterator[ir.Node]:
    """fish 3 clears a line at its end, and fish 4 at its start."""
    clearing = ir.ZeroWidth(node.span, (replace(node, text="\x1b[K"),))
    first, *others = node.text.split("\n")
    yield replace(node, text=first)
    for number, line in enumerate(others, start=1):
        if followed_release() < (4,):
            yield from (clearing, replace(node, text=f"\n{line}"))
        elif number < len(others) or has_more_lines:
            yield from (replace(node, text="\n"), clearing, replace(node, text=line))
        else:
            yield replace(node, text=f"\n{line}")


class _Builder:
    def __init__(self, source: Source) -> None:
        self.source = source

    def spelled(self, start: int, words: str) -> Span:
        """A mark's place in a text that has fish's words without the noncharacters."""
        return Span(self.source._replace(text=" " * start + words), start, start + len(words))

    def text(self, start: int, end: int, text: str) -> list[ir.Node]:
        return [ir.Text(Span(self.source, start, end), text)]

    def line_break(self, start: int, end: int, _: str) -> list[ir.Node]:
        """fish takes a form feed for the end of a line, and other shells do not."""
        return self.text(start, end, "\n")

    def sequence(self, start: int, end: int, *nodes: ir.Node) -> list[ir.Node]:
        return [ir.ZeroWidth(Span(self.source, start, end), ir.joined(list(nodes)))]

    def value(self, start: int, end: int, _: str, words: str, __: str) -> list[ir.Node]:
        if words == marks.LAST_PART:  # the escapes for it show ~ at home, or /usr for usr
            from dialects.fish.code.meaning.own_variables import LAST_PART

            return [ir.Substitution(self.spelled(start, words), LAST_PART)]
        return [replace(marks.VALUES[words], span=self.spelled(start, words))]

    def time(self, start: int, end: int, _: str, __: str, format: str, *___: str) -> list[ir.Node]:
        return time_nodes(self.spelled(start, marks.clock(format)), format)

    def variable(self, start: int, end: int, _: str, __: str, name: str, ___: str) -> list[ir.Node]:
        from dialects.code.nodes import Parameter  # a prompt of escapes alone starts faster without it

        return [ir.Substitution(self.spelled(start, f"${name}"), (Parameter(name),))]

    def pasted(self, start: int, end: int, _: str, name: str, __: str) -> list[ir.Node]:
        from dialects.code.nodes import Parameter

        return [ir.Substitution(Span(self.source, start, end), (Parameter(name),), is_pasted=True)]

    def conditional(
        self, start: int, end: int, _: str, words: str, __: str, yes: Iterable[ir.Node], no: Iterable[ir.Node]
    ) -> list[ir.Node]:
        return [ir.Conditional(self.spelled(start, words), marks.TESTS[words], 0, tuple(yes), tuple(no))]
