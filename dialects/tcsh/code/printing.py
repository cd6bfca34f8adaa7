"""Writes what is printed inside a `$(…)` as text that is added to a variable."""

from __future__ import annotations

import re

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.evaluating.backslashes import unescape
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.prompt_text import DIRECTIVE_SIGN, PromptText
from dialects.tcsh.code import origins
from dialects.tcsh.code.quoting import Reference, reference
from dialects.tcsh.code.steps import assignment
from dialects.tcsh.code.values import Values


class Printing:
    def __init__(self, values: Values) -> None:
        self.values = values
        self.output = ""  # the variable that takes what is printed
        self.ended_line = False  # whether what is printed so far may end in a newline, which is not in the variable

    def add(self, pieces: list[str], ends_line: bool) -> None:
        pieces = list(filter(None, pieces))
        while pieces and not isinstance(pieces[-1], Reference) and pieces[-1].endswith("\n"):
            pieces[-1:], ends_line = filter(None, [pieces[-1].rstrip("\n")]), True
        if pieces and (self.ended_line or any("\n" in piece for piece in pieces)):
            raise Unsupported("output of several lines")
        if pieces:
            self.values.steps.append(assignment(self.output, [reference(self.output), *pieces]))
        self.ended_line |= ends_line

    def command(self, name: str, arguments: tuple[code.Word, ...]) -> None:
        options, words = effects.split_options(arguments)
        if options.keys() - set("" if name == "printf" else "nerE"):
            raise Unsupported(f"{name} with these options")
        if name == "printf":
            self.add(self.formatted(words), ends_line=False)
            return
        pieces = [piece for each in words for piece in (" ", *self.values.argument(each, is_alone=len(words) == 1))][1:]
        if any("\\" in text for text in origins.texts(words, self.values.survey)) and not options.keys() & set("rE"):
            if "e" not in options or any(code.literal(each) is None for each in words):
                raise Unsupported(f"a backslash in what {name} prints")
            pieces = list(map(_unescaped, pieces))
        self.add(pieces, ends_line="n" not in options)

    def formatted(self, words: tuple[code.Word, ...]) -> list[str]:
        """`printf` uses its format again while arguments are left."""
        arguments = list(words[1:])
        pieces = self.filled(words[0] if words else (), arguments)
        while 0 < len(arguments) < len(words) - 1:
            pieces += self.filled(words[0], arguments)
        return pieces

    def filled(self, format: code.Word, arguments: list[code.Word]) -> list[str]:
        pieces: list[str] = []
        for part in code.flattened(format):
            if not isinstance(part, (code.Literal, PromptText)):
                raise Unsupported("a format that is computed")
            is_literal = isinstance(part, code.Literal)
            for piece in self.values.part(part):
                if isinstance(piece, Reference):
                    pieces.append(piece)
                    continue
                for index, text in enumerate(re.split("(%.?)" if is_literal else f"({DIRECTIVE_SIGN}.)", piece)):
                    if index % 2:
                        pieces += self.directive(text[1:], arguments)
                    else:
                        pieces.append(unescape(text) if is_literal else text)
        return pieces

    def directive(self, letter: str, arguments: list[code.Word]) -> list[str]:
        if letter == "%":
            return ["%"]
        if letter not in ("s", "d"):
            raise Unsupported("this format")
        argument = arguments.pop(0) if arguments else ()
        if letter == "s" or self.values.arithmetic.is_number(argument):
            return self.values.argument(argument, is_alone=not arguments)
        return self.values.part(code.Arithmetic(code.Expanded(argument)))


def _unescaped(text: str) -> str:
    if "\\c" in text:
        raise Unsupported("\\c in what is printed")
    return unescape(text, echo=True)
