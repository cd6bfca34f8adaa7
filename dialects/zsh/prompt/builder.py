"""The parse actions of zsh's grammar: each rule's nodes, and the state that zsh carries from one escape to the next."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

from dialects.prompt import ir
from dialects.prompt.grammars import read
from dialects.prompt.mapped_text import MappedText
from dialects.reporting import limits
from dialects.reporting.diagnostics import Level, Report, Span
from dialects.reporting.limits import HOLE
from dialects.zsh.prompt import escapes, grammar
from dialects.zsh.prompt.substitution import may_hold_escapes

_SHOWN_STRINGS = (ir.Value, ir.Host, ir.Directory, ir.Clock)
Built = list[ir.Node]


@dataclass
class _Conditional:
    head: Span
    letter: str
    count: str
    inner_count: str
    # What held before it. In the false text, `marks` is what the true text left open.
    stop: str
    marks: list[Span]
    old_truncation: ir.Truncation | None


class Builder:
    def __init__(
        self,
        flat: MappedText,
        holes: dict[int, ir.Substitution],
        settings: ir.Settings,
        report: Report,
        outer: Builder | None = None,
    ) -> None:
        """A colour's name has a builder of its own, inside `outer`."""
        self.flat, self.holes, self.settings, self.report = flat, holes, settings, report
        self.input: str = outer.input if outer else flat.text()
        self.version, self.span = settings.zsh_version, flat.span
        self.stop = ""  # the character that ends the branch being read
        self.depth: int = outer.depth if outer else 0
        self.conditionals: list[_Conditional] = []
        self.marks: list[Span] = []  # the %{ that are open
        self.cuts: list[tuple[int, ir.Truncation, list[Span]]] = []  # open truncations: start, node, marks before it
        self.starts_cut = False  # whether the last limit applies to the text after it
        self.cut_until = -1  # where a truncation last ended without an escape of its own
        self.old_truncation: ir.Truncation | None = None
        self.construct: Built = []  # the parts since the last place where no %{ was open
        self.construct_start = 0
        self.is_live = False  # whether that construct holds text that is unknown until prompt time
        self.was_live = False  # whether any such text has come so far
        self.all_live = False  # whether such text may change how any part of the prompt is read
        self.is_garbled = False  # whether a substitution stands inside an escape

    def prompt(self) -> ir.Nodes:
        self.refuse_deep_nesting()
        rules = grammar.prompt(self.version, self.settings.prompt_percent, self.settings.prompt_bang)
        nodes = read(rules, self.input, self)
        for mark in self.marks:
            self.report.warn("unclosed", "%{ is not closed", mark)
        if self.all_live:
            outline = [inner for node in nodes for inner in (node.outline if isinstance(node, ir.Reread) else (node,))]
            return (replace(self.reread(0, len(self.input), outline), is_garbled=self.is_garbled),)
        return ir.joined(nodes)

    def refuse_deep_nesting(self) -> None:
        """At once, and not after all that comes before it has been read."""
        depth = 0
        for token in re.findall(r"%-?[0-9]*\(|%.|\)", self.input) if self.settings.prompt_percent else ():
            depth = max(depth + token.endswith("(") - (token == ")"), 0)
            limits.check_nesting(depth)

    def part(self, start: int, end: int, *nodes: ir.Node) -> Built:
        self.construct += nodes
        if self.marks and end < len(self.input):
            return []
        built: Built = [self.reread(self.construct_start, end, self.construct)] if self.is_live else self.construct
        self.construct, self.construct_start, self.is_live = [], end, False
        return built

    def reread(self, start: int, end: int, outline: Built) -> ir.Reread:
        parts: list[ir.Text | ir.Substitution] = []
        for found in re.compile(f"{HOLE}|[^{HOLE}]+").finditer(self.input, start, end):
            parts.append(self.holes.get(found.start()) or ir.Text(self.span(*found.span()), found[0]))
        return ir.Reread(self.span(start, end), tuple(parts), ir.joined(outline))

    # Text and the escapes that stand alone

    def text(self, start: int, end: int, text: str) -> Built:
        if self.version == 2 and self.stop:
            text = re.sub(rf"\\([){re.escape(self.stop)}])", r"\1", text)
        return self.marked([ir.Text(self.span(start, end), text)])

    def substitution(self, start: int, end: int, _: str) -> Built:
        self.holes[start] = replace(self.holes[start], ends_at=self.stop)
        self.is_live |= may_hold_escapes(self.holes[start], bool(self.conditionals))
        self.was_live |= self.is_live
        return self.marked([self.holes[start]])

    def exclamation_mark(self, start: int, end: int, _: str) -> Built:
        return self.marked([ir.Text(self.span(start, end), "!")])

    def history_number(self, start: int, end: int, _: str) -> Built:
        return self.marked([ir.Value(self.span(start, end), ir.Fact.HISTORY)])

    def simple_escape(self, start: int, end: int, _: str, count: str, letter: str) -> Built:
        span = self.span(start, end)
        return self.shown([escapes.simple(letter, escapes.argument(count), span, self.version, self.report)])

    def unknown_escape(self, start: int, end: int, _: str, count: str, letter: str) -> Built:
        if self.garbles(letter):
            return []
        escapes.argument(count)  # refuses too many digits, as anywhere
        return self.marked(escapes.unknown(letter, self.span(start, end), self.report))

    def formatted_date(self, start: int, end: int, _: str, count: str, __: str, format: str, close: str = "") -> Built:
        if self.garbles(format):
            return []
        if not close:
            self.report.warn("unclosed", "%D{ is not closed", self.span(start, end))
        return self.shown(escapes.date(format, self.span(start, end), self.version))

    def colour(
        self, start: int, end: int, _: str, count: str, letter: str, __: str, name: str, close: str = ""
    ) -> Built:
        span, attribute = self.span(start, end), grammar.ATTRIBUTES[letter]
        if not close:
            self.report.warn("unclosed", "the colour's { is not closed", span)
        if self.stop and self.stop in re.sub(r"%\(.*\)|%.", "", self.input[start + 2 : end]):
            self.ambiguous("where this branch is not shown, zsh ends it inside the colour's name", span)
        if "%" not in name and HOLE not in name:
            return self.marked([escapes.colour(attribute, name, span, self.report)])
        inner = Builder(self.flat, self.holes, self.settings, self.report, self)
        inner.descend()
        children = ir.joined(read(grammar.colour_name(), name, inner, offset=end - len(name) - 1))
        self.is_live |= inner.is_live or inner.all_live
        self.all_live |= inner.is_garbled
        self.is_garbled |= inner.is_garbled
        return self.marked([ir.ComputedColour(span, attribute, children)])

    def highlight_group(self, start: int, end: int, *_: str) -> Built:
        message = "the highlight groups of %H{…}, which is newer than zsh 5.9, are not read: the text keeps its style"
        self.report.add("no-counterpart", Level.DROPPED, message, self.span(start, end))
        return []

    def zero_width_mark(self, start: int, end: int, _: str, count: str, brace: str) -> Built:
        span, width = self.span(start, end), escapes.argument(count)
        if brace == "{":
            self.marks.append(span)
            limits.check_nesting(len(self.marks))
            return [ir.ZeroWidth(span, (ir.Glitch(span, width),) if width > 0 else ())]
        if not self.marks:
            self.closes_nothing("%}", span)
            return []
        self.marks.pop()
        # Empty text keeps two runs apart: a truncation can put its marker between them.
        return [ir.ZeroWidth(span, ())] if self.marks else [ir.ZeroWidth(span, ()), ir.Text(span, "")]

    # Conditionals

    def condition(self, start: int, end: int, _: str, count: str, __: str, inner: str, test: str, stop: str) -> Built:
        head = self.span(start, end)
        if not (test + stop).isascii():
            self.ambiguous("zsh takes one byte of this character, and garbles the rest", head)
        self.conditionals.append(_Conditional(head, test, count, inner, self.stop, [*self.marks], self.old_truncation))
        self.stop = stop
        self.descend()
        return []

    def branch(self, start: int, end: int, *nodes: ir.Node) -> list[ir.Nodes]:
        return [ir.joined(list(nodes))]

    def otherwise(self, start: int, end: int, *_: str) -> Built:
        opened = self.conditionals[-1]
        self.marks, opened.marks = opened.marks, self.marks
        self.stop, self.old_truncation = ")", opened.old_truncation
        return []

    def conditional(self, start: int, end: int, yes: ir.Nodes, no: ir.Nodes, close: str = "") -> Built:
        opened = self.conditionals.pop()
        self.stop, self.depth = opened.stop, self.depth - 1
        if not close:
            self.report.warn("unclosed", "this conditional is not closed", opened.head)
        if len(opened.marks) != len(self.marks):
            self.report.warn("unclosed", "only one branch of this conditional closes its %{", opened.head)
        self.marks = min(opened.marks, self.marks, key=len)
        test = grammar.TESTS.get(opened.letter)
        if not test or (self.version < 5 and opened.letter not in grammar.OLD_TESTS[self.version]):
            self.report.warn("unknown-escape", "zsh knows no such test, and shows neither branch", opened.head)
            return []
        if test is ir.Test.COLUMN and opened.count.startswith("-"):
            test = ir.Test.ROOM
        number = abs(escapes.argument(opened.inner_count or opened.count))
        return [ir.Conditional(self.span(start, end), test, number, yes, no)]

    # Truncations

    def limit(self, start: int, end: int, _: str, count: str, side: str, marker: str, close: str = "") -> Built:
        return self.limited(start, end, count, side, marker, close, is_old=False)

    def old_limit(
        self, start: int, end: int, _: str, count: str, __: str, inner: str, side: str, marker: str, close: str = ""
    ) -> Built:
        return self.limited(start, end, inner or count, side, marker, close, is_old=True)

    def limited(self, start: int, end: int, count: str, side: str, quoted: str, close: str, is_old: bool) -> Built:
        head, stop, self.starts_cut = self.span(start, end), self.stop, False
        if start == self.cut_until and self.input[start - 1] == stop:
            message = f"where this branch is shown, zsh ends it at the {stop} before this truncation"
            self.ambiguous(message, self.span(start - 1, end))
        marker, from_margin = escapes.unquoted(quoted), count.startswith("-") and not is_old
        width: int | ir.Substitution = self.holes[start + len(count)] if HOLE in count else escapes.argument(count)
        self.garbles(marker)
        if not close:
            self.report.warn("unclosed", "this truncation's marker is not closed", head)
        if stop and (side in quoted or "]" in quoted) and stop in quoted:
            self.ambiguous("where this branch is not shown, zsh ends it inside the marker", head)
        if isinstance(width, int) and width <= 0 and not from_margin:
            self.old_truncation = None
            self.closes_nothing("%<<", head)
            return []
        if not close:
            return self.marked([ir.Text(head, marker)])
        width = abs(width) if isinstance(width, int) else width
        truncation = ir.Truncation(head, width, from_margin, side == "<", marker or ("<" if is_old else ""), ())
        if self.version == 3:
            self.old_truncation = replace(truncation, from_margin=False)
        else:
            self.cuts.append((start, truncation, self.marks))
            self.marks, self.starts_cut = [], True
        return []

    @property
    def is_cut_in_mark(self) -> bool:
        return bool(self.cuts[-1][2]) and not self.marks

    def truncated_text(self, _: int, end: int, *tokens: ir.Node | str) -> Built:
        start, truncation, outer_marks = self.cuts.pop()
        self.marks = outer_marks + self.marks
        children = [token for token in tokens if isinstance(token, ir.Node)]
        if len(children) == len(tokens):
            self.cut_until = end
        return self.marked([replace(truncation, span=self.span(start, end), children=ir.joined(children))])

    # What several rules share

    def shown(self, nodes: Built) -> Built:
        """In zsh 3, a truncation limits the string of each later escape."""
        if self.old_truncation and nodes and isinstance(nodes[-1], _SHOWN_STRINGS):
            nodes = [replace(self.old_truncation, span=nodes[0].span, children=tuple(nodes))]
        return self.marked(nodes)

    def marked(self, nodes: Built) -> Built:
        if not self.marks:
            return nodes
        return [node if isinstance(node, ir.ZeroWidth) else ir.ZeroWidth(node.span, (node,)) for node in nodes]

    def descend(self) -> None:
        self.depth += 1
        limits.check_nesting(self.depth)

    def garbles(self, part_of_escape: str) -> bool:
        if HOLE in part_of_escape:
            self.all_live = self.is_garbled = True
        return HOLE in part_of_escape

    def closes_nothing(self, escape: str, span: Span) -> None:
        if self.was_live:
            self.all_live = True
            self.is_garbled |= escape == "%}"
        elif escape == "%}":
            self.report.warn("stray-close", "%} closes nothing", span)

    def ambiguous(self, message: str, span: Span) -> None:
        self.report.add("ambiguous-separator", Level.APPROXIMATED, message, span)
