"""Splits zsh code into words and operators as zsh does, and hides from shfmt what is inside the words."""

from __future__ import annotations

import re

from dialects.code.reading.brackets import Unclosed, end_of
from dialects.code.reading.edited import Edit
from dialects.reporting.diagnostics import NOWHERE
from dialects.zsh.code.word_reader import Words

_BLANKS = re.compile(r"(?:[ \t\r]+|\\\n)*(?:#.*)?")
_OPERATOR = re.compile(r";[;&|]?|&&|&[|!]|&(?!>)|\|[|&]?|\(\)|\)|\n")
_REDIRECTION = re.compile(r"(?:\d|\{\w+\})?(<<<|<<-?|<[>&]|<(?!\(|\d*-\d*>)|&>>?[|!]?|>>?&?[|!]?(?<!>(?=\()))")
_ORDINARY = re.compile(
    r"""(?:[^\s;&|<>(){}'"`$\\]+|\\.|\$'(?:\\.|[^'\\])*'|'[^']*'|\$\{[^{}'"`\\]*\}|\$(?![({[]))*""", re.S
)
_NUMBERS = re.compile(r"<\d*-\d*>")
_PLAIN = re.compile(r"[\w./:@%+,-]*", re.ASCII)
_IN_KEY = r"(?:\\.|[^][\\\n])"
_ASSIGNMENT = re.compile(rf"([A-Za-z_]\w*)(?:\[((?:{_IN_KEY}|\[(?:{_IN_KEY}|\[{_IN_KEY}*\])*\])+)\])?\+?=", re.ASCII)
_KEY = re.compile(r"()\[([^]\n]+)\]=")
_QUOTED = re.compile(r"""\\.|\$'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|'((?:[^']|'')*)'""", re.S)


class Stuck(Exception):
    """This is not zsh's syntax."""


