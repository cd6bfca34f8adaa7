"""Finds the arithmetic that the tree holds as words, since only their use says that they are arithmetic."""

from __future__ import annotations

from collections.abc import Iterator

from dialects.code import nodes as code
from dialects.code.arithmetic.operators import COMPARISON_OF_TEST
from dialects.code.arithmetic.parser import parse

NUMERIC_TESTS = tuple(COMPARISON_OF_TEST)


def implied_terms(node: code.Code) -> Iterator[code.Term]:
    """The terms for a node's own words. A subscript may turn out to be a key instead."""
    words: tuple[code.Word | None, ...] = ()
    match node:
        case code.Subscript():
            words = (node.start, node.end)
        case code.Parameter(operator=":"):
            words = node.operands
        case code.Test() if node.operator in NUMERIC_TESTS:
            words = node.operands
        case code.Flag(letter="l" | "r"):
            words = node.arguments[:1]
    return (parse(word) for word in words if word)
