"""Writes what is printed inside a `$(…)` as text that is added to a variable."""

from __future__ import annotations

import re

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.builtins import Print, builtin_in
from dialects.code.evaluating.backslashes import unescape
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.prompt_text import DIRECTIVE_SIGN, PromptText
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

    def command(self, command: code.Simple) -> None:
        name, arguments = effects.arguments_of(command)
        builtin = builtin_in(command.words[-len(arguments) - 1])
        if builtin and isinstance(builtin.meaning, Print):
            self.echoed(builtin.meaning)
            return
        options, words = effects.split_options(arguments)
        if options or name != "printf":
            raise Unsupported(f"{name} with these options")
        self.add(self.formatted(words), ends_line=False)

    def echoed(self, echo: Print) -> None:
        if echo != Print(echo.words, echo.ends_line, echo.backslashes, echo.separator):
            raise Unsupported("print with these options")
        first = echo.words[0] if echo.words else ()
        if code.literal(first) is None and any(re.match("-[a-zA-Z]", text) for text in self.values.texts(first)):
            raise Unsupported("a value that may be taken for an option")
        pieces: list[str] = []
        for word in echo.words:
            self.values.check_argument(word, is_alone=len(echo.words) == 1, is_joined=echo.separator == " ")
            pieces.append(echo.separator)
            pieces += self.unescaped(word) if echo.backslashes else self.values.pieces(word)
        self.add(pieces[1:], echo.ends_line)

    def unescaped(self, word: code.Word) -> list[str]:
        pieces: list[str] = []
        for part in code.flattened(word):
            if isinstance(part, code.Literal) and "\\c" not in part.text:
                pieces.append(unescape(part.text, echo=True))
            elif not isinstance(part, PromptText) and any("\\" in text for text in self.values.texts(part)):
                raise Unsupported("this backslash in what is printed")
            else:
                pieces += self.values.part(part)
        return pieces

    def formatted(self, words: tuple[code.Word, ...]) -> list[str]:
        """`printf` uses its format again while arguments are left."""
        arguments = list(words[1:])
        for word in arguments:
            self.values.check_argument(word, is_alone=len(arguments) == 1)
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
            return self.values.pieces(argument)
        return self.values.part(code.Arithmetic(code.Expanded(argument)))
