"""Reads a tcsh prompt into the IR."""

from __future__ import annotations

import re
from collections.abc import Mapping

from dialects.emitting.config import Known
from dialects.prompt import ir
from dialects.prompt.grammars import read
from dialects.reporting import limits
from dialects.reporting.diagnostics import Level, Report, Source, Span
from dialects.tcsh.prompt import grammar
from dialects.tcsh.prompt.line_editor import Attribute, End, Mark, drawn

SETTINGS = ("promptchars", "ellipsis", "ampm", "padhour", "noding")
_VARIABLES = {"status": ir.Fact.STATUS, "user": ir.Fact.USER, "euser": ir.Fact.USER, "tty": ir.Fact.TTY}
_VARIABLES |= dict.fromkeys(("shlvl", "SHLVL"), ir.Fact.SHELL_LEVEL)


def parse(source: Source, settings: ir.Settings, role: ir.Role, known: Known | None) -> ir.Prompt:
    limits.check_prompt(source.text)
    builder = _Builder(source, settings, role, known or {})
    return builder.prompt(is_whole=True)


def substitutions(source: Source) -> list[ir.Substitution]:
    nodes = fragment(source, ir.Settings(), is_result=False).nodes
    return [node for node in ir.walk(nodes) if isinstance(node, ir.Substitution) and not node.is_pasted]


def fragment(source: Source, settings: ir.Settings, is_result: bool) -> ir.Prompt:
    builder = _Builder(source, settings, ir.Role.MAIN, {})
    return builder.variable_value() if is_result else builder.prompt(is_whole=False)


def together(prompts: Mapping[ir.Role, ir.Prompt], report: Report) -> Mapping[ir.Role, ir.Prompt]:
    for prompt in prompts.values():
        _note_assumptions(prompt, report)
    main, right = prompts.get(ir.Role.MAIN), prompts.get(ir.Role.RIGHT)
    if not (
        main and right and any(isinstance(node, ir.Text) and "\n" in node.text for node in ir.reachable(main.nodes))
    ):
        return prompts
    is_built = any(isinstance(node, ir.Substitution) and _texts_in(node) for node in right.nodes)
    is_hidden = _always_breaks(main.nodes, frozenset()) and not is_built
    message = "tcsh shows no rprompt beside a prompt of several lines"
    report.add("right-prompt", Level.NOTE if is_hidden else Level.APPROXIMATED, message, right.span)
    return {role: prompt for role, prompt in prompts.items() if not (is_hidden and prompt is right)}


def _note_assumptions(prompt: ir.Prompt, report: Report) -> None:
    settings, nodes = dict(prompt.settings.variables), list(ir.reachable(prompt.nodes))
    clocks = [node for node in nodes if isinstance(node, ir.Clock) and "%M" in node.format]
    if clocks and "noding" not in settings:
        message = "without noding, tcsh shows DING! once on the hour; the translation shows the time"
        report.add("no-counterpart", Level.NOTE, message, clocks[0].span)
    signs = [node for node in nodes if isinstance(node, ir.Conditional) and node.test is ir.Test.UID]
    if signs and "promptchars" not in settings:
        message = "%# is taken to show >, as tcsh does on Linux; on macOS and under the name csh it shows %"
        report.add("depends-on-system", Level.NOTE, f"{message}, for which set promptchars = '%#'", signs[0].span)


def _texts_in(node: ir.Substitution) -> list[ir.Nodes]:
    return node.holder.whole if node.holder and node.holder.content is ir.Content.PROMPT_TEXT else []


def _always_breaks(nodes: ir.Nodes, seen: frozenset[ir.Holder]) -> bool:
    """A text that holds its own earlier value has that value's lines."""
    return bool(ir.last_break(nodes)) or any(
        node.holder in seen or all(_always_breaks(text, seen | {node.holder}) for text in _texts_in(node))
        for node in nodes
        if isinstance(node, ir.Substitution) and node.holder and _texts_in(node)
    )


