"""Reads a bash prompt into the IR, as bash reads it: first its escapes, then its substitutions."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING

from dialects.bash.prompt import grammar
from dialects.emitting.config import Known
from dialects.prompt import embedded_code, ir
from dialects.prompt.grammars import read
from dialects.prompt.mapped_text import MappedText
from dialects.prompt.timeformat import time_nodes
from dialects.reporting import limits
from dialects.reporting.diagnostics import Report, Source, Span
from dialects.reporting.limits import HOLE, HOLE_END

if TYPE_CHECKING:
    from dialects.code.nodes import Part

_PIECE = re.compile(f"{HOLE}(\\w+){HOLE_END}|[\x01\x02]|\r\n|[^{HOLE}\x01\x02\r]+|\r")
_VARIABLES = {"?": ir.Fact.STATUS, "SHLVL": ir.Fact.SHELL_LEVEL}
_TRACE_VARIABLES = {"LINENO": ir.Fact.FILE_LINE, "BASH_SOURCE": ir.Fact.FILE, "BASH_SOURCE[0]": ir.Fact.FILE}


def parse(source: Source, settings: ir.Settings, role: ir.Role, known: Known | None) -> ir.Prompt:
    limits.check_prompt(source.text)
    parser = _Parser(source, settings, role, known or {})
    nodes = parser.marked(parser.substituted())
    return ir.Prompt("bash", source, settings, nodes, parser.report.diagnostics)


def substitutions(source: Source) -> list[ir.Substitution]:
    nodes = _Parser(source, ir.Settings(), ir.Role.MAIN, None).substituted()
    return [node for node in nodes if isinstance(node, ir.Substitution)]


def fragment(source: Source, settings: ir.Settings, is_result: bool) -> ir.Prompt:
    parser = _Parser(source, settings, ir.Role.MAIN, {}, decodes=not is_result)
    nodes = parser.marked(parser.plain(source.text, 0, len(source.text)) if is_result else parser.substituted())
    return ir.Prompt("bash", source, settings, nodes, parser.report.diagnostics)


class _Decoder:
    """The grammar's parse actions. They write the text that bash substitutes in, with a hole for each node."""

    def __init__(self, source: Source, settings: ir.Settings) -> None:
        self.source, self.settings = source, settings
        self.report, self.flat = Report(), MappedText(source)
        self.escapes: dict[str, ir.Node] = {}
        self.unknown: list[tuple[int, Span]] = []
        for found in _PIECE.finditer(source.text) if HOLE in source.text else ():
            if found[1]:
                self.escapes[found[1]] = _pasted(found[1], Span(source, *found.span()))

    def text(self, start: int, end: int, text: str) -> None:
        self.flat.add(text, start, end)

    def character(self, start: int, end: int, _: str, letter: str) -> None:
        self.flat.add(grammar.CHARACTERS[letter], start, end)

    def octal(self, start: int, end: int, *tokens: str) -> None:
        codes = bytes(int(digits, 8) & 255 for digits in tokens[1::2])
        self.flat.add(codes.replace(b"\0", b"").decode(errors="surrogateescape").replace(HOLE, "\ufffd"), start, end)

    def value(self, start: int, end: int, _: str, letter: str) -> None:
        self.hold(ir.Value(Span(self.source, start, end), grammar.FACTS[letter]))

    def host(self, start: int, end: int, _: str, letter: str) -> None:
        self.hold(ir.Host(Span(self.source, start, end), int(letter == "h")))

    def directory(self, start: int, end: int, _: str, letter: str) -> None:
        span, trim = Span(self.source, start, end), self.settings.dirtrim
        if letter == "W":
            self.hold(ir.Directory(span, home=True, count=1, bare=True))
        else:
            self.hold(ir.Directory(span, home=True, trim=trim if trim == ir.LIVE_TRIM else max(trim, 0)))

    def root_sign(self, start: int, end: int, _: str) -> None:
        span = Span(self.source, start, end)
        self.hold(ir.Conditional(span, ir.Test.UID, 0, (ir.Text(span, "#"),), (ir.Text(span, "$"),)))

    def clock(self, start: int, end: int, _: str, letter: str) -> None:
        self.hold(ir.Clock(Span(self.source, start, end), grammar.CLOCKS[letter]))

    def formatted_date(self, start: int, end: int, _: str, format: str, close: str = "") -> None:
        span = Span(self.source, start, end)
        if not close:
            self.report.warn("unclosed", "\\D{ is not closed", span)
        if HOLE in format:
            self.hold(ir.ComputedClock(span, tuple(self.plain(format, 0, 0))))
        else:
            self.flat.add("".join(map(self.hole, time_nodes(span, format or "%X"))), start, end)

    def unknown_escape(self, start: int, end: int, backslash: str, letter: str) -> None:
        if letter not in ('"', "`", "\n"):
            self.unknown.append((self.flat.length, Span(self.source, start, end)))
        self.flat.add(backslash + letter, start, end)

    def hold(self, node: ir.Node) -> None:
        self.flat.add(self.hole(node), node.span.start, node.span.end)

    def hole(self, node: ir.Node) -> str:
        name = f"_ptrans_escape_{len(self.escapes) + 1}"
        self.escapes[name] = node
        return f"{HOLE}{name}{HOLE_END}"

    def plain(self, text: str, start: int, end: int) -> Iterator[ir.Node]:
        for found in _PIECE.finditer(text):
            place = (start + found.start(), start + found.end()) if len(text) == end - start else (start, end)
            yield self.escapes.get(found[1]) or ir.Text(self.flat.span(*place), found[0].replace("\r\n", "\n"))


