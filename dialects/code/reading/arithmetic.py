"""Reads an arithmetic expression into a tree, for a shell that has no such syntax."""

from __future__ import annotations

import re
from typing import NamedTuple

from dialects.code import nodes as code
from dialects.code.evaluating.patterns import Unsupported
from dialects.reporting.limits import check_nesting

_TOKEN = re.compile(
    r"[A-Za-z_]\w*\[(?:[^][]|\[[^][]*\])*\]|#?[\w\0.][\w\0.#]*|\*\*=?|<<=?|>>=?|\+\+|--|&&|\|\||[-+*/%&|^<>=!]=|\S"
)
ASSIGNING = ("=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>=", "**=")
_BINARY = (
    ",",
    " ".join(ASSIGNING),
    "?",
    "||",
    "&&",
    "|",
    "^",
    "&",
    "== !=",
    "< > <= >=",
    "<< >>",
    "+ -",
    "* / %",
    "**",
)
LEVELS = {sign: level for level, signs in enumerate(_BINARY) for sign in signs.split()}


class Term(NamedTuple):
    """An operator or a function with its `operands`. Without a `sign`, the value of `word`.

    `++` and `--` have a `x` on the side where their variable stands. `#` is the code of a first character, and
    `hex` the value of hexadecimal digits.
    """

    sign: str = ""
    operands: tuple[Term, ...] = ()
    word: code.Word = ()


def number(value: int) -> Term:
    return Term(word=(code.Literal(str(value)),))


split_at = code.split_at


def read_arithmetic(word: code.Word, reads_octal: bool) -> Term:
    return _Reader(word, reads_octal).whole()


class _Reader:
    def __init__(self, word: code.Word, reads_octal: bool) -> None:
        self.tokens = ["", *reversed(_TOKEN.findall(code.sketch(word)) or ["0"])]
        self.holes = iter([part for part in code.flattened(word) if not isinstance(part, code.Literal)])
        self.reads_octal, self.depth = reads_octal, 0

    def whole(self) -> Term:
        term = self.expression(0)
        self.expect("")
        return term

    def expect(self, sign: str) -> None:
        if not self.tokens or self.tokens.pop() != sign:
            raise Unsupported("this arithmetic")

    def expression(self, lowest: int) -> Term:
        term = self.operand()
        while (level := LEVELS.get(self.tokens[-1], -1)) >= lowest:
            sign, middle = self.tokens.pop(), []
            if sign == "?":
                middle.append(self.expression(0))
                self.expect(":")
            term = Term(sign, (term, *middle, self.expression(level + (sign not in ("?", "**", *ASSIGNING)))))
        return term

    def operand(self) -> Term:
        self.depth += 1
        check_nesting(self.depth)
        token = self.tokens.pop() if len(self.tokens) > 1 else ""
        if token in ("-", "+", "!", "~", "++", "--"):
            term = Term(token + "x" * (len(token) > 1), (self.operand(),))
        elif token == "(" or (token.isidentifier() and self.tokens[-1] == "("):
            self.tokens[-1:] = self.tokens[-1:] * (token == "(")
            term = Term(token, (self.expression(0),))
            self.expect(")")
        else:
            term = self.leaf(token)
            if self.tokens[-1] in ("++", "--"):
                term = Term("x" + self.tokens.pop(), (term,))
        self.depth -= 1
        return term

    def leaf(self, token: str) -> Term:
        if found := re.fullmatch(r"([A-Za-z_]\w*)(?:\[(.*)\])?", token, re.S):
            subscripts = (code.Subscript(self.filled(found[2])),) if found[2] else ()
            return Term(word=(code.Parameter(found[1], subscripts=subscripts),))
        if re.fullmatch(r"#[A-Za-z_]\w*", token):
            return Term("#", (self.leaf(token[1:]),))
        if re.fullmatch(r"(10#)?[\d.\0]*\0[\d.\0]*|\d*\.\d+|\d+\.", token):
            return Term(word=self.filled(token.removeprefix("10#")))
        if re.fullmatch(r"(0[xX]|16#)\0", token):
            return Term("hex", (Term(word=self.filled("\0")),))
        base, _, digits = token.replace("_", "").rpartition("#")
        usual = 16 if "x" in digits.lower() else 8 if self.reads_octal and digits.startswith("0") else 10
        try:
            return number(int(digits, int(base or usual)))
        except ValueError:
            raise Unsupported("this arithmetic") from None

    def filled(self, text: str) -> code.Word:
        pieces = filter(None, re.split("(\0)", text))
        return tuple(next(self.holes) if piece == "\0" else code.Literal(piece, quoted=False) for piece in pieces)
