"""zsh's own forms of expansion: flags, modifiers, nesting and ranges."""

from __future__ import annotations

import re

from dialects.code import nodes as code
from dialects.code.arithmetic.operators import BITS_FIRST
from dialects.code.arithmetic.parser import Notation
from dialects.code.evaluating.backslashes import unescape
from dialects.code.reading.word_reader import BRACED_NAME, NUL, Malformed, WordReader
from dialects.reporting.limits import HOLE

_SHORT = re.compile(rf"([=~^]*[#+]?(?=[A-Za-z_])|#(?=[0-9@*])|)({BRACED_NAME.pattern})")
_PREFIX = re.compile(r'[=~^]*(?:[#+](?=[\w@*?$"{]|:-))?')
_MODIFIER = re.compile(r":(g?s(?=[^\w\s])|[ht](?:[0-9]+(?=[:}]))?|[aAPcelqQru])")
_SUBSCRIPT_FLAGS = re.compile(r"\((?:[rRiIkKwefp]|[snb](\W).*?\1)+\)")
_FLAG_ARGUMENTS = {"l": 3, "r": 3, "s": 1, "j": 1, "g": 1, "Z": 1, "I": 1, "_": 1}
_PAIRS = {"(": ")", "[": "]", "{": "}", "<": ">"}


class Words(WordReader):
    notation = Notation(BITS_FIRST)
    operators = re.compile(r"::=|:?[-+=?]|:[#|*^]|##?|%%?|//?(?:#%|[#%])?|:/|:")
    process_openers = ("<(", ">(", "=(")
    pairs_braces = may_lack_name = quotes_replacement = True
    keeps_unknown_backslashes = translates_strings = ends_at_nul = False

    def single_quoted(self) -> list[code.Part]:
        start, parts = self.at, super().single_quoted()
        source = self.text[start : self.at]
        if source.startswith("$") and NUL.search(source) and code.sketch(tuple(parts)):
            return [code.Unreadable("only zsh keeps a NUL in text", source)]
        return parts

    def short(self) -> code.Parameter | None:
        if not (found := _SHORT.match(self.text, self.at + 1)):
            return None
        self.at = found.end()
        subscripts = self.subscripts(limit=1) if found[2] not in "?$!#-" else ()
        return code.Parameter(
            found[2], prefix=found[1], subscripts=subscripts, modifiers=self.modifiers(in_braces=False)
        )

    def subject(self, quoted: bool) -> code.Parameter:
        flags = self.flags() if self.peek() == "(" else ()
        prefix = self.take(_PREFIX)
        inner = None
        if self.peek() == '"':
            inner = self.double_quoted()
        elif self.text.startswith(("${", "$("), self.at):
            inner = self.expansion(quoted)
        name = "" if inner else self.take(BRACED_NAME)
        return code.Parameter(
            name, inner, prefix, flags, self.subscripts(limit=3), modifiers=self.modifiers(in_braces=True)
        )

    def subscript(self) -> code.Subscript:
        flags = self.take(_SUBSCRIPT_FLAGS)[1:-1]
        start = self.word("\0" if flags else ",")
        if not self.peek():
            return code.Subscript(start, flags=flags)
        self.at += 1
        return code.Subscript(start, self.word("\0"))

    def flags(self) -> tuple[code.Flag, ...]:
        flags: list[code.Flag] = []
        self.at += 1
        while (letter := self.peek()) != ")":
            if letter in ("", "}"):
                raise Malformed
            self.at += 1
            opener, arguments = self.peek(), list[code.Word]()
            while self.peek() == opener and len(arguments) < _FLAG_ARGUMENTS.get(letter, 0):
                end = self.text.find(_PAIRS.get(opener, opener), self.at + 1)
                if end < 0:
                    raise Malformed
                text, self.at = self.text[self.at + 1 : end], end + 1
                printed = any(flag.letter == "p" for flag in flags)
                if printed and NUL.search(text):
                    raise Malformed
                if (letter in "lr" and not arguments) or (printed and text.startswith("$")) or HOLE in text:
                    arguments.append(self.apart(text).quoted())
                else:
                    arguments.append((code.Literal(unescape(text) if printed else text),))
            flags.append(code.Flag(letter, tuple(arguments)))
        self.at += 1
        return tuple(flags)

    def modifiers(self, in_braces: bool) -> tuple[code.Flag, ...]:
        modifiers: list[code.Flag] = []
        while found := _MODIFIER.match(self.text, self.at):
            if not in_braces and found[1][1:].isdigit():  # only in braces is that a count
                self.at += 2
                return (*modifiers, code.Flag(found[1][0]))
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