class Tokens:
    """`at` is where the next token starts, and `end` where the last one ended."""

    def __init__(self, text: str) -> None:
        self.text, self.at, self.end = text, 0, 0
        self.edits: list[Edit] = []
        self.doubles_quotes = False  # RC_QUOTES
        self._documents: list[tuple[str, bool]] = []
        self.advance(0)

    def advance(self, end: int) -> None:
        blanks = _BLANKS.match(self.text, end)
        self.end, self.at = end, blanks.end() if blanks else end

    def insert(self, text: str, at: int | None = None, skeleton: str = "") -> None:
        at = self.end if at is None else at
        self.edits.append(Edit(at, at, text, skeleton or text))

    def take(self, token: str, replacement: str | None = None) -> None:
        if not self.text.startswith(token, self.at):
            raise Stuck
        if replacement is not None:
            self.edits.append(Edit(self.at, self.at + len(token), replacement, replacement))
        self.advance(self._behind_documents(self.at + 1) if token == "\n" else self.at + len(token))

    def operator(self) -> str:
        found = _OPERATOR.match(self.text, self.at)
        return found[0] if found else ""

    def peek(self) -> str:
        """The next operator or word, where a command may start."""
        if self.text.startswith(("{", "("), self.at):
            return self.operator() or self.text[self.at]
        return self.operator() or self.next_word()

    def next_word(self) -> str:
        return self.text[self.at : self.word_end(self.at)]

    def word_end(self, start: int, splits_brace: bool = True) -> int:
        text, at, parentheses, braces, lone_brace = self.text, start, 0, 0, -1
        at = self._behind_expansion(at) if text.startswith("=(", at) else at
        while True:
            ordinary = _ORDINARY.match(text, at)
            at = ordinary.end() if ordinary else at
            char, pair = text[at : at + 1], text[at : at + 2]
            if char in ('"', "`", "$") or pair in ("<(", ">("):
                at = self._behind_expansion(at)
            elif numbers := _NUMBERS.match(text, at):
                at = numbers.end()
            elif char == "'":
                raise Stuck
            elif char in ("", "\n") or (not parentheses and (char in " \t\r;&|<>)" or pair == "()")):
                break
            else:
                lone_brace = at if char == "}" and not braces else lone_brace
                braces = max(braces + (char == "{") - (char == "}"), 0)
                parentheses += (char == "(") - (char == ")")
                at += 1
        while text.endswith("\\\n", start, at):
            at -= 2
        # In {command} the last brace is a word of its own, but not behind an assignment.
        return at - (splits_brace and start < lone_brace == at - 1)

    def _behind_expansion(self, at: int) -> int:
        text = self.text
        try:
            if text[at] in '"`':
                return end_of(text[at], text, at + 1)
            if text[at + 1] == "(":
                return end_of("(", text, at + 2)
            reader = Words(text, NOWHERE, lambda *_: ())
            reader.at = at
            return reader.at if reader.expansion(quoted=False) else at + 1
        except Unclosed:
            raise Stuck from None

    def word(self, end: int | None = None) -> str:
        start, end = self.at, self.word_end(self.at) if end is None else end
        if end == start:
            raise Stuck
        self.hide(start, end)
        self.advance(end)
        return self.text[start:end]

    def hide(self, start: int, end: int) -> None:
        if _PLAIN.fullmatch(text := self.text[start:end]):
            return
        if self.doubles_quotes:
            text = _QUOTED.sub(
                lambda found: "'" + found[1].replace("''", "'\\''") + "'" if found[1] else found[0], text
            )
        skeleton = "'" + re.sub(".", "x", text[1:-1]) + "'" if "\n" in text else "x" * len(text)
        self.edits.append(Edit(start, end, text, skeleton))

    def blank(self, start: int, end: int, first: str = "") -> None:
        """Hides a stretch that is no word. The parser sees `first` and blanks."""
        text = self.text[start:end]
        skeleton = re.sub(".", " ", text)
        for char in first:
            skeleton = skeleton.replace(" ", char, 1)
        self.edits.append(Edit(start, end, text, skeleton))

    def assignment(self, pattern: re.Pattern[str] = _ASSIGNMENT) -> bool:
        if not (found := pattern.match(self.text, self.at)):
            return False
        if found[2]:
            self.edits.append(Edit(*found.span(2), found[2], "x" * len(found[2])))
        if pattern is _KEY or not self.text.startswith("(", found.end()):
            self.hide(found.end(), end := self.word_end(found.end(), splits_brace=False))
            self.advance(end)
            return True
        self.advance(found.end() + 1)
        self.items()
        self.take(")")
        return True

    def items(self) -> None:
        """The words up to a closing parenthesis."""
        while (operator := self.operator()) != ")":
            if operator in ("\n", ";"):
                self.take(operator, " " if operator == ";" else None)
            elif not self.assignment(_KEY):
                self.word()

    def redirections(self) -> None:
        while found := _REDIRECTION.match(self.text, self.at):
            operator = found[1]
            both = "&" in operator and operator not in ("<&", ">&")
            usual = ("&>>" if both else ">>") if ">>" in operator else "&>" if both else ">|"
            if both and found[0][0].isdigit():  # it joins that descriptor and standard error
                usual = usual if found[0][0] == "1" else found[0][0] + usual[1:]
                self.edits.append(Edit(*found.span(), usual, usual))
            elif both or operator[-1] in "|!":
                self.edits.append(Edit(*found.span(1), usual, usual))
            self.advance(found.end())
            if operator in ("<<", "<<-"):
                self._documents.append((re.sub(r"""['"\\]""", "", self.next_word()), operator == "<<-"))
                self.take(self.next_word())
            else:
                self.word()

    def _behind_documents(self, at: int) -> int:
        for delimiter, is_indented in self._documents:
            tabs = r"\t*" if is_indented else ""
            last = re.compile(rf"(?m)^{tabs}{re.escape(delimiter)}$\n?").search(self.text, at)
            start, end = last.span() if last else (len(self.text),) * 2
            body = self.text[at:start]
            self.edits.append(Edit(at, start, body, re.sub(r"[$`\\]", "?", body)))
            at = end
        self._documents.clear()
        return at
