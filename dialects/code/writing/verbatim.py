"""Writes code back in the dialect that it was read from."""

from __future__ import annotations

import re

from dialects.code import nodes as code
from dialects.code.arithmetic.printer import as_word
from dialects.code.builtins import Call
from dialects.code.writing.lines import Lines, command_line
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
                pieces.append(Bare(self.piece(part, quoted=False)))
        return pieces

    def inside(self, word: code.Word) -> list[str]:
        return [
            part.text if isinstance(part, code.Literal) else Bare(self.piece(part, True))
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

    def piece(self, part: code.Part, quoted: bool) -> str:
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
        subject = self.piece(node.inner, quoted) if node.inner else node.name
        subject += "".join([*map(self.subscript, node.subscripts), *map(self.modifier, node.modifiers)])
        return f"${{{self.flags(node.flags)}{node.prefix}{subject}{node.operator}{self.operands(node, quoted)}}}"

    def flags(self, flags: tuple[code.Flag, ...]) -> str:
        text = "".join(each.letter + "".join(f"\0{self.text(word)}\0" for word in each.arguments) for each in flags)
        text = text.replace("\0", next(char for char in ":.|;_" if char not in text))
        return f"({text})" if text else ""

    def modifier(self, modifier: code.Flag) -> str:
        divider = "|" if modifier.letter.endswith("s") else ""
        return f":{modifier.letter}{divider}" + "".join(self.text(word) + divider for word in modifier.arguments)

    def operands(self, node: code.Parameter, quoted: bool) -> str:
        if node.operator == ":":
            return ":".join(f"({self.text(word)})" for word in node.operands)
        texts = []
        for place, word in enumerate(node.operands):
            if quoted and (place or node.operator[-1] in "-+=?"):
                texts.append(self.operand(self.pieces((code.Quoted(word),))))
            else:
                texts.append(self.string(tuple(map(_slashes_escaped, word))) if word else "")
        return "/".join(texts)

    def subscript(self, subscript: code.Subscript) -> str:
        words = (tuple(map(_brackets_escaped, word)) for word in (subscript.start, subscript.end) if word is not None)
        flags = f"({subscript.flags})" if subscript.flags else ""
        return f"[{flags}{','.join(map(self.text, words))}]"

    def assign(self, assign: code.Assign) -> str:
        name = assign.name + (self.subscript(assign.subscript) if assign.subscript else "")
        sign = "+=" if assign.append else "="
        if assign.items is None:
            return name if assign.value is None else f"{name}{sign}{self.string(assign.value)}"
        items = ((f"[{self.string(item.key)}]=" if item.key else "") + self.string(item.value) for item in assign.items)
        return f"{name}{sign}({' '.join(items)})"

    def declare(self, declaration: code.Declare) -> Lines:
        arguments = [*map(self.assign, declaration.assigns), *map(self.string, declaration.computed)]
        return [command_line(declaration.verb, declaration.options and f"-{declaration.options}", *arguments)]

    def option_test(self, word: code.Word) -> str:
        return f"[[ -o {self.tested(word)} ]]"

    def call(self, words: tuple[code.Word, ...]) -> Lines:
        return [self.arguments(words)]

    def builtin(self, call: Call) -> Lines | None:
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