class _Parser:
    """What follows the escapes: substitutions, and then readline's marks."""

    def __init__(
        self, source: Source, settings: ir.Settings, role: ir.Role, known: Known | None, decodes: bool = True
    ) -> None:
        """Without `known`, each substitution stays one."""
        self.settings, self.role, self.known = settings, role, known
        self.decoded = _Decoder(source, settings)
        self.report, self.flat, self.plain = self.decoded.report, self.decoded.flat, self.decoded.plain
        self.status_is_fresh = True
        if decodes:
            read(grammar.prompt(), source.text, self.decoded)
        else:
            self.flat.add(source.text, 0, len(source.text))

    def substituted(self) -> Iterator[ir.Node]:
        text, unknown = self.flat.text(), self.decoded.unknown[::-1]
        pieces = embedded_code.pieces(text, "bash", embedded_code.SPECIAL + r'|\\"', self.flat.span, self.report)
        for start, end, piece in pieces if self.settings.promptvars else [(0, len(text), text)]:
            while unknown and unknown[-1][0] < end:
                span = unknown.pop()[1]
                if isinstance(piece, str):
                    self.report.warn("unknown-escape", "bash knows no such escape, and shows it as it is", span)
            if isinstance(piece, str):
                yield from self.plain(piece, start, end)
            else:
                yield from self.substitution(piece, text[start:end], start, end)

    def substitution(self, part: Part, text: str, start: int, end: int) -> Iterator[ir.Node]:
        from dialects.code.evaluating.constants import constant_text

        span = self.flat.span(start, end)
        if self.known is not None:
            name = text[1:].removeprefix("{").removesuffix("}")
            fact = _VARIABLES.get(name) or (_TRACE_VARIABLES.get(name) if self.role is ir.Role.TRACE else None)
            if fact and (self.status_is_fresh or name != "?"):
                yield ir.Value(span, fact)
                return
            if (constant := constant_text((part,), "bash", self.known)) is not None:
                yield from self.plain(constant, start, end)
                return
        self.status_is_fresh &= not re.search(r"\$\((?!\()|`", text)
        escapes = self.decoded.escapes
        names = dict.fromkeys(found[1] for found in _PIECE.finditer(text) if found[1] in escapes)
        yield ir.Substitution(span, (part,), tuple((name, escapes[name]) for name in names))

    def marked(self, pieces: Iterator[ir.Node]) -> ir.Nodes:
        """Readline's marks do not nest: the first `\\]` ends the run."""
        nodes: list[ir.Node] = []
        opened: Span | None = None
        for node in pieces:
            mark = node.text if isinstance(node, ir.Text) else ""
            if mark == "\x01":
                if opened:
                    self.report.warn("unclosed", "\\[ is not closed before the next one", opened)
                opened = node.span
                nodes.append(ir.ZeroWidth(node.span, ()))
            elif mark == "\x02" and opened:
                opened = None
                nodes.append(ir.ZeroWidth(node.span, ()))
            elif mark == "\x02":
                self.report.warn("stray-close", "\\] closes nothing", node.span)
            else:
                nodes.append(ir.ZeroWidth(node.span, (node,)) if opened else node)
        if opened:
            self.report.warn("unclosed", "\\[ is not closed", opened)
        return ir.joined(nodes)


def _pasted(name: str, span: Span) -> ir.Substitution:
    from dialects.code.nodes import Parameter

    return ir.Substitution(span, (Parameter(name),))
