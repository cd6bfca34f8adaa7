"""Reads a zsh prompt into the IR, as zsh reads it, malformed or not."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

from dialects.emitting.config import Known
from dialects.prompt import embedded_code, ir
from dialects.prompt.mapped_text import MappedText
from dialects.prompt.tokens import scan
from dialects.reporting import limits
from dialects.reporting.diagnostics import Level, Report, Source, Span
from dialects.reporting.limits import HOLE
from dialects.zsh.prompt import escapes, grammar
from dialects.zsh.prompt.substitution import may_hold_escapes, substituted

_TRUNCATIONS = ("truncation", "brackets")
_GOES_BACK = re.compile(r"[\r\b]|\x1b\[\d*[DGu]|\x1b8")
_SHOWN_STRINGS = (ir.Value, ir.Host, ir.Directory, ir.Clock)


def parse(source: Source, settings: ir.Settings, role: ir.Role, known: Known | None) -> ir.Prompt:
    limits.check_prompt(source.text)
    report = Report()
    flat, holes = MappedText(source), dict[int, ir.Substitution]()
    if settings.prompt_subst and settings.zsh_version > 2:
        flat, holes = substituted(source, known, report)
    else:
        flat.add(source.text, 0, len(source.text))
    nodes = _Parser(flat, holes, settings, report).prompt()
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
    nodes = _Parser(*substituted(source, {}, report, fill_in=False, starts=starts), settings, report).prompt()
    return ir.Prompt("zsh", source, settings, nodes, report.diagnostics)


class _Parser:
    def __init__(
        self, flat: MappedText, holes: dict[int, ir.Substitution], settings: ir.Settings, report: Report
    ) -> None:
        self.flat, self.holes, self.settings, self.report = flat, holes, settings, report
        self.text, self.version = flat.text(), settings.zsh_version
        self.at, self.end = 0, len(self.text)
        self.tokens: Iterator[re.Match[str]] = iter(())
        self.token: re.Match[str] | None = None
        self.token_start = self.token_end = -1
        self.depth = self.branches = 0
        self.marks: list[Span] = []  # the %{ that are open
        self.is_live = False  # whether the construct being read holds text that is unknown until prompt time
        self.was_live = False  # whether any such text has come so far
        self.all_live = False  # whether such text may change how any part of the prompt is read
        self.is_garbled = False  # whether a substitution stands inside an escape
        self.old_truncation: ir.Truncation | None = None

    def prompt(self) -> ir.Nodes:
        self.refuse_deep_nesting()
        nodes: list[ir.Node] = []
        while self.at < self.end:
            start, construct = self.at, self.item("")
            while self.marks and self.at < self.end:
                construct += self.item("")
            nodes += [self.reread(start, self.at, construct)] if self.is_live else construct
            self.is_live = False
        for mark in self.marks:
            self.report.warn("unclosed", "%{ is not closed", mark)
        if self.all_live:
            outline = [inner for node in nodes for inner in (node.outline if isinstance(node, ir.Reread) else (node,))]
            return (replace(self.reread(0, self.end, outline), is_garbled=self.is_garbled),)
        return ir.joined(nodes)

    def refuse_deep_nesting(self) -> None:
        """At once, and not after all that comes before it has been read."""
        depth = 0
        for token in re.findall(r"%-?[0-9]*\(|%.|\)", self.text) if self.settings.prompt_percent else ():
            depth = max(depth + token.endswith("(") - (token == ")"), 0)
            limits.check_nesting(depth)

    def reread(self, start: int, end: int, outline: list[ir.Node]) -> ir.Reread:
        parts: list[ir.Text | ir.Substitution] = []
        for found in re.compile(f"{HOLE}|[^{HOLE}]+").finditer(self.text, start, end):
            parts.append(self.holes.get(found.start()) or ir.Text(self.flat.span(*found.span()), found[0]))
        return ir.Reread(self.flat.span(start, end), tuple(parts), ir.joined(outline))

    def peek(self) -> re.Match[str]:
        """The token that `at` is in. Only text is ever entered in the middle."""
        in_text = self.token and self.token.lastgroup == "text" and self.token_start <= self.at < self.token_end
        if not self.token or not (in_text or self.at == self.token_start):
            if self.at != self.token_end:
                self.tokens = scan(grammar.tokens(self.version), self.text[self.at : self.end])
            self.token = next(self.tokens)
            self.token_start, self.token_end = self.at, self.at + len(self.token[0])
        return self.token

    def at_stop(self, stop: str) -> bool:
        return self.at >= self.end or self.text[self.at] == stop

    def sequence(self, stop: str) -> ir.Nodes:
        self.depth += 1
        limits.check_nesting(self.depth)
        nodes: list[ir.Node] = []
        while not self.at_stop(stop):
            nodes += self.item(stop)
        self.depth -= 1
        return ir.joined(nodes)

    def item(self, stop: str) -> list[ir.Node]:
        start = self.at
        if self.text[start] == "%" and not self.settings.prompt_percent:
            self.at += 1
            return [ir.Text(self.flat.span(start, self.at), "%")]
        token = self.peek()
        kind, self.at = token.lastgroup, self.token_end
        if kind == "text":
            return self.marked([self.literal(start, stop)])
        span = self.flat.span(start, self.at)
        if kind == "hole":
            self.holes[start] = replace(self.holes[start], ends_at=stop)
            self.is_live |= may_hold_escapes(self.holes[start], self.branches > 0)
            self.was_live |= self.is_live
            return self.marked([self.holes[start]])
        if kind == "bang":
            return self.marked([self.bang(start)])
        if kind in _TRUNCATIONS:
            return self.truncation(token, start, stop)
        if kind == "colour":
            return self.marked([self.colour(token, start, stop)])
        if HOLE in token[0]:
            self.all_live = self.is_garbled = True
            return []
        if kind == "conditional":
            return self.conditional(token, start)
        if kind == "date":
            if not token["close"]:
                self.report.warn("unclosed", "%D{ is not closed", span)
            return self.shown(escapes.date(token["format"], span, self.version))
        count = escapes.argument(token["count"])
        if token["letter"] in ("{", "}"):
            return self.mark(token["letter"], count, span)
        return self.shown(escapes.simple(token["letter"], count, span, self.version, self.report))

    def literal(self, start: int, stop: str) -> ir.Text:
        if not stop:
            return ir.Text(self.flat.span(start, self.at), self.text[start : self.at])
        quoted = rf"\\[){re.escape(stop)}]|" * (self.version == 2)
        run = re.compile(f"(?:{quoted}[^{re.escape(stop)}])*").match(self.text, start, self.at)
        text = run[0] if run else ""
        self.at = start + len(text)
        if quoted:
            text = re.sub(quoted[:-1], lambda found: found[0][1], text)
        return ir.Text(self.flat.span(start, self.at), text)

    def bang(self, start: int) -> ir.Node:
        if self.settings.prompt_bang and self.text.startswith("!", self.at):
            self.peek()
            self.at += 1
        elif self.settings.prompt_bang or self.version == 2:
            return ir.Value(self.flat.span(start, self.at), ir.Fact.HISTORY)
        return ir.Text(self.flat.span(start, self.at), "!")

    def shown(self, nodes: list[ir.Node]) -> list[ir.Node]:
        """In zsh 3, a truncation limits the string of each later escape."""
        limit = self.old_truncation
        if limit and nodes and isinstance(nodes[-1], _SHOWN_STRINGS):
            nodes = [ir.Truncation(nodes[0].span, limit.width, False, limit.at_left, limit.marker, tuple(nodes))]
        return self.marked(nodes)

    def marked(self, nodes: list[ir.Node]) -> list[ir.Node]:
        if not self.marks:
            return nodes
        return [node if isinstance(node, ir.ZeroWidth) else ir.ZeroWidth(node.span, (node,)) for node in nodes]

    def mark(self, letter: str, count: int, span: Span) -> list[ir.Node]:
        if letter == "{":
            self.marks.append(span)
            limits.check_nesting(len(self.marks))
            return [ir.ZeroWidth(span, (ir.Glitch(span, count),) * (count > 0))]
        if not self.marks:
            self.closes_nothing("%}", span)
            return []
        self.marks.pop()
        # Empty text keeps two runs apart: a truncation can put its marker between them.
        return [ir.ZeroWidth(span, ()), *[ir.Text(span, "")] * (not self.marks)]

    def closes_nothing(self, escape: str, span: Span) -> None:
        if self.was_live:
            self.all_live = True
            self.is_garbled |= escape == "%}"
        elif escape == "%}":
            self.report.warn("stray-close", "%} closes nothing", span)

    def colour(self, token: re.Match[str], start: int, stop: str) -> ir.Node:
        span, attribute = self.flat.span(start, self.at), grammar.ATTRIBUTES[token["letter"]]
        name = token["open"] if token["name"] is None else token["name"]
        if token["name"] is None:
            self.report.warn("unclosed", "the colour's { is not closed", span)
        if stop and stop in re.sub(r"%\(.*\)|%.", "", token[0][2:]):
            self.ambiguous("where this branch is not shown, zsh ends it inside the colour's name", span)
        if "%" not in name and HOLE not in name:
            return escapes.colour(attribute, name, span, self.report)
        inner = _Parser(self.flat, self.holes, self.settings._replace(prompt_bang=False), self.report)
        inner.at, inner.end, inner.depth = self.at - len(name) - 1, self.at - 1, self.depth
        children = inner.sequence("")
        self.is_live |= inner.is_live or inner.all_live
        self.all_live |= inner.is_garbled
        self.is_garbled |= inner.is_garbled
        return ir.ComputedColour(span, attribute, children)

    def ambiguous(self, message: str, span: Span) -> None:
        self.report.add("ambiguous-separator", Level.APPROXIMATED, message, span)

    def conditional(self, token: re.Match[str], start: int) -> list[ir.Node]:
        head, separator = self.flat.span(start, self.at), token["separator"]
        if not (token["test"] + separator).isascii():
            self.ambiguous("zsh takes one byte of this character, and garbles the rest", head)
        marks, limit = list(self.marks), self.old_truncation
        self.branches += 1
        yes = self.sequence(separator)
        self.at = min(self.at + 1, self.end)
        marks, self.marks, self.old_truncation = self.marks, marks, limit
        no = self.sequence(")")
        self.branches -= 1
        if self.at >= self.end:
            self.report.warn("unclosed", "this conditional is not closed", head)
        if len(marks) != len(self.marks):
            self.report.warn("unclosed", "only one branch of this conditional closes its %{", head)
        self.marks = min(marks, self.marks, key=len)
        self.at = min(self.at + 1, self.end)
        test = grammar.TESTS.get(token["test"])
        if not test or (self.version < 5 and token["test"] not in grammar.OLD_TESTS[self.version]):
            self.report.warn("unknown-escape", "zsh knows no such test, and shows neither branch", head)
            return []
        if test is ir.Test.COLUMN and token["count"].startswith("-"):
            test = ir.Test.ROOM
        number = abs(escapes.argument(token["inner"] or token["count"]))
        return [ir.Conditional(self.flat.span(start, self.at), test, number, yes, no)]

    def truncation(self, token: re.Match[str], start: int, stop: str) -> list[ir.Node]:
        head, count = self.flat.span(start, self.at), token.groupdict().get("inner") or token["count"]
        marker = escapes.unquoted(token["marker"]) or "<" * (token.lastgroup == "brackets")
        from_margin = count.startswith("-") and token.lastgroup == "truncation"
        width: int | ir.Substitution
        width = self.holes[start + len(count)] if HOLE in count else escapes.argument(count)
        self.all_live |= HOLE in marker
        self.is_garbled |= HOLE in marker
        if not token["close"]:
            self.report.warn("unclosed", "this truncation's marker is not closed", head)
        if stop and (token["side"] in token["marker"] or "]" in token["marker"]) and stop in token["marker"]:
            self.ambiguous("where this branch is not shown, zsh ends it inside the marker", head)
        if isinstance(width, int) and width <= 0 and not from_margin:
            self.old_truncation = None
            self.closes_nothing("%<<", head)
            return []
        if not token["close"]:
            return self.marked([ir.Text(head, escapes.unquoted(token["marker"]))])
        width = abs(width) if isinstance(width, int) else width
        if self.version == 3:
            self.old_truncation = ir.Truncation(head, width, False, token["side"] == "<", marker, ())
            return []
        children = self.truncated(stop)
        span = self.flat.span(start, self.at)
        return self.marked([ir.Truncation(span, width, from_margin, token["side"] == "<", marker, children)])

    def truncated(self, stop: str) -> ir.Nodes:
        """Reads up to the next truncation, the end of the branch, or the end of the %{ that it is in."""
        outer, self.marks = self.marks, []
        nodes: list[ir.Node] = []
        while not self.at_stop(stop):
            token = self.peek()
            if token.lastgroup in _TRUNCATIONS:
                if token["close"] and not (token["count"] + (token.groupdict().get("inner") or "")).strip("0"):
                    self.at = self.token_end
                elif stop and self.text[self.at - 1] == stop:
                    span = self.flat.span(self.at - 1, self.token_end)
                    self.ambiguous(
                        f"where this branch is shown, zsh ends it at the {stop} before this truncation", span
                    )
                break
            if outer and not self.marks and token[0] == "%}":
                self.at = self.token_end  # zsh uses up this mark without closing the run
                break
            nodes += self.item(stop)
        self.marks = outer + self.marks
        return ir.joined(nodes)
