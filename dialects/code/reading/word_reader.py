"""Reads one word of shell code: its quotes and expansions.

shfmt finds the words; their insides are read here because a prompt holds expansions without being a
script, and because shfmt reads every subscript as arithmetic and knows few of the dialects' own forms.
"""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import replace
from functools import cache

from dialects.code import nodes as code
from dialects.code.arithmetic.parser import Notation, parse
from dialects.code.evaluating.backslashes import unescape
from dialects.code.reading.brackets import Unclosed, end_of
from dialects.reporting import limits
from dialects.reporting.diagnostics import Span
from dialects.reporting.limits import HOLE, HOLE_END

NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")
BRACED_NAME = re.compile(rf"{NAME.pattern}|[0-9]+|[-?$!#@*]")
_HOLE = re.compile(f"{HOLE}(\\w+){HOLE_END}")
NUL = re.compile(r"(?<!\\)((?:\\\\)*)\\(?:0{1,3}(?![0-7])|x00)")  # in $'…'
ReadScript = Callable[[str, Span], code.Block]


class Malformed(Exception):
    """The shell cannot read this `${…}`."""


class WordReader(ABC):
    """Reads `text` from `at` on. Statements in it are placed at `span`."""

    operators: re.Pattern[str]  # those of `${name…}`
    notation: Notation
    process_openers: tuple[str, ...] = ("<(", ">(")
    pairs_braces = False  # whether a { in an operand takes a } of its own
    may_lack_name = False  # as in ${:-text}
    # Whether double quotes around ${name/a/b} hold for b, and keep a $'…' in a default as text.
    quotes_replacement = False
    translates_strings = True  # whether $"…" is a string, which a catalogue may translate
    keeps_unknown_backslashes = True  # in $'…'
    ends_at_nul = True  # a $'…' does

    def __init__(self, text: str, span: Span, read_script: ReadScript, depth: int = 0) -> None:
        self.text, self.span, self.read_script, self.depth = text, span, read_script, depth
        self.at = 0
        self.places: dict[int, tuple[int, int]] = {}  # where each expansion stands, by its id

    def whole(self) -> code.Word:
        try:
            return self.word()
        except Unclosed as error:
            return (code.Unreadable(f"{error} is not closed", self.text),)

    def word(self, stop: str = "", pattern: bool = False) -> code.Word:
        """Unquoted text, up to a character of `stop`."""
        parts: list[code.Part] = []
        if self.text.startswith("~", self.at) and self.text[self.at + 1 : self.at + 2] in ("", "/", *stop):
            parts += code.reference("HOME")
            self.at += 1
        braces = 0
        while char := self.peek():
            if char in stop and not braces:
                break
            if self.pairs_braces and "}" in stop and not pattern:
                braces += {"{": 1, "}": -1}.get(char, 0)
            if char == "\\":
                escaped, self.at = self.text[self.at + 1 : self.at + 2] or "\\", self.at + 2
                parts += [] if escaped == "\n" else [code.Literal(escaped)]
            elif char == "'" or self.text.startswith("$'", self.at):
                parts += self.single_quoted()
            elif char == '"' or (self.translates_strings and self.text.startswith('$"', self.at)):
                self.at += char == "$"
                parts.append(self.double_quoted())
            elif not stop and self.text.startswith(self.process_openers) and self.at == 0:
                parts.append(self.output(char + "("))
            else:
                parts.append(self.expansion(quoted=False) or self.plain(False, stop))
        return _joined(parts)

    def quoted(self, stop: str = "", escapable: str = '"') -> code.Word:
        """Text as between double quotes, up to a character of `stop`."""
        parts: list[code.Part] = []
        while (char := self.peek()) and char not in stop:
            following = self.text[self.at + 1 : self.at + 2]
            if char == "\\" and following and following in f"$`\\\n{stop}{escapable}":
                parts += [] if following == "\n" else [code.Literal(following)]
                self.at += 2
            elif "}" in stop and not self.quotes_replacement and self.text.startswith("$'", self.at):
                parts += self.single_quoted()
            elif char == '"' and "}" in stop:
                parts.append(self.double_quoted())
            else:
                parts.append(self.expansion(quoted=True) or self.plain(True, stop))
        return _joined(parts)

    def term(self) -> code.Term:
        return parse(self.arithmetic(), self.notation)

    def arithmetic(self) -> code.Word:
        return self.apart(self.text.replace('"', "") if "$(" not in self.text else self.text).quoted()

    def expansion(self, quoted: bool) -> code.Part | None:
        """The expansion that starts here, if one does. Raises `Unclosed`."""
        start, part = self.at, self._expansion(quoted)
        if part:
            self.places[id(part)] = (start, self.at)
        return part

    def _expansion(self, quoted: bool) -> code.Part | None:
        text, at = self.text, self.at
        if hole := _HOLE.match(text, at):
            self.at = hole.end()
            return code.Parameter(hole[1])
        if text.startswith("`", at):
            self.at = end_of("`", text, at + 1)
            escaped = r'\\([$`\\"])' if quoted else r"\\([$`\\])"
            return code.Output(self.script(re.sub(escaped, r"\1", text[at + 1 : self.at - 1])))
        if not text.startswith("$", at):
            return None
        if text.startswith("$((", at) and text.startswith(")", end := end_of("(", text, at + 3, self.depth)):
            self.at = end + 1
            return code.Arithmetic(self.apart(text[at + 3 : end - 1]).term())
        if text.startswith("$(", at):
            return self.output("$(")
        if text.startswith("$[", at):
            self.at += 1
            return code.Arithmetic(self.apart(self.bracketed()).term())
        if text.startswith("${", at):
            try:
                return self.braced(quoted)
            except Malformed:
                self.at = end_of("${", text, at + 2)
                return code.Unreadable("the shell cannot read this expansion", text[at : self.at])
        return self.short()

    @abstractmethod
    def short(self) -> code.Parameter | None:
        """`$name`, with what the dialect lets follow it."""

    @abstractmethod
    def subject(self, quoted: bool) -> code.Parameter:
        """What stands inside `${…}` in front of the operator. Raises `Malformed`."""

    def braced(self, quoted: bool) -> code.Parameter:
        self.depth += 1
        limits.check_nesting(self.depth)
        self.at += 2
        subject = self.subject(quoted)
        operator = "" if subject.modifiers else self.take(self.operators)
        operands = self.operands(operator, quoted)
        if not self.peek():
            raise Unclosed("${")
        if self.peek() != "}" or not (subject.name or self.may_lack_name):
            raise Malformed
        self.at += 1
        self.depth -= 1
        return replace(subject, operator=operator, operands=operands)

    def operands(self, operator: str, quoted: bool) -> tuple[code.Word, ...]:
        if not operator or operator[0] in "@*":
            return ()
        if operator[-1] in "-+=?":
            return (self.quoted("}") if quoted else self.word("}"),)
        if operator != ":" and "/" not in operator:
            return (self.word("}", pattern=True),)
        divider = operator[-1] if operator == ":" else "/"
        first = self.quoted(":}") if operator == ":" else self.word("/}", pattern=True)
        if self.peek() != divider:
            return (first,)
        self.at += 1
        return first, self.quoted("}") if operator == ":" or (quoted and self.quotes_replacement) else self.word("}")

    def subscripts(self, limit: int) -> tuple[code.Subscript, ...]:
        found: list[code.Subscript] = []
        while self.peek() == "[" and len(found) < limit:
            found.append(self.apart(self.bracketed()).subscript())
        return tuple(found)

    def subscript(self) -> code.Subscript:
        return code.Subscript(self.word("\0"))

    def bracketed(self) -> str:
        depth, start = 0, self.at
        for bracket in re.compile(r"\\.|[][]", re.S).finditer(self.text, start):
            depth += {"[": 1, "]": -1}.get(bracket[0], 0)
            if not depth:
                self.at = bracket.end()
                return self.text[start + 1 : self.at - 1]
        raise Unclosed("[")

    def single_quoted(self) -> list[code.Part]:
        found = re.compile(r"'([^']*)'|\$'((?:\\.|[^'\\])*)'", re.S).match(self.text, self.at)
        if not found:
            raise Unclosed("'")
        self.at = found.end()
        text = found[1]
        if (escaped := found[2]) is not None:
            end = nul.end(1) if self.ends_at_nul and (nul := NUL.search(escaped)) else None
            text = unescape(escaped[:end], keep_unknown=self.keeps_unknown_backslashes)
        pieces = _HOLE.split(text)
        return [code.reference(piece)[0] if index % 2 else code.Literal(piece) for index, piece in enumerate(pieces)]

    def double_quoted(self) -> code.Part:
        self.at += 1
        parts = self.quoted('"')
        if not self.peek():
            raise Unclosed('"')
        self.at += 1
        return code.Quoted(parts)

    def output(self, opener: str) -> code.Output:
        start = self.at + 2
        self.at = end_of("(", self.text, start, self.depth + 1)
        return code.Output(self.script(self.text[start : self.at - 1]), opener)

    def script(self, source: str) -> code.Script:
        return code.Script(lambda: self.read_script(source, self.span), source)

    def plain(self, quoted: bool, stop: str) -> code.Literal:
        return code.Literal(self.take(_plain_text(stop)), quoted)

    def apart(self, text: str) -> WordReader:
        limits.check_nesting(self.depth + 1)
        return type(self)(text, self.span, self.read_script, self.depth + 1)

    def peek(self) -> str:
        return self.text[self.at : self.at + 1]

    def take(self, pattern: re.Pattern[str]) -> str:
        found = pattern.match(self.text, self.at)
        self.at = found.end() if found else self.at
        return found[0] if found else ""


@cache
def _plain_text(stop: str) -> re.Pattern[str]:
    return re.compile(rf"""[^\\$`'"<>=(){{}}\[\],:/{HOLE}{re.escape(stop)}]+|.""", re.S)


def _joined(parts: list[code.Part]) -> code.Word:
    runs: list[list[code.Part]] = []
    for part in parts:
        last = runs[-1][0] if runs else None
        if isinstance(part, code.Literal) and isinstance(last, code.Literal) and last.quoted == part.quoted:
            runs[-1].append(part)
        else:
            runs.append([part])
    return tuple(
        code.Literal(code.sketch(tuple(run)), run[0].quoted) if isinstance(run[0], code.Literal) else run[0]
        for run in runs
    )


def hole(name: str) -> str:
    """Text that reads as a reference to the variable `name`, whatever quotes stand around it."""
    return f"{HOLE}{name}{HOLE_END}"


def filled(text: str, value: Callable[[str], str]) -> str:
    """`text` with `value(name)` for each hole."""
    return _HOLE.sub(lambda found: value(found[1]), text)
