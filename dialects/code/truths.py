"""Negates and joins conditions that have no effects. Where it can, the result is one `[[ ]]`."""

from __future__ import annotations

from dataclasses import replace
from functools import partial, reduce
from typing import TypeVar

from dialects.code import nodes as code

# What is known at once, or the command that finds it out.
Truth = bool | code.Statement
_Kept = TypeVar("_Kept", code.Statement, Truth)

_PAIRS = {"-n": "-z", "==": "!=", "-eq": "-ne", "-lt": "-ge", "-gt": "-le"}
_OPPOSITES = _PAIRS | {other: one for one, other in _PAIRS.items()}


def negated(truth: _Kept) -> _Kept:
    if isinstance(truth, bool):
        return not truth
    if isinstance(check := truth.command, code.Test) and check.operator in _OPPOSITES:
        return replace(truth, command=replace(check, operator=_OPPOSITES[check.operator]))
    whole = _grouped(truth)
    return replace(whole, negated=not whole.negated)


def joined(operator: str, left: code.Statement, right: code.Statement) -> code.Statement:
    """With && or ||."""
    if (first := _as_test(left, operator)) and (second := _as_test(right, operator)):
        return replace(left, command=code.Test(operator, tests=(first, second)), negated=False)
    return code.Statement(code.Chain(operator, left, _grouped(right)), left.span)


def chained(operator: str, *truths: Truth) -> Truth:
    if (decisive := operator == "||") in truths:
        return decisive
    unknown = [truth for truth in truths if not isinstance(truth, bool)]
    return reduce(partial(joined, operator), unknown) if unknown else not decisive


def _grouped(statement: code.Statement) -> code.Statement:
    is_list = isinstance(statement.command, code.Chain) and statement.command.operator != "|"
    return code.Statement(code.Group((statement,)), statement.span) if is_list else statement


def _as_test(statement: code.Statement, beside: str) -> code.Test | None:
    check = statement.command
    if not isinstance(check, code.Test) or statement.redirects or check.operator in ("=~", "-v", "-o"):
        return None
    if check.operator in ("&&", "||") and (check.operator != beside or statement.negated):
        check = code.Test("(", tests=(check,))
    return code.Test("!", tests=(check,)) if statement.negated else check
