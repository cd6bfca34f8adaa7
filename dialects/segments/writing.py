"""Writes a layout as shell functions, one for each segment, that hand text to `_ptrans_put`."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import groupby, takewhile
from typing import NamedTuple

from dialects.code.writing.quoting import comment, quote, quote_if_needed, visible
from dialects.prompt import ir
from dialects.prompt.cells import text_width
from dialects.segments import conditions
from dialects.segments.conditions import Filled, Succeeds
from dialects.segments.nodes import (
    PLAIN,
    AnyLook,
    ChosenLook,
    Datum,
    Do,
    Each,
    Filler,
    Fixed,
    Layout,
    Look,
    Require,
    Restyle,
    Routine,
    Segment,
    When,
    walk,
)

LEFT, RIGHT, FINISHED = "_ptrans_left_side", "_ptrans_right_side", "_ptrans_finished_side"
_GUIDE = r"# \e[…m sets a look: 1 is bold, 30 to 37 are colours, 38;5;N is number N, 38;2;R;G;B any, 4… a background."
_PUT = "_ptrans_put"
_COLUMNS = 100
_WORD = re.compile(r"""(?:\$'(?:\\.|[^'])*'|'[^']*'|"(?:\\.|[^"])*"|\\.|[^ ])+""")
_VARIABLE = re.compile(r"\$(\w+)")
_HARMLESS = re.compile(r"""[^\\"'`$!{}\x00-\x1f\x7f-\x9f]*""")  # inside ${x:+…}


def functions(layout: Layout, *, is_terse: bool) -> str:
    """`is_terse` asks for the Bourne family's short forms, such as `${x:+…}`, which other shells lack."""
    writer = _Writer(layout, is_terse)
    others = {
        RIGHT: layout.right,
        FINISHED: layout.finished,
        "_ptrans_title": layout.title,
        "_ptrans_running_title": layout.running_title,
    }
    sides = {LEFT: layout.left} | {name: nodes for name, nodes in others.items() if nodes}
    mains = []
    for name, nodes in sides.items():
        body = _Body(writer).branch(nodes)
        if any(isinstance(node, Filler) for node in walk(nodes)):
            body.append(Line(f"_ptrans_fill {quote(layout.fill)} {max(text_width(layout.fill), 1)}"))
        mains.append(_function(name, body))
    for routine in layout.routines:
        writer.call(routine)
    return "\n\n".join("\n".join(lines) for lines in ([_GUIDE, *mains[0]], *mains[1:], *writer.definitions)) + "\n"


class Line(NamedTuple):
    code: str
    remark: str = ""


def _indented(lines: list[Line]) -> list[Line]:
    return [line._replace(code=f"  {line.code}") for line in lines]


def _function(name: str, body: list[Line]) -> list[str]:
    if len(body) == 1 and not body[0].remark and len(short := f"{name}() {{ {body[0].code}; }}") <= _COLUMNS:
        return [short]
    return [f"{name}() {{", *(piece for line in _indented(body or [Line(":")]) for piece in _wrapped(line)), "}"]


def _wrapped(line: Line) -> list[str]:
    """A long command is broken between its words, and has its remark above it."""
    code = line.code.lstrip()
    indent, remark = line.code.removesuffix(code), f"# {visible(line.remark)}"
    if len(code) + len(remark) + 2 <= _COLUMNS or (len(code) <= _COLUMNS and not line.remark):
        return [f"{line.code}  {remark}" if line.remark else line.code]
    words = [code] if len(code) <= _COLUMNS or re.search(r"\$\(|\$\{\w+[/%#]", code) else _WORD.findall(code)
    lines = [indent + words[0]]
    for word in words[1:]:
        if len(lines[-1].lstrip()) + len(word) + 3 <= _COLUMNS or word in ("]]", "]];", "&&", "||", "then", "return"):
            lines[-1] += f" {word}"
        else:
            lines[-1] += "" if lines[-1].endswith((" &&", " ||")) else " \\"
            lines.append(f"{indent}  {word}")
    return [indent + remark, *lines] if line.remark else lines


class _Writer:
    def __init__(self, layout: Layout, is_terse: bool) -> None:
        self.is_terse, self.definitions = is_terse, list[list[str]]()
        self.names: dict[tuple[object, ...], str] = {}
        shown = (node for node in walk(layout.left + layout.right) if isinstance(node, (Fixed, Datum, Filler)))
        self.looks_back = any(node.look.looks_back for node in shown)

    def call(self, segment: Segment | Routine) -> str:
        """Defines the function, unless that was done."""
        place, body = len(self.definitions), _Body(self)
        is_optional = isinstance(segment, Segment) and segment.is_optional
        lines = body.optional(segment.children) if is_optional else body.written(segment.children)
        key = (type(segment), segment.name, *lines)
        if key not in self.names:
            prefix = "_ptrans_draw_" if isinstance(segment, Segment) else "_ptrans_"
            name = stem = prefix + re.sub(r"\W", "_", segment.name, flags=re.ASCII)
            for number in range(2, len(self.names) + 3):
                if name in self.names.values():
                    name = f"{stem}_{number}"
            self.names[key] = name
            self.definitions.insert(place, [*comment(tuple(segment.comment.splitlines())), *_function(name, lines)])
        return " ".join((self.names[key], *segment.arguments))


