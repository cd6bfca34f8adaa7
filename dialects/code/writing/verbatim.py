"""Writes code back in the dialect that it was read from."""

from __future__ import annotations

import re

from dialects.code import nodes as code
from dialects.code.arithmetic.printer import as_word
from dialects.code.builtins import Builtin, Words
from dialects.code.writing.lines import Lines
from dialects.code.writing.quoting import Bare, Expansion, indented, quote
from dialects.code.writing.survey import Survey
from dialects.code.writing.writer import Writer
from dialects.emitting.config import Config
from dialects.reporting.diagnostics import Report


class VerbatimWriter(Writer):
    dialect = "the source"

    def variable(self, name: str) -> str:
        return name

    def pieces(self, word: code.Word, quoted: bool = True) -> list[str]:
        pieces: list[str] = []
        for part in word:
            if isinstance(part, code.Quoted):
                pieces += [Expansion(piece) if isinstance(piece, Bare) else piece for piece in self.inside(part.parts)]
            elif isinstance(part, code.Literal):
                pieces.append(part.text if part.quoted else Bare(part.text))
            else:
                pieces.append(Bare(self.expansion(part, quoted=False)))
        return pieces

    def inside(self, word: code.Word) -> list[str]:
        return [
            part.text if isinstance(part, code.Literal) else Bare(self.expansion(part, True))
            for part in code.flattened(word)
        ]

    def argument(self, word: code.Word) -> str:
        return self.string(word)

    pattern = argument

    def text(self, word: code.Word) -> str:
        return "".join(self.inside(word))

    arithmetic = text

    def term(self, term: code.Term) -> str:
        return self.text(as_word(term))

    def expansion(self, part: code.Part, quoted: bool) -> str:
        match part:
            case code.Output(keeps_effects=True):
                return "\n".join(["${", *indented(self.block(part.script.statements)), "}"])
            case code.Output():
                return self.output(part)
            case code.Arithmetic():
                return f"$(({self.term(part.term)}))"
            case code.Parameter():
                return self.parameter(part, quoted)
            case code.Unreadable():
                return part.source
        return self.string((part,))

    def parameter(self, node: code.Parameter, quoted: bool) -> str:
        flags = "".join(
            flag.letter + "".join(f"\x7f{self.text(word)}\x7f" for word in flag.arguments) for flag in node.flags
        )
        flags = flags.replace("\x7f", next(char for char in ":.|;_" if char not in flags))
        subject = self.expansion(node.inner, quoted) if node.inner else node.name
        subject += "".join(map(self.subscript, node.subscripts))
        for modifier in node.modifiers:
            divider = "|" * modifier.letter.endswith("s")
            subject += f":{modifier.letter}{divider}" + "".join(
                self.text(word) + divider for word in modifier.arguments
            )
        if node.operator == ":":
            operands = ":".join(f"({self.text(word)})" for word in node.operands)
        else:
            is_text = [quoted and (index > 0 or node.operator[-1] in "-+=?") for index in range(len(node.operands))]
            operands = "/".join(
                self.operand([Expansion(piece) if isinstance(piece, Bare) else piece for piece in self.inside(word)])
                if text
                else self.string(tuple(map(_slashes_escaped, word))) * bool(word)
                for word, text in zip(node.operands, is_text, strict=True)
            )
        return f"${{{f'({flags})' * bool(flags)}{node.prefix}{subject}{node.operator}{operands}}}"

    def subscript(self, subscript: code.Subscript) -> str:
        words = (tuple(map(_brackets_escaped, word)) for word in (subscript.start, subscript.end) if word is not None)
        bounds = ",".join(map(self.text, words))
        return f"[{f'({subscript.flags})' * bool(subscript.flags)}{bounds}]"

    def assign(self, assign: code.Assign) -> str:
        name = assign.name + (self.subscript(assign.subscript) if assign.subscript else "") + "+" * assign.append
        if assign.items is not None:
            items = [
                (f"[{self.string(item.key)}]=" if item.key else "") + self.string(item.value) for item in assign.items
            ]
            return f"{name}=({' '.join(items)})"
        return name if assign.value is None else f"{name}={self.string(assign.value)}"

    def declare(self, declaration: code.Declare) -> Lines:
        options = [f"-{declaration.options}"] * bool(declaration.options)
        return [
            " ".join(
                [
                    declaration.verb,
                    *options,
                    *map(self.assign, declaration.assigns),
                    *map(self.string, declaration.computed),
                ]
            )
        ]

    def call(self, words: tuple[code.Word, ...]) -> Lines:
        return [self.arguments(words)]

    def builtin(self, builtin: Builtin, arguments: Words) -> Lines | None:
        return None

    def anonymous(self, body: Lines, arguments: str) -> Lines:
        name = self.temporary()
        return [f"{name}() {{", *indented(body), "}", f"{name} {arguments}".rstrip()]

    def command(self, command: code.Command) -> Lines:
        return [f"eval {quote(command.source)}"] if isinstance(command, code.Unreadable) else super().command(command)


def verbatim_writer(dialect: str) -> VerbatimWriter:
    return VerbatimWriter(Survey(Config(dialect, {}, ())), Report())


def verbatim(statements: code.Block, dialect: str) -> str:
    return "\n".join(verbatim_writer(dialect).block(statements, may_be_empty=True))


def _brackets_escaped(part: code.Part) -> code.Part:
    is_text = isinstance(part, code.Literal) and part.quoted
    return code.Literal(re.sub(r"[][]", r"\\\g<0>", code.sketch((part,)))) if is_text else part


def _slashes_escaped(part: code.Part) -> code.Part:
    """A slash needs no quotes in a word, but would end the pattern of a replacement."""
    if isinstance(part, code.Literal) and part.quoted and "/" in part.text:
        return code.Literal(re.sub(r"\W", r"\\\g<0>", part.text), quoted=False)
    return part
