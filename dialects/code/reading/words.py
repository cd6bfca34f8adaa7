"""Reads one word of shell code: its quotes and expansions.

shfmt finds the words; their insides are read here because a prompt holds expansions without being a
script, and because shfmt reads every subscript as arithmetic and knows few of zsh's expansion forms.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cache

from dialects.code import nodes as code
from dialects.code.evaluating.backslashes import unescape
from dialects.code.reading.brackets import COMMAND_IN_BRACES, Unclosed, end_of, end_of_commands
from dialects.reporting import limits
from dialects.reporting.diagnostics import Span
from dialects.reporting.limits import HOLE, HOLE_END

NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")
_BRACED_NAME = re.compile(rf"{NAME.pattern}|[0-9]+|[-?$!#@*]")
_SHORT = {
    "bash": re.compile(rf"()({NAME.pattern}|[-0-9?$!#@*])"),
    "zsh": re.compile(rf"([=~^]*[#+]?(?=[A-Za-z_])|#(?=[0-9@*])|)({_BRACED_NAME.pattern})"),
}
_PREFIX = {"bash": re.compile(r"[#!](?=[\w@*?#])|"), "zsh": re.compile(r'[=~^]*(?:[#+](?=[\w@*?$"{]|:-))?')}
_OPERATOR = {
    "bash": re.compile(r":?[-+=?]|##?|%%?|/[/#%]?|\^\^?|,,?|@.|[*@](?=\})|:"),
    "zsh": re.compile(r"::=|:?[-+=?]|:[#|*^]|##?|%%?|//?(?:#%|[#%])?|:/|:"),
}
_OPENERS = {"bash": ("<(", ">("), "zsh": ("<(", ">(", "=(")}
_MODIFIER = re.compile(r":(g?s(?=[^\w\s])|[ht](?:[0-9]+(?=[:}]))?|[aAPcelqQru])")
_HOLE = re.compile(f"{HOLE}(\\w+){HOLE_END}")
_FLAG_ARGUMENTS = {"l": 3, "r": 3, "s": 1, "j": 1, "g": 1, "Z": 1, "I": 1, "_": 1}
_PAIRS = {"(": ")", "[": "]", "{": "}", "<": ">"}


class _Malformed(Exception):
    pass


class WordReader:
    """Reads `text` from `at` on. Statements in it are placed at `span`."""

    def __init__(self, text: str, dialect: str, span: Span, depth: int = 0) -> None:
        self.text, self.dialect, self.span, self.depth = text, dialect, span, depth
        self.at = 0
        self.places: dict[int, tuple[int, int]] = {}  # where each expansion stands, by its id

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
            if self.dialect == "zsh" and "}" in stop and not pattern:
                braces += {"{": 1, "}": -1}.get(char, 0)
            if char == "\\":
                escaped, self.at = self.text[self.at + 1 : self.at + 2] or "\\", self.at + 2
                parts += [code.Literal(escaped)] * (escaped != "\n")
            elif char == "'" or self.text.startswith("$'", self.at):
                parts += self.single_quoted()
            elif char == '"' or self.text.startswith('$"', self.at):
                self.at += char == "$"
                parts.append(self.double_quoted())
            elif not stop and self.text.startswith(_OPENERS[self.dialect]) and self.at == 0:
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
                parts += [code.Literal(following)] * (following != "\n")
                self.at += 2
            elif char == '"' and "}" in stop:
                parts.append(self.double_quoted())
            else:
                parts.append(self.expansion(quoted=True) or self.plain(True, stop))
        return _joined(parts)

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
            return code.Arithmetic(self.apart(text[at + 3 : end - 1]).arithmetic())
        if text.startswith("$(", at):
            return self.output("$(")
        if text.startswith("$[", at):
            self.at += 1
            return code.Arithmetic(self.apart(self.bracketed()).arithmetic())
        if self.dialect == "bash" and text.startswith(COMMAND_IN_BRACES, at):
            return self.in_this_shell()
        if text.startswith("${", at):
            try:
                return self.braced(quoted)
            except _Malformed:
                self.at = end_of("${", text, at + 2)
                return code.Unreadable("the shell cannot read this expansion", text[at : self.at])
        return self.short()

    def short(self) -> code.Parameter | None:
        found = _SHORT[self.dialect].match(self.text, self.at + 1)
        if not found:
            return None
        self.at = found.end()
        if self.dialect != "zsh":
            return code.Parameter(found[2])
        subscripts = self.subscripts(limit=1) if found[2] not in "?$!#-" else ()
        return code.Parameter(found[2], prefix=found[1], subscripts=subscripts, modifiers=self.modifiers())

    def braced(self, quoted: bool) -> code.Parameter:
        self.depth += 1
        limits.check_nesting(self.depth)
        self.at += 2
        flags = self.flags() if self.dialect == "zsh" and self.peek() == "(" else ()
        prefix = self.take(_PREFIX[self.dialect])
        inner = None
        if self.dialect == "zsh" and self.peek() == '"':
            inner = self.double_quoted()
        elif self.dialect == "zsh" and self.text.startswith(("${", "$("), self.at):
            inner = self.expansion(quoted)
        name = "" if inner else self.take(_BRACED_NAME)
        subscripts = self.subscripts(limit=3)
        modifiers = self.modifiers() if self.dialect == "zsh" else ()
        operator = "" if modifiers else self.take(_OPERATOR[self.dialect])
        operands = self.operands(operator, quoted)
        if not self.peek():
            raise Unclosed("${")
        if self.peek() != "}" or not (name or self.dialect == "zsh"):
            raise _Malformed
        self.at += 1
        self.depth -= 1
        return code.Parameter(name, inner, prefix, flags, subscripts, operator, operands, modifiers)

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
        return first, self.quoted("}") if operator == ":" or (quoted and self.dialect == "zsh") else self.word("}")

    def flags(self) -> tuple[code.Flag, ...]:
        flags: list[code.Flag] = []
        self.at += 1
        while (letter := self.peek()) != ")":
            if letter in ("", "}"):
                raise _Malformed
            self.at += 1
            opener, arguments = self.peek(), list[code.Word]()
            while self.peek() == opener and len(arguments) < _FLAG_ARGUMENTS.get(letter, 0):
                end = self.text.find(_PAIRS.get(opener, opener), self.at + 1)
                if end < 0:
                    raise _Malformed
                text, self.at = self.text[self.at + 1 : end], end + 1
                printed = any(flag.letter == "p" for flag in flags)
                if (letter in "lr" and not arguments) or (printed and text.startswith("$")) or HOLE in text:
                    arguments.append(self.apart(text).quoted())
                else:
                    arguments.append((code.Literal(unescape(text) if printed else text),))
            flags.append(code.Flag(letter, tuple(arguments)))
        self.at += 1
        return tuple(flags)

    def modifiers(self) -> tuple[code.Flag, ...]:
        modifiers = []
        while found := _MODIFIER.match(self.text, self.at):
            self.at = found.end()
            if not found[1].endswith("s"):
                count = ((code.Literal(found[1][1:]),),) if found[1][1:] else ()
                modifiers.append(code.Flag(found[1][0], count))
                continue
            divider, arguments = self.peek(), []
            self.at += 1
            for stop in (divider, divider + "}"):
                arguments.append(self.quoted(stop))
                self.at += self.peek() == divider
            modifiers.append(code.Flag(found[1], tuple(arguments)))
        return tuple(modifiers)

    def subscripts(self, limit: int) -> tuple[code.Subscript, ...]:
        found: list[code.Subscript] = []
        while self.peek() == "[" and len(found) < limit:
            found.append(self.apart(self.bracketed()).subscript())
        return tuple(found)

    def subscript(self) -> code.Subscript:
        flags = self.take(re.compile(r"\((?:[rRiIkKwefp]|[snb](\W).*?\1)+\)"))[1:-1] if self.dialect == "zsh" else ""
        start = self.word("," if self.dialect == "zsh" and not flags else "\0")
        if not self.peek():
            return code.Subscript(start, flags=flags)
        self.at += 1
        return code.Subscript(start, self.word("\0"))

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
        text = found[1] if found[2] is None else unescape(found[2], keep_unknown=self.dialect == "bash")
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

    def in_this_shell(self) -> code.Output:
        """`${ commands; }` gives what they print, and `${| commands; }` what they leave in REPLY."""
        start, gives_reply = self.at + 3, self.text.startswith("${|", self.at)
        self.at = end_of_commands(self.text, start, self.depth + 1)
        source = self.text[start : self.at - 1]
        if gives_reply:
            # Unlike an assignment, a loop leaves $? as it is.
            source = f'for REPLY in ""; do {{ {source}}}; done >&2; printf %s "$REPLY"'
        return code.Output(self.script(source), keeps_effects=True)

    def script(self, source: str) -> code.Script:
        from dialects.code.reading.scripts import read_script  # scripts are made of words, and words hold scripts

        return code.Script(lambda: read_script(source, self.dialect, self.span), source)

    def plain(self, quoted: bool, stop: str) -> code.Literal:
        return code.Literal(self.take(_plain_text(stop)), quoted)

    def apart(self, text: str) -> WordReader:
        limits.check_nesting(self.depth + 1)
        return WordReader(text, self.dialect, self.span, self.depth + 1)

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


def read_word(text: str, dialect: str, span: Span) -> code.Word:
    try:
        return WordReader(text, dialect, span).word()
    except Unclosed as error:
        return (code.Unreadable(f"{error} is not closed", text),)


def filled(text: str, value: Callable[[str], str]) -> str:
    """`text` with `value(name)` for each hole."""
    return _HOLE.sub(lambda found: value(found[1]), text)
