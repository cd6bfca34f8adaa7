"""Compiles IR nodes into bash statements that append what they show to the variable `out`."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from dialects.bash.emitting import spelling
from dialects.code.writing.quoting import Expansion, concatenate, indented, quote
from dialects.prompt import ir
from dialects.prompt.cells import text_width
from dialects.reporting import limits

CLOCK_TESTS = {ir.Test.MINUTE: "%M", ir.Test.HOUR: "%H", ir.Test.DAY: "%d", ir.Test.MONTH: "%m", ir.Test.WEEKDAY: "%w"}
_TESTS = {
    ir.Test.PRIVILEGED: "(( EUID == 0 ))",
    ir.Test.UID: "(( EUID == {} ))",
    ir.Test.GID: "(( GROUPS == {} ))",
    ir.Test.STATUS: "(( _ptrans_status == {} ))",
    ir.Test.JOBS: "_ptrans_jobs; (( jobs >= {} ))",
    ir.Test.SHELL_LEVEL: "(( SHLVL >= {} ))",
    ir.Test.SECONDS: "(( SECONDS >= {} ))",
    ir.Test.COLUMN: "_ptrans_column; (( width >= {} ))",
    ir.Test.ROOM: "_ptrans_column; (( ${{COLUMNS:-80}} - width >= {} ))",
    ir.Test.SLOTS: "_ptrans_slots; (( slots >= {} ))",
}
_VARIABLES = {ir.Fact.STATUS: "${_ptrans_status}", ir.Fact.SHELL_LEVEL: "${SHLVL-}"}
_CALLS = {ir.Fact.HISTORY: "_ptrans_history", ir.Fact.TTY: "_ptrans_tty", ir.Fact.TTY_LINE: "_ptrans_tty tty"}
_FOLDERS = {True: "folder", False: "path"}
_WITH_TILDE = r"""[[ ${HOME-} == /?* && $PWD/ == "$HOME"/* ]] && folder=\~${folder:${#HOME}}"""
_DEEPEST = 2048  # a path has no more parts
_ATTRIBUTES = list(ir.Attribute)


class Drawing:
    """`made` names the variable that holds a substitution's value. With `remembers`, styles are kept in `style`."""

    def __init__(self, made: Callable[[ir.Substitution], str], remembers: bool = False) -> None:
        self.made, self.remembers = made, remembers
        self.folders: set[bool] = set()  # the spellings of the working directory that are read: with ~, or without
        self.variables: dict[str, None] = {}
        self.depth = 0
        self.has_glitches = False

    def declare(self, *names: str) -> None:
        self.variables |= dict.fromkeys(names)

    def opening(self, named_folders: bool) -> list[str]:
        """What declares the variables that the lines so far use."""
        names = [*self.variables, *(f"{_FOLDERS[home]}=${{PWD//[[:cntrl:]]/?}}" for home in sorted(self.folders))]
        lines = [" ".join(["local", *names])] if names else []
        if True in self.folders:
            lines += [_WITH_TILDE, "_ptrans_name_folder"] if named_folders else [_WITH_TILDE]
        return lines

    def folder(self, home: bool) -> str:
        self.folders.add(home)
        return _FOLDERS[home]

    def lines(self, nodes: ir.Nodes, hidden: bool = False) -> list[str]:
        lines: list[str] = []
        pending: list[str] = []
        for step in self.steps(nodes, hidden):
            if isinstance(step, str):
                pending.append(step)
                continue
            lines += [*_appending(pending), *step]
            pending = []
        return lines + _appending(pending)

    def steps(self, nodes: ir.Nodes, hidden: bool) -> list[str | list[str]]:
        """Pieces of text to append, and statements between them."""
        steps: list[str | list[str]] = []
        for node in _with_following_text(nodes):
            if isinstance(node, ir.ZeroWidth):
                inside = self.steps(node.children, hidden=True)
                steps += inside if hidden or not inside else ["\x01", *inside, "\x02"]
            else:
                steps.append(self.step(node, hidden))
        return steps

    def value(self, substitution: ir.Substitution) -> Expansion:
        return Expansion(f"${{{self.made(substitution)}}}")

    def step(self, node: ir.Node, hidden: bool) -> str | list[str]:
        context = "hidden=1 " if hidden else ""
        match node:
            case ir.Text():
                return node.text
            case ir.Substitution():
                return self.value(node)
            case ir.Directory():
                return self.directory(node)
            case ir.Style():
                return [f"{context}_ptrans_style {_ATTRIBUTES.index(node.attribute)} {concatenate([node.code])}"]
            case ir.ComputedColour():
                return self.colour(node, context)
            case ir.Glitch():
                self.has_glitches = True
                return "\x03" * limits.check_padding(node.width) if hidden else ""
            case ir.Conditional():
                return self.conditional(node, hidden)
            case ir.Truncation():
                return self.truncation(node, hidden)
            case ir.Reread():
                self.has_glitches = True
                pieces = [part.text if isinstance(part, ir.Text) else self.value(part) for part in node.parts]
                return [f"_ptrans_expand {concatenate(pieces)}"]
        return _leaf(node)

    def directory(self, node: ir.Directory) -> str | list[str]:
        folder, count = self.folder(node.home), node.count if abs(node.count) <= _DEEPEST else 0
        if node.skipped:
            return [f'_ptrans_trailing "${folder}" {count} {quote(node.skipped.value)}']
        if count > 0:
            parts = "/*" * count
            end = f"${{{folder}##*/}}" if count == 1 else f'${{{folder}#"${{{folder}%{parts}}}"/}}'
            return [f"if [[ ${folder} == ?*{parts} ]]; then out+={end}; else out+=${folder}; fi"]
        return Expansion(f'${{{folder}%/"${{{folder}#?{"*/" * -count}}}"}}' if count else f"${{{folder}}}")

    def colour(self, node: ir.ComputedColour, context: str) -> list[str]:
        layer, steps = _ATTRIBUTES.index(node.attribute), self.steps(node.children, hidden=True)
        self.declare("colour")
        lines, name = list[str](), concatenate([step for step in steps if isinstance(step, str)])
        if not all(isinstance(step, str) for step in steps):
            start, body = self.nested(node.children, hidden=True)
            lines, name = [*body, f"colour=${{out:{start}}} out=${{out:0:{start}}}"], '"$colour"'
        sent = f'{context}_ptrans_style {layer} "${{colour#[34]9}}"' if self.remembers else "out+=$colour"
        return [*lines, f"_ptrans_colour colour {layer} {name}", sent]

    def cut(self, node: ir.Truncation) -> list[str]:
        """For a truncation that is all of `out`, and has only text in it."""
        end = "_ptrans_keep_end" if node.at_left else "_ptrans_keep_start"
        return [*self.lines(node.children), f"{end} {self.width(node)} {quote(node.marker)} {text_width(node.marker)}"]

    def width(self, node: ir.Truncation) -> str:
        if isinstance(node.width, int):
            return f"-{node.width}" if node.from_margin else str(node.width)
        name = self.made(node.width)
        sign = "-" if node.from_margin else f"${{{name}%%[^-]*}}"
        return f'"{sign}$(( 10#0${{{name}//[^0-9]}} ))"'

    def nested(self, nodes: ir.Nodes, hidden: bool) -> tuple[str, list[str]]:
        """Draws `nodes`, and names the variable that says where in `out` they start."""
        self.depth += 1
        start = f"start{self.depth}" if self.depth > 1 else "start"
        self.declare(start)
        body = [f"{start}=${{#out}}", *self.lines(nodes, hidden)]
        self.depth -= 1
        return start, body

    def truncation(self, node: ir.Truncation, hidden: bool) -> list[str]:
        start, body = self.nested(node.children, hidden)
        side = quote("<" if node.at_left else ">")
        return [*body, f'_ptrans_truncate "${start}" {self.width(node)} {side} {quote(node.marker)}']

    def conditional(self, node: ir.Conditional, hidden: bool) -> list[str]:
        test, yes, no = self.test(node), self.lines(node.yes, hidden), self.lines(node.no, hidden)
        if not yes:
            opposite = test.replace(" == ", " != ").replace(" >= ", " < ")
            test, yes, no = f"! {test}" if opposite == test else opposite, no, yes
        if len(yes) == 1 and len(no) <= 1 and len(line := f"if {test}; then {'; else '.join(yes + no)}; fi") < 110:
            return [line]
        return [f"if {test}; then", *indented(yes), *(["else", *indented(no)] if no else []), "fi"] if yes else []

    def test(self, node: ir.Conditional) -> str:
        if node.test is ir.Test.SLOT_FILLED:
            return f"[[ ${{psvar[{max(node.number - 1, 0)}]-}} ]]"
        if node.test in (ir.Test.DEPTH, ir.Test.HOME_DEPTH):
            if not 0 < node.number <= _DEEPEST:
                return "false" if node.number else "true"
            pattern = f"== ?*{'/*' * (node.number - 1)}" if node.number > 1 else "!= /"
            return f"[[ ${self.folder(node.test is ir.Test.HOME_DEPTH)} {pattern} ]]"
        if node.test in CLOCK_TESTS:
            self.declare("clock")
            return (
                f"_ptrans_clock {CLOCK_TESTS[node.test]}; (( clock == {node.number + (node.test is ir.Test.MONTH)} ))"
            )
        test = _TESTS[node.test].format(node.number)
        self.declare(*(name for name in ("jobs", "width", "slots") if f" {name} " in test))
        if "width" in test:
            self.declare("marks")
        return test