class _Body:
    """The statements of one function. It starts and ends in the plain look, and a branch ends as it began."""

    def __init__(self, writer: _Writer) -> None:
        self.writer, self.lines = writer, list[Line]()
        self.look: AnyLook = PLAIN
        self.styles: dict[ChosenLook, str] = {}  # the variables that hold them
        self.command, self.format, self.arguments, self.remarks = _PUT, "", list[str](), list[str]()

    def written(self, nodes: ir.Nodes) -> list[Line]:
        """A choice at the end of a function needs no block around it, since the function can return."""
        opening = tuple(takewhile(lambda node: isinstance(node, (Do, Require)), nodes))
        choice, *tail = nodes[len(opening) :] or (None,)
        if not (isinstance(choice, When) and self.writer.is_terse and all(map(_is_constant, tail))):
            return self.branch(nodes)
        if not choice.no and not tail and len(choice.yes) > 2:
            return self.branch((*opening, Require(choice.span, choice.condition))) + self.branch(choice.yes)
        if choice.no and choice.yes and all(map(_is_constant, choice.yes)):
            (put,) = self.branch((*choice.yes, *tail))
            early = put._replace(code=f"{conditions.command(choice.condition)} && {{ {put.code}; return; }}")
            return [*self.branch(opening), early, *self.written((*choice.no, *tail))]
        return self.branch(nodes)

    def optional(self, nodes: ir.Nodes) -> list[Line]:
        lines = [Line("local before=$_ptrans_out mark= shown=")]
        for has_segments, run in groupby(nodes, lambda node: any(isinstance(n, Segment) for n in walk((node,)))):
            drawing = self.branch(tuple(run))
            if has_segments:
                drawing = [Line("mark=$_ptrans_out"), *drawing, Line('_ptrans_grew "$mark" && shown=1')]
            lines += drawing
        return [*lines, Line("[[ $shown ]] || _ptrans_out=$before")]

    def branch(self, nodes: ir.Nodes) -> list[Line]:
        self.flush()
        outer, look, styles = self.lines, self.look, dict(self.styles)
        self.lines = []
        if len(nodes) > 2 and isinstance(nodes[0], When) and (common := _common_look(nodes)):
            self.switch(common)
        for node in nodes:
            self.add(node)
        self.switch(look)
        self.flush()
        inner, self.lines, self.styles = self.lines, outer, styles
        return inner

    def add(self, node: ir.Node) -> None:
        match node:
            case Fixed():
                self.text(node)
            case Datum():
                self.switch(node.look, is_new=True)
                self.format += r"%s\4" if self.writer.looks_back else "%s"
                self.arguments.append(f'"{node.word}"')
            case Restyle():
                self.format += rf"\e[{';'.join('%s' if '$' in code else code for code in node.codes)}m"
                self.arguments += [f'"{code}"' for code in node.codes if "$" in code]
            case Filler():
                self.switch(node.look, is_new=True)
                self.format += r"\3"
            case When() if word := self.inlined(node):
                self.add(Datum(node.span, word, self.look))
            case When():
                self.choice(node)
            case Each():
                body = self.branch(node.children)
                self.lines += [Line(f"{node.header}; do"), *_indented(body), Line("done")]
            case Do():
                self.statements(*node.code.split("\n"))
                self.lines[-1] = self.lines[-1]._replace(remark=node.remark)
            case Require():
                self.statements(f"{conditions.command(node.condition)} || return")
            case Routine(puts=True):
                self.flush()
                self.command = self.writer.call(node)
            case Segment(may_be_line=True) if line := self.as_line(node):
                self.lines.append(line)
            case Segment() | Routine():
                self.switch(PLAIN)
                self.statements(self.writer.call(node))

    def as_line(self, segment: Segment) -> Line | None:
        tests = [node.condition for node in segment.children if isinstance(node, Require)]
        rest = segment.children[len(tests) :]
        if not tests or any(
            isinstance(node, (Do, Require)) or (isinstance(node, When) and not self.inlined(node)) for node in rest
        ):
            return None
        lines = self.branch(rest)
        asked = (conditions.grouped(test) if index else conditions.command(test) for index, test in enumerate(tests))
        return Line(" && ".join((*asked, lines[0].code)), segment.name) if len(lines) == 1 else None

    def text(self, node: Fixed) -> None:
        for piece in re.split("(\n)", node.text):
            if piece == "\n":
                self.switch(PLAIN)
                self.format += r"\n"
            elif piece or (self.writer.looks_back and not node.text):
                # Byte 4 keeps the look of an empty text for the next one to take over.
                self.switch(node.look, is_new=True)
                self.format += visible(piece.replace("\\", "\\\\").replace("%", "%%")) or r"\4"

    def inlined(self, node: When) -> str:
        name = isinstance(node.condition, Filled) and _VARIABLE.fullmatch(node.condition.word)
        if not name or node.no or not self.writer.is_terse or self.writer.looks_back:
            return ""
        word = ""
        for child in node.yes:
            if isinstance(child, Datum) and child.look == self.look:
                word += _VARIABLE.sub(r"${\1}", child.word)
            elif isinstance(child, Fixed) and child.look == self.look and _HARMLESS.fullmatch(child.text):
                word += child.text
            else:
                return ""
        return re.sub(r"\$\{(\w+)\}(?![\w\[:])", r"$\1", f"${{{name[1]}:+{word}}}")

    def choice(self, node: When) -> None:
        if not node.yes and not node.no:
            return
        if not node.yes:
            node = replace(node, condition=conditions.negated(node.condition), yes=node.no, no=())
        inside = list(walk((node,)))
        if not any(isinstance(each, (Fixed, Datum)) and each.look == self.look for each in inside):
            self.switch(PLAIN)
        yes, test = self.branch(node.yes), conditions.command(node.condition)
        if len(yes) == 1 and not node.no and not isinstance(node.yes[0], (When, Require)):
            name = node.condition.name if isinstance(node.condition, Succeeds) else ""
            self.lines.append(Line(f"{test} && {yes[0].code}", ": ".join(filter(None, (name, yes[0].remark)))))
            return
        branches = [(f"if {test}; then", yes)]
        while len(node.no) == 1 and isinstance(following := node.no[0], When):
            node = following
            branches.append((f"elif {conditions.command(node.condition)}; then", self.branch(node.yes)))
        if no := self.branch(node.no):
            branches.append(("else", no))
        if self.writer.is_terse and len(branches) == 2 and (line := _either(test, yes, no)):
            self.lines.append(line)
        else:
            self.lines += [*_branch_lines(branches), Line("fi")]

    def switch(self, look: AnyLook, *, is_new: bool = False) -> None:
        """A look that takes over a colour does so anew for each text."""
        if look == self.look and not (is_new and look.looks_back):
            return
        if look.looks_back:
            self.statements("_ptrans_look_back")
        codes = look.codes if isinstance(look, Look) else f"${self.chosen(look)}"
        if isinstance(self.look, Look) and not self.look.codes:
            opening = r"\e[" if codes else ""
        else:
            opening = r"\e[0;" if codes else r"\e[0"
        if "$" in codes:
            self.arguments.append(f'"{codes}"')
        if opening:
            self.format += f"{opening}{'%s' if '$' in codes else codes}m"
        if isinstance(look, Look) and look.words:
            self.remarks.append(look.words)
        self.look = look

    def chosen(self, look: ChosenLook) -> str:
        if look not in self.styles or look.looks_back:
            name = self.styles.setdefault(look, f"style{len(self.styles) + 1}" if self.styles else "style")
            # In front of the call that is being put together, which has not been written yet.
            self.lines.append(_assignment(f"local {name}", look.usual))
            self.lines += [_assignment(f"{conditions.command(test)} && {name}", other) for test, other in look.others]
        return self.styles[look]

    def statements(self, *lines: str) -> None:
        self.flush()
        self.lines += map(Line, lines)

    def flush(self) -> None:
        if self.format or self.command != _PUT:
            call = " ".join((self.command, quote(self.format), *self.arguments))
            self.lines.append(Line(call, ", ".join(dict.fromkeys(self.remarks))))
        self.command, self.format, self.arguments, self.remarks = _PUT, "", [], []


