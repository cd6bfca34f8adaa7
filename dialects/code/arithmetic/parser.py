"""Reads the text of an arithmetic expression, with the expansions in it, into a term."""

from __future__ import annotations

import re
import string
from typing import NamedTuple

from dialects.code import nodes as code
from dialects.code.arithmetic.operators import AS_IN_C, RIGHT_TO_LEFT, UNARY, Precedence
from dialects.reporting import limits

_BRACKETS = r"\[(?:[^][]|\[(?:[^][]|\[[^][]*\])*\])*\]"
_TOKEN = re.compile(
    rf"""
      \d+\#[\w@\0]+ | (?:\d+\.?\d*|\.\d+)[eE][-+]\d+
    | \#?[\w\0.][\w\0.\#]*(?:{_BRACKETS})?
    | (?:\*\*|<<|>>|&&|\|\||\^\^)=? | \+\+ | -- | [-+*/%&|^<>=!]= | \S
    """,
    re.VERBOSE,
)
_VARIABLE = re.compile(r"([A-Za-z_]\w*)(?:\[(?:\(([rRiIe]+)\))?(.+)\])?", re.S | re.ASCII)
_FRACTION = re.compile(r"(\d*\.\d+|\d+\.|\d+(?=[eE]))([eE][-+]?\d+)?")
_DIGITS = string.digits + string.ascii_letters + "@_"


class Notation(NamedTuple):
    """How a shell reads arithmetic."""

    precedence: Precedence = AS_IN_C
    reads_octal: bool = False  # 010 is eight


USUAL = Notation()


class _Malformed(Exception):
    pass


def parse(word: code.Word, notation: Notation = USUAL) -> code.Term:
    """An empty expression is 0. One that has no tree before its expansions are made is `Unparsed`."""
    match tuple(code.flattened(word)):
        case (code.Arithmetic(term=term),):
            return term
    try:
        return _Parser(word, notation).whole()
    except _Malformed:
        return code.Unparsed(word)


def parse_loop(header: code.Word, body: code.Block, notation: Notation = USUAL) -> code.ForCounting:
    """`header` is `start; condition; step`, each of which may be missing."""
    pieces = code.split_at(header, ";")
    if len(pieces) != 3:
        return code.ForCounting(code.Unparsed(header), None, None, body)
    start, condition, step = (parse(piece, notation) if code.sketch(piece).strip() else None for piece in pieces)
    return code.ForCounting(start, condition, step, body)


class _Parser:
    def __init__(self, word: code.Word, notation: Notation) -> None:
        self.tokens = ["", *reversed(_TOKEN.findall(code.sketch(word)) or ["0"])]
        self.holes = iter([part for part in code.flattened(word) if not isinstance(part, code.Literal)])
        self.notation, self.depth = notation, 0

    def whole(self) -> code.Term:
        if len(self.tokens) > 10 * limits.NESTING:  # a long chain makes a deep tree
            raise _Malformed
        term = self.expression(0)
        self.expect("")
        return term

    def expect(self, sign: str) -> None:
        if self.tokens.pop() != sign:
            raise _Malformed

    def expression(self, lowest: int) -> code.Term:
        term = self.operand()
        while (level := self.notation.precedence.get(self.tokens[-1], -1)) >= lowest:
            sign, operands = self.tokens.pop(), [term]
            if sign == "?":
                operands.append(self.expression(0))
                self.expect(":")
            operands.append(self.expression(level if sign in RIGHT_TO_LEFT else level + 1))
            term = self.checked(code.Operation(sign, tuple(operands)))
        return term

    def operand(self) -> code.Term:
        if len(self.tokens) == 1:
            raise _Malformed
        self.depth += 1
        limits.check_nesting(self.depth)
        token = self.tokens.pop()
        term: code.Term
        if token in UNARY:
            term = code.Operation(token, (self.operand(),))
        elif token in ("++", "--"):
            term = self.checked(code.Operation(f"{token}x", (self.operand(),)))
        elif token == "(" or (token.isidentifier() and self.tokens[-1] == "("):
            if token != "(":
                self.expect("(")
            term = code.Operation(token, (self.expression(0),))
            self.expect(")")
        else:
            term = self.leaf(token)
            if self.tokens[-1] in ("++", "--"):
                term = self.checked(code.Operation(f"x{self.tokens.pop()}", (term,)))
        self.depth -= 1
        return term

    @staticmethod
    def checked(operation: code.Operation) -> code.Operation:
        if not isinstance(operation.target, (code.Variable, code.Expanded, type(None))):
            raise _Malformed
        return operation

    def leaf(self, token: str) -> code.Term:
        if found := _VARIABLE.fullmatch(token):
            subscript = code.Subscript(self.filled(found[3]), flags=found[2] or "") if found[3] else None
            return code.Variable(found[1], subscript)
        if token[0] == "#" and _VARIABLE.fullmatch(token[1:]):
            return code.Operation("#", (self.leaf(token[1:]),))
        if "\0" in token:
            return code.Expanded(self.filled(token))
        if _FRACTION.fullmatch(token):
            return code.Number(float(token), token)
        return self.integer(token)

    def integer(self, token: str) -> code.Number:
        if found := re.fullmatch(r"([1-9]\d?)#([\w@]+)", token, re.ASCII):
            base, digits = int(found[1]), found[2]
        elif found := re.fullmatch(r"0[xX](\w+)", token, re.ASCII):
            base, digits = 16, found[1]
        elif re.fullmatch(r"\d[\d_]*", token, re.ASCII):
            base, digits = 8 if self.notation.reads_octal and token[0] == "0" else 10, token
        else:
            raise _Malformed
        values = [_DIGITS.find(digit) for digit in (digits.lower().replace("_", "") if base <= 36 else digits)]
        if not (2 <= base <= 64 and 0 < len(values) <= 64 and all(0 <= value < base for value in values)):
            raise _Malformed
        number = sum(value * base**place for place, value in enumerate(reversed(values)))
        if number >= 2**63:  # the shells cut it off in different ways
            raise _Malformed
        is_read_alike = token[:2] in ("0x", "0X") or ("#" in token and base <= 36)
        return code.Number(number, token if is_read_alike and "_" not in token else "")

    def filled(self, text: str) -> code.Word:
        pieces = filter(None, re.split("(\0)", text))
        return tuple(next(self.holes) if piece == "\0" else code.Literal(piece, quoted=False) for piece in pieces)
