"""What csh's expressions mean, in the shared tree: as conditions, and as numbers."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection

from dialects.code import nodes as code
from dialects.code.truths import joined, negated
from dialects.reporting.diagnostics import Span
from dialects.tcsh.code import syntax
from dialects.tcsh.code.mentions import NUMERIC_PROGRAM
from dialects.tcsh.code.variables import NUMERIC
from dialects.tcsh.code.word_reader import Words, edited, is_set

_ORDERS = {"<": "-lt", "<=": "-le", ">": "-gt", ">=": "-ge"}
_INQUIRIES = {**{letter: f"-{letter}" for letter in "rwxefdsbcpSugkt"}, "l": "-L", "o": "-O"}


class Untranslatable(Exception):
    pass


class Expressions:
    """`numbers` are the variables that hold nothing else. Other shells would run a `$(…)` in any other operand."""

    def __init__(
        self, words: Words, numbers: Collection[str], statement: Callable[[syntax.Statement], code.Statement]
    ) -> None:
        self.words, self.numbers, self.statement = words, numbers, statement

    def condition(self, expression: object, span: Span) -> code.Statement:
        """One `Test`, unless a command has a say."""
        match expression:
            case syntax.Operation("(", (inside,)):
                return self.condition(inside, span)
            case syntax.Operation("{", (syntax.Statement() as command,)):
                return self.statement(command)
            case syntax.Operation("-X", (syntax.Word() as name,)):
                call = code.call("command", (code.Literal("-v", quoted=False),), self.words.string(name))
                return code.Statement(call, span, (code.Redirect(">", (code.Literal("/dev/null"),)),))
            case syntax.Operation("!", (inside,)):
                return negated(self.condition(inside, span))
            case syntax.Operation("&&" | "||" as operator, (left, right)):
                return joined(operator, self.condition(left, span), self.condition(right, span))
            case syntax.Operation(
                "==" | "!=" as sign,
                (syntax.Word((syntax.Variable(prefix="?"),)) as asked, syntax.Word(text="0" | "1" as answer)),
            ):
                is_there = self.condition(asked, span)
                return is_there if (sign == "==") == (answer == "1") else negated(is_there)
        return code.Statement(self.test(expression), span)

    def test(self, expression: object) -> code.Test:
        match expression:
            case syntax.Word((syntax.Variable(prefix="?", name=name),)):
                return code.Test("-n", ((code.Quoted((is_set(name, as_number=False),)),),))
            case syntax.Operation("==" | "!=" | "=~" | "!~" as sign, (left, right)):
                other = self.words.pattern(right) if "~" in sign and isinstance(right, syntax.Word) else None
                other = other or self.string(right)
                return code.Test(sign[0] + "=", (self.string(left), as_elsewhere(left, other)))
            case syntax.Operation(sign, (left, right)) if sign in _ORDERS:
                return code.Test(_ORDERS[sign], (self.operand(left), self.operand(right)))
            case syntax.Operation(letters, (syntax.Word() as file,)) if letters.startswith("-"):
                tests = tuple(_inquiry(letter, self.words.string(file)) for letter in letters[1:])
                return tests[0] if len(tests) == 1 else code.Test("(", tests=(code.Test("&&", tests=tests),))
        return code.Test("-ne", (self.operand(expression), (code.Literal("0"),)))

    def string(self, expression: object) -> code.Word:
        if isinstance(expression, syntax.Word):
            return self.words.string(expression)
        if isinstance(expression, syntax.Operation) and expression.operator == "(":
            return self.string(expression.operands[0])
        return (code.Arithmetic(self.number(expression)),)

    def is_number(self, word: syntax.Word) -> bool:
        def gives_digits(piece: syntax.Piece) -> bool:
            if isinstance(piece, syntax.Variable):
                return bool(piece.prefix) or piece.name in self.numbers or piece.name in NUMERIC
            return bool(re.fullmatch(r"-?\d*" if isinstance(piece, syntax.Text) else NUMERIC_PROGRAM, piece.text))

        return all(map(gives_digits, word.pieces))

    def operand(self, expression: object) -> code.Word:
        """For a comparison of numbers."""
        if isinstance(expression, syntax.Word) and not self.is_number(expression):
            return (code.Quoted((_digits_of(self.words.string(expression)),)),)
        return self.string(expression)

    def number(self, expression: object) -> code.Term:
        match expression:
            case syntax.Word():
                parts = tuple(code.flattened(self.words.string(expression)))
                if re.fullmatch(r"-?\d{1,18}", text := code.literal(parts) or ""):  # 010 is ten
                    number = code.Number(abs(int(text)))
                    return code.Operation("-", (number,)) if text.startswith("-") else number
                if not self.is_number(expression):  # an empty one is 0
                    digits = code.Expanded((_digits_of(parts),))
                    return code.Operation("(", (code.Operation("+", (digits, code.Number(0))),))
                match parts:
                    case (code.Parameter(name),) if parts[0] == code.Parameter(name) and name.isidentifier():
                        return code.Variable(name)  # an empty one is 0, as in csh
                    case (code.Arithmetic() as inner,):
                        return inner.term
                return code.Expanded(parts)
            case syntax.Operation("(" | "!" | "~" as sign, (inside,)):
                return code.Operation(sign, (self.number(inside),))
            case syntax.Operation(sign, (left, right)) if "~" not in sign:
                return code.Operation(sign, (self.number(left), self.number(right)))
        raise Untranslatable("this expression is not translated as a number")


def _digits_of(word: code.Word) -> code.Parameter:
    return edited(word, "//", (code.Literal("[!0-9-]", quoted=False),), ())


def as_elsewhere(subject: object, pattern: code.Word) -> code.Word:
    """tcsh's OSTYPE is FreeBSD where that of other shells is freebsd."""
    pieces = subject.pieces if isinstance(subject, syntax.Word) else ()
    if not any(isinstance(piece, syntax.Variable) and piece.name == "OSTYPE" for piece in pieces):
        return pattern
    return tuple(
        code.Literal(part.text.lower(), part.quoted) if isinstance(part, code.Literal) and "BSD" in part.text else part
        for part in pattern
    )


def _inquiry(letter: str, file: code.Word) -> code.Test:
    if letter == "z":
        is_empty = code.Test("!", tests=(_inquiry("s", file),))
        return code.Test("(", tests=(code.Test("&&", tests=(_inquiry("e", file), is_empty)),))
    if letter not in _INQUIRIES:
        raise Untranslatable(f"the file inquiry -{letter} is not translated")
    return code.Test(_INQUIRIES[letter], (file,))
