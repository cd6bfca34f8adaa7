"""Works out a term in the shells' integer arithmetic."""

from __future__ import annotations

import operator
from collections.abc import Callable

from dialects.code import nodes as code
from dialects.code.evaluating.budget import Unknown


def _quotient(left: int, right: int) -> int:
    if not right:
        raise Unknown("a division by zero")
    return abs(left) // abs(right) * (-1 if (left < 0) != (right < 0) else 1)


def _power(base: int, exponent: int) -> int:
    if exponent < 0:
        raise Unknown("a fraction")
    return pow(base, exponent, 2**64)


_UNARY: dict[str, Callable[[int], int]] = {
    "-": operator.neg, "+": operator.pos, "(": operator.pos, "~": operator.inv, "!": operator.not_,
}  # fmt: skip
_BINARY: dict[str, Callable[[int, int], int]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": _quotient, "**": _power,
    "==": operator.eq, "!=": operator.ne, "<": operator.lt, ">": operator.gt, "<=": operator.le, ">=": operator.ge,
    "|": operator.or_, "^": operator.xor, "&": operator.and_,
    "%": lambda left, right: left - right * _quotient(left, right),
    "<<": lambda left, right: left << right % 64,
    ">>": lambda left, right: left >> right % 64,
    ",": lambda _, right: right,
}  # fmt: skip


def evaluate(term: code.Term, leaf: Callable[[code.Term], int]) -> int:
    """`leaf` gives the value of a variable or an expansion. Raises `Unknown` for an assignment or a fraction."""

    def value(inner: code.Term) -> int:
        return (int(exact(inner)) + 2**63) % 2**64 - 2**63

    def exact(inner: code.Term) -> int:
        match inner:
            case code.Number(value=int(number)):
                return number
            case code.Operation("&&", (left, right)):
                return bool(value(left) and value(right))
            case code.Operation("||", (left, right)):
                return bool(value(left) or value(right))
            case code.Operation("?", (condition, yes, no)):
                return value(yes if value(condition) else no)
            case code.Operation(sign, (only,)) if sign in _UNARY:
                return _UNARY[sign](value(only))
            case code.Operation(sign, (left, right)) if sign in _BINARY:
                return _BINARY[sign](value(left), value(right))
            case code.Number() | code.Operation():
                raise Unknown("arithmetic")
        return leaf(inner)

    return value(term)


def constant(term: code.Term) -> int | None:
    """The value of a term that reads nothing."""

    def unknown(_: code.Term) -> int:
        raise Unknown("a variable")

    try:
        return evaluate(term, unknown)
    except Unknown:
        return None