def _leaf(node: ir.Node) -> str | list[str]:
    """The step for a value that needs no variable of the function that draws."""
    match node:
        case ir.Value() if node.fact in _VARIABLES:
            return Expansion(_VARIABLES[node.fact])
        case ir.Value() if node.fact in _CALLS:
            return [_CALLS[node.fact]]
        case ir.Value(fact=ir.Fact.SLOT):
            return [f"_ptrans_slot {node.number}"]
        case ir.Host(count=0 | 1):
            return Expansion("${HOSTNAME%%.*}" if node.count else "${HOSTNAME}")
        case ir.Host():
            return [f"_ptrans_host {node.count}"]
        case ir.Clock() if not spelling.escape(node):
            return [f"_ptrans_date {quote(node.format)}"]
        case ir.Fraction():
            return [f"_ptrans_fraction {node.digits}"]
    return [f"_ptrans_native {quote(spelling.escape(node) or '')}"]


def _with_following_text(nodes: ir.Nodes) -> list[ir.Node]:
    """Reads a substitution together with the text after it, since an escape that it leaves open goes on there."""
    joined: list[ir.Node] = []
    for node in nodes:
        last = joined[-1] if joined else None
        if isinstance(last, ir.Reread) and isinstance(node, ir.Text) and not {"%", "!"} & set(node.text):
            joined[-1] = replace(last, parts=(*last.parts, node))
        else:
            joined.append(node)
    return joined


def _appending(pieces: list[str]) -> list[str]:
    return [f"out+={concatenate(pieces)}"] if any(pieces) else []