class _Builder:
    def __init__(self, source: Source, settings: ir.Settings, role: ir.Role, known: Known) -> None:
        self.source, self.settings, self.role, self.known = source, settings, role, known
        self.report, self.variables = Report(), dict(settings.variables)

    def prompt(self, is_whole: bool) -> ir.Prompt:
        nodes = drawn(read(grammar.prompt(), self.source.text, self), is_whole, self.report)
        return ir.Prompt("tcsh", self.source, self.settings, nodes, self.report.diagnostics)

    def variable_value(self) -> ir.Prompt:
        """What `%$name` shows is not read for escapes."""
        nodes: list[ir.Node] = []
        for found in re.finditer(f"{limits.HOLE}(\\w+){limits.HOLE_END}|[^{limits.HOLE}]+", self.source.text):
            nodes += self.pasted(*found.span(), "", found[1], "") if found[1] else self.text(*found.span(), found[0])
        return ir.Prompt("tcsh", self.source, self.settings, tuple(nodes), ())

    def span(self, start: int, end: int) -> Span:
        return Span(self.source, start, end)

    def text(self, start: int, end: int, text: str) -> list[ir.Node]:
        return [ir.Text(self.span(start, end), text)]

    lone_sign = text  # a % or \ that starts no escape

    def directory(self, start: int, end: int, _: str, letter: str) -> list[ir.Node]:
        return [ir.Directory(self.span(start, end), home=letter == "~")]

    def trailing_components(self, start: int, end: int, _: str, letter: str, zero: str, digit: str) -> list[ir.Node]:
        marked = ir.Skipped.DOTS if "ellipsis" in self.variables else ir.Skipped.COUNTED
        skipped = marked if zero else None if letter == "C" else ir.Skipped.UNMARKED
        return [ir.Directory(self.span(start, end), letter != "C", int(digit or 1), skipped=skipped)]

    def value(self, start: int, end: int, _: str, letter: str) -> list[ir.Node]:
        return [ir.Value(self.span(start, end), grammar.FACTS[letter])]

    def history_number(self, start: int, end: int, _: str) -> list[ir.Node]:
        return [ir.Value(self.span(start, end), ir.Fact.HISTORY)]

    def host(self, start: int, end: int, _: str, letter: str) -> list[ir.Node]:
        return [ir.Host(self.span(start, end), int(letter == "m"))]

    def attribute(self, start: int, end: int, _: str, letter: str) -> list[ir.Node]:
        return [Attribute(self.span(start, end), grammar.ATTRIBUTES[letter.upper()], letter.isupper())]

    def time(self, start: int, end: int, _: str, letter: str) -> list[ir.Node]:
        is_twelve = letter not in "TP" or "ampm" in self.variables
        padding = "" if "padhour" in self.variables else "-"
        minutes = "%M:%S" if letter in "pP" else "%M"
        format = f"%{padding}I:{minutes}%P" if is_twelve else f"%{padding}H:{minutes}"
        return [ir.Clock(self.span(start, end), format)]

    def date(self, start: int, end: int, _: str, letter: str) -> list[ir.Node]:
        return [ir.Clock(self.span(start, end), grammar.DATES[letter])]

    def percent_sign(self, start: int, end: int, _: str) -> list[ir.Node]:
        return self.text(start, end, "%")

    def clearing(self, start: int, end: int, _: str) -> list[ir.Node]:
        """It clears what is below the prompt before that is drawn, and there is nothing."""
        return []

    def variable(self, start: int, end: int, _: str, written: str) -> list[ir.Node]:
        name, span = written.strip("{}"), self.span(start, end)
        if name in _VARIABLES:
            return [ir.Value(span, _VARIABLES[name])]
        if name in ("cwd", "HOST"):
            return [ir.Directory(span, home=False) if name == "cwd" else ir.Host(span, 0)]
        if not name.isidentifier():
            return []
        if isinstance(value := self.known.get(name), str):
            return self.text(start, end, re.sub("[\r\n]", "", value))
        from dialects.tcsh.code.variables import value_of  # a prompt of escapes alone starts faster without it

        return [ir.Substitution(span, (value_of(name, isinstance(value, list)),))]

    def prompt_character(self, start: int, end: int, _: str) -> list[ir.Node]:
        span, signs = self.span(start, end), self.variables.get("promptchars") or ">#"
        root, user = ir.Text(span, signs[1:2]), ir.Text(span, signs[0])
        return [user if user == root else ir.Conditional(span, ir.Test.UID, 0, (root,), (user,))]

    def literal_mark(self, start: int, end: int, _: str, brace: str) -> list[ir.Node]:
        return [Mark(self.span(start, end), opens=brace == "{")]

    def parser_status(self, start: int, end: int, _: str) -> list[ir.Node]:
        facts = {ir.Role.CONTINUATION: ir.Fact.OPEN_CONSTRUCTS, ir.Role.CORRECTION: ir.Fact.CORRECTION}
        return [ir.Value(self.span(start, end), facts[self.role])] if self.role in facts else []

    def coded(self, start: int, end: int, code: int) -> list[ir.Node]:
        if not code:
            return [End(self.span(start, end))]
        return self.text(start, end, grammar.character(code))

    def octal(self, start: int, end: int, _: str, digits: str) -> list[ir.Node]:
        return self.coded(start, end, int(digits, 8))

    def hexadecimal(self, start: int, end: int, _: str, code: str) -> list[ir.Node]:
        return self.coded(start, end, int(code[1:].strip("{}"), 16))

    def control_character(self, start: int, end: int, _: str, letter: str) -> list[ir.Node]:
        return self.coded(start, end, 127 if letter == "?" else ord(letter) & 0o237)

    def character(self, start: int, end: int, _: str, letter: str) -> list[ir.Node]:
        return self.text(start, end, grammar.CHARACTERS.get(letter, letter))

    def pasted(self, start: int, end: int, _: str, name: str, __: str) -> list[ir.Node]:
        from dialects.code.nodes import Parameter

        return [ir.Substitution(self.span(start, end), (Parameter(name),), is_pasted=True)]

    def unknown_escape(self, start: int, end: int, _: str, letter: str) -> list[ir.Node]:
        if not letter.isspace():
            self.report.warn(
                "unknown-escape", "tcsh knows no such escape, and shows it as it is", self.span(start, end)
            )
        return self.text(start, end, f"%{letter}")
