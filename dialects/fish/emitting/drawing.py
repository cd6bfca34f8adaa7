"""Writes what nodes show: as statements that print it, or as the pieces of a word."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from dataclasses import replace
from typing import Protocol

from dialects.code.writing.quoting import Expansion
from dialects.fish.code.writing.lines import branched, indented
from dialects.fish.emitting.colours import Colour, coloured
from dialects.fish.emitting.lowering import INVISIBLE, counts_columns
from dialects.fish.emitting.values import Values
from dialects.fish.emitting.words import Line, Sequence, arguments, quote, word
from dialects.prompt import ir, styles
from dialects.prompt.cells import text_width
from dialects.reporting.diagnostics import Level, Report

_WIDTH = 96  # of a statement, before it is indented
_KEPT = "$drawn"
# Expansions whose value never starts with a dash.
_NO_OPTION = re.compile(
    r"\$(USER\b|PWD\b|hostname|_ptrans_(status|commands|tty)|\((set_color|prompt_|jobs|date '?\+[%[]))"
)


class Substitutions(Protocol):
    def value(self, made: ir.Substitution) -> list[str]: ...

    def steps(self) -> AbstractContextManager[list[str]]:
        """Collects the statements that must run before the values that are asked for meanwhile."""


class Drawing:
    """`code` is only called for a substitution. `is_idiomatic` forbids helpers."""

    def __init__(self, values: Values, code: Callable[[], Substitutions], report: Report, is_idiomatic: bool) -> None:
        self.values, self.code, self.report, self.is_idiomatic = values, code, report, is_idiomatic
        self.features: set[str] = set()
        self._keeps_line = False  # whether text is kept in a list, so that its columns can be counted

    def body(self, nodes: ir.Nodes) -> list[str]:
        """For a function whose output fish shows, less one newline at its end."""
        self._keeps_line = any(map(counts_columns, ir.walk(nodes))) and not self.is_idiomatic
        lines = self.statements(nodes)
        if self._keeps_line:
            self._keeps_line = False
            return [f"set -l {_KEPT[1:]}", *lines, f"echo -s -- {_KEPT}"]
        if not _may_end_line(nodes):
            return lines
        return [*lines[:-1], _with_newline(lines[-1])] if lines[-1].startswith("echo -n") else [*lines, "echo"]

    def apart(self, nodes: ir.Nodes) -> list[str]:
        """For a function that prints a part of the prompt, and knows nothing of the columns in front."""
        keeps_line, self._keeps_line = self._keeps_line, False
        lines = self.statements(nodes)
        self._keeps_line = keeps_line
        return lines

    def statements(self, nodes: ir.Nodes) -> list[str]:
        lines, pieces = list[str](), list[str]()
        for node in _with_endings_shared(nodes):
            if isinstance(node, ir.Conditional):
                lines += [*self._printing(pieces), *self._choice(node)]
                pieces = []
                continue
            if any(map(counts_columns, ir.walk((node,)))):
                lines, pieces = lines + self._printing(pieces), []
            if not any(isinstance(inner, ir.Substitution) for inner in _with_widths(node)):
                pieces += self.pieces((node,))
                continue
            with self.code().steps() as before:
                value = self.pieces((node,))
            if not self._keeps_line and (at_once := _printed_at_once(before, value)):
                before, value = at_once, []
            if before:
                lines, pieces = [*lines, *self._printing(pieces), *before], []
            pieces += value
        return lines + self._printing(pieces)

    def _printing(self, pieces: list[str]) -> list[str]:
        """A statement for each line of the prompt, and more for a long one."""
        lines, row = list[str](), list[str]()
        for piece in pieces:
            *ended, rest = [piece] if isinstance(piece, Expansion) or self._keeps_line else piece.split("\n")
            for text in ended:
                lines, row = [*lines, _with_newline(self._print([*row, text], is_final=False))], []
            row.append(rest)
            if len(self._print(row)) > _WIDTH and (at := _place_to_break(row)):
                lines, row = [*lines, self._print(row[:at])], row[at:]
        return [*lines, self._print(row)] if any(row) else lines

    def _print(self, pieces: list[str], is_final: bool = True) -> str:
        if self._keeps_line:
            return " ".join([f"set -a {_KEPT[1:]}", *arguments(pieces)])
        return printed(pieces) if is_final else _echo(pieces)

    def _choice(self, node: ir.Conditional) -> list[str]:
        condition, yes, no = self._condition(node), self.statements(node.yes), self.statements(node.no)
        if not (yes or no):
            return []
        line = "; ".join([condition, *(f"and {line}" for line in yes), *(f"or {line}" for line in no)])
        is_simple = not any(isinstance(inner, ir.Conditional) for inner in node.yes + node.no)
        if is_simple and len(yes) <= 1 and len(no) <= 1 and len(line) <= _WIDTH and not self._keeps_line:
            return [line]
        if not yes:
            condition, yes, no = _negated(condition), no, []
        if no[:1] and no[0].startswith("if ") and no.index("end") == len(no) - 1:
            return [f"if {condition}", *indented(yes), f"else {no[0]}", *no[1:]]
        return branched([f"if {condition}"], yes, no)

    def _condition(self, node: ir.Conditional) -> str:
        return self.values.condition(node, self._column(node) if counts_columns(node) else "")

    def _column(self, node: ir.Node) -> str:
        if not self._keeps_line:
            message = "the columns in front of this are not counted"
            self.report.add(
                "near-twin" if self.is_idiomatic else "no-counterpart", Level.APPROXIMATED, message, node.span
            )
        return f"(_ptrans_column {_KEPT})" if self._keeps_line else "0"

    def pieces(self, nodes: ir.Nodes) -> list[str]:
        return [piece for node in nodes for piece in self._pieces(node) if piece]

    def _pieces(self, node: ir.Node) -> list[str]:
        match node:
            case ir.Text():
                return coloured(node.text)
            case ir.Substitution():
                return self.code().value(node)
            case ir.Conditional():
                branches = ((sign, self._inside(branch)) for sign, branch in (("&&", node.yes), ("||", node.no)))
                rest = "".join(f" {sign} {printed(pieces)}" for sign, pieces in branches if pieces)
                return [Expansion(f"$({self._condition(node)}{rest})")] if rest else []
            case ir.Truncation():
                return self._cut(node)
            case ir.ComputedColour():
                return [self._colour(node)]
            case ir.ComputedClock():
                return [Expansion(f"$(date {word(['+', *self.pieces(node.children)])})")]
        return [self.values.shown(node)]

    def _inside(self, nodes: ir.Nodes) -> list[str]:
        """Pieces for a command in `$(…)` to print. What they show is not yet among the columns that are kept."""
        if any(map(counts_columns, ir.walk(nodes[1:]))) and self._keeps_line:
            self._keeps_line = False
            pieces, self._keeps_line = self.pieces(nodes), True
        else:
            pieces = self.pieces(nodes)
        return [*pieces, INVISIBLE] if _may_end_line(nodes) else pieces

    def _colour(self, node: ir.ComputedColour) -> str:
        name, is_background = word(self.pieces(node.children)), node.attribute is ir.Attribute.BACKGROUND
        if self.is_idiomatic or _all_texts(node.children, "|".join(styles.COLOUR_NAMES)):
            if self.is_idiomatic:
                self.report.add("near-twin", Level.APPROXIMATED, "set_color knows no colour by its number", node.span)
            return Colour(f"$(set_color --background {name})" if is_background else f"$(set_color {name})")
        return Colour(f"$(_ptrans_colour {4 if is_background else 3} {name})")

    def _cut(self, node: ir.Truncation) -> list[str]:
        children, width = node.children, node.width
        if width == 0 and not node.from_margin:
            return self.pieces(children)
        has_room = isinstance(width, int) and not node.from_margin and width > text_width(node.marker)
        ending: ir.Nodes = ()
        if has_room and node.at_left and children and _is_style(children[-1]):
            children, ending = children[:-1], children[-1:]
        has_styles = any(_may_be_style(inner) for inner in ir.reachable(children))
        limit = word(self.code().value(width)) if isinstance(width, ir.Substitution) else str(width)
        if node.from_margin:
            limit = f"(math max 1, $COLUMNS - {self._column(node)} - {limit})"
        if has_styles and not node.at_left:  # each run stays one sequence, since the marker may overwrite one
            text = word(piece for inner in children for piece in self._as_sent(inner))
        else:
            text = word(self._inside(children))
        can_shorten = has_room and node.at_left and not has_styles
        if can_shorten or self.is_idiomatic:
            if not can_shorten:
                message = "`string shorten` cuts colours and wide characters in its own way"
                self.report.add("near-twin", Level.APPROXIMATED, message, node.span)
            options = f"{'--left ' if node.at_left else ''}--max {limit} --char {quote(node.marker)}"
            kind = Expansion if any(isinstance(inner, ir.Substitution) for inner in ir.walk(children)) else Line
            return [kind(f"$(string shorten {options} -- {text})"), *self.pieces(ending)]
        if has_styles:
            self.features.add("styles")
        helper = "_ptrans_keep_end" if node.at_left else "_ptrans_keep_start"
        return [Expansion(f"$({helper} {limit} {quote(node.marker)} {text})"), *self.pieces(ending)]

    def _as_sent(self, node: ir.Node) -> list[str]:
        return [node.text] if isinstance(node, ir.Text) else self.pieces((node,))


def printed(pieces: list[str]) -> str:
    """The command that prints the pieces."""
    shown = list(filter(None, pieces))
    return shown[0][2:-1] if len(shown) == 1 and isinstance(shown[0], Colour) else _echo(shown)


def _printed_at_once(steps: list[str], value: list[str]) -> list[str]:
    """Steps that only give a value on a condition, as for `${name:+text}`, can as well print it."""
    name = value[0].removeprefix("$") if len(value) == 1 and isinstance(value[0], Expansion) else ""
    if steps[:1] != [f"set -l {name}"] or len(re.findall(rf"\b{re.escape(name)}\b", "\n".join(steps))) != 2:
        return []
    setting = re.compile(rf"\bset {name} (?=[\"'(\\])")
    return [setting.sub("echo -n -- ", line) for line in steps[1:]] if any(map(setting.search, steps)) else []


def _echo(pieces: list[str]) -> str:
    words, first = arguments(pieces), next(filter(None, pieces), "")
    may_be_option = not _NO_OPTION.match(first) if isinstance(first, Expansion) else re.match("-[-nesE]", first)
    options = "-ns" if len(words) > 1 else "-n"
    return " ".join(["echo", f"{options} --" if may_be_option else options, *words])


def _place_to_break(pieces: list[str]) -> int:
    """Best where a colour starts."""
    places = [
        index for index, piece in enumerate(pieces) if isinstance(piece, (Line, Sequence)) and any(pieces[:index])
    ]
    starts = [
        index for index in places if isinstance(pieces[index], (Colour, Sequence)) and "normal" not in pieces[index]
    ]
    return (starts or places or [0])[-1]


def _with_newline(echo: str) -> str:
    return re.sub(r"^echo -n(s?)", lambda found: "echo -s" if found[1] else "echo", echo)


def _negated(condition: str) -> str:
    opposite = re.sub(r"-(eq|ge)(?= -?\d+$)", lambda found: "-ne" if found[1] == "eq" else "-lt", condition)
    return opposite if opposite != condition else f"not {condition}"


def _with_widths(node: ir.Node) -> Iterator[ir.Node]:
    for inner in ir.walk((node,)):
        yield inner.width if isinstance(inner, ir.Truncation) and isinstance(inner.width, ir.Substitution) else inner


def _with_endings_shared(nodes: ir.Nodes) -> ir.Nodes:
    """A blank behind a choice between two signs is printed with the sign, and needs no statement of its own."""
    match nodes:
        case (*first, ir.Conditional(yes=(ir.Text() as yes,), no=(ir.Text() as no,)) as choice, ir.Text(text=ending)):
            if len(ending) <= 2 and (yes.text + no.text + ending).isprintable():
                branches = [(replace(branch, text=branch.text + ending),) for branch in (yes, no)]
                return (*first, replace(choice, yes=branches[0], no=branches[1]))
    return nodes


def _may_end_line(nodes: ir.Nodes) -> bool:
    """Whether the text may end in a newline. Data is taken not to."""
    last = max((index for index, node in enumerate(nodes) if isinstance(node, ir.Text) and node.text), default=0)
    return any(isinstance(node, ir.Text) and node.text.endswith("\n") for node in ir.reachable(nodes[last:]))


def _is_style(node: ir.Node) -> bool:
    return isinstance(node, ir.Text) and bool(re.fullmatch(r"(\x1b\[[\d;]*m)+", node.text))


def _may_be_style(node: ir.Node) -> bool:
    return isinstance(node, (ir.Style, ir.ComputedColour)) or (isinstance(node, ir.Text) and "\x1b" in node.text)


def _all_texts(nodes: ir.Nodes, pattern: str) -> bool:
    """Whether the nodes always show one text that matches."""
    match nodes:
        case (ir.Text(text=text),):
            return bool(re.fullmatch(pattern, text))
        case (ir.Substitution(holder=ir.Holder(is_open=False, appended=[]) as holder),):
            return bool(holder.whole) and all(
                len(each) == 1 and isinstance(each[0], ir.Text) and _all_texts(each, pattern) for each in holder.whole
            )
    return False