def _either(test: str, yes: list[Line], no: list[Line]) -> Line | None:
    """`_ptrans_put` never fails, so `||` can follow it."""
    if (
        len(yes) != 1
        or len(no) != 1
        or not all(each.code.startswith(f"{_PUT} ") and not each.remark for each in yes + no)
    ):
        return None
    code = f"{test} && {yes[0].code} || {no[0].code}"
    return Line(code) if len(code) <= _COLUMNS else None


def _branch_lines(branches: list[tuple[str, list[Line]]]) -> list[Line]:
    """Branches of one short command each stand in rows, as in a table."""
    bodies = [(head, body or [Line(":")]) for head, body in branches]
    rows = [body[0]._replace(code=f"{head} {body[0].code}") for head, body in bodies if len(body) == 1]
    if len(rows) == len(bodies) and all(len(row.code) + len(row.remark) <= _COLUMNS - 4 for row in rows):
        return rows
    return [line for head, body in bodies for line in (Line(head), *_indented(body))]


def _common_look(nodes: ir.Nodes) -> Look | None:
    looks = {
        node.look if isinstance(node, (Fixed, Datum)) else None for node in walk(nodes) if not isinstance(node, When)
    }
    look = looks.pop() if len(looks) == 1 else None
    return look if isinstance(look, Look) and not look.looks_back else None


def _is_constant(node: ir.Node) -> bool:
    return isinstance(node, Fixed) and bool(node.text) and isinstance(node.look, Look) and not node.look.looks_back


def _assignment(target: str, look: Look) -> Line:
    value = f'"{look.codes}"' if look.looks_back else quote_if_needed(look.codes or "0")
    return Line(f"{target}={value}", look.words)
