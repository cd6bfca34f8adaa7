"""Evaluates the shells' integer arithmetic."""

import operator
import re
from collections.abc import Callable

from dialects.reporting.limits import check_nesting

_TOKEN = re.compile(r"\s*(\d+#\w+|\w+|\*\*|[<>=!]=|<<|>>|&&|\|\||\S)")
_BINARY: list[dict[str, Callable[[int, int], int]]] = [
    {",": lambda _, right: right},
    {},  # the place of ? :
    {"||": lambda left, right: bool(left or right)},
    {"&&": lambda left, right: bool(left and right)},
    {"|": operator.or_},
    {"^": operator.xor},
    {"&": operator.and_},
    {"==": operator.eq, "!=": operator.ne},
    {"<": operator.lt, ">": operator.gt, "<=": operator.le, ">=": operator.ge},
    {"<<": lambda left, right: left << right % 64, ">>": lambda left, right: left >> right % 64},
    {"+": operator.add, "-": operator.sub},
    {
        "*": operator.mul,
        "/": lambda left, right: _quotient(left, right),
        "%": lambda left, right: left - right * _quotient(left, right),
    },
    {"**": lambda left, right: pow(left, abs(right), 2**64)},
]
_LEVELS = {sign: level for level, signs in enumerate(_BINARY) for sign in signs} | {"?": 1}
_UNARY: dict[str, Callable[[int], int]] = {
    "-": operator.neg, "+": operator.pos, "~": operator.inv, "!": operator.not_,
}  # fmt: skip


def _quotient(left: int, right: int) -> int:
    return abs(left) // abs(right) * (-1 if (left < 0) != (right < 0) else 1)


def calculate(text: str, variable: Callable[[str], str], octal: bool, depth: int = 0) -> int:
    """Raises `ArithmeticError` or `ValueError` for what is not a plain integer expression."""
    check_nesting(depth)
    tokens = ["", *reversed(_TOKEN.findall(text) or ["0"])]

    def expect(sign: str) -> None:
        if tokens.pop() != sign:
            raise ValueError(text)

    def operand() -> int:
        token = tokens.pop() if len(tokens) > 1 else ""
        if token in _UNARY:
            return int(_UNARY[token](operand()))
        if token == "(":
            value = expression(0)
            expect(")")
            return value
        if token.isidentifier():
            return calculate(variable(token), variable, octal, depth + 1)
        base, _, digits = token.rpartition("#")
        return int(digits, int(base or (16 if "x" in digits else 8 if octal and digits.startswith("0") else 10)))

    def expression(lowest: int) -> int:
        value = operand()
        while (level := _LEVELS.get(tokens[-1], -1)) >= lowest:
            sign = tokens.pop()
            if sign == "?":
                yes = expression(0)
                expect(":")
                no = expression(level)
                value = yes if value else no
            else:
                value = _BINARY[level][sign](value, expression(level + (sign != "**")))
            value = (value + 2**63) % 2**64 - 2**63
        return value

    result = expression(0)
    expect("")
    return result
