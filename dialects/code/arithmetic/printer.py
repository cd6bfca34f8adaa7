"""Prints a term in the notation of C, with parentheses wherever some shell would bind it otherwise."""

from __future__ import annotations

import re
from collections.abc import Callable

from dialects.code import nodes as code
from dialects.code.arithmetic.operators import AS_IN_C, BITS_FIRST, RIGHT_TO_LEFT, STEPS

Leaf = Callable[[code.Term], str | None]


def printed(term: code.Term, leaf: Leaf) -> str:
    """`leaf` is asked first for each term. It must spell all but numbers and operations."""
    if (text := leaf(term)) is not None:
        return text
    if isinstance(term, code.Number):
        return term.spelling or str(term.value)
    assert isinstance(term, code.Operation)
    sign, last = term.sign, len(term.operands) - 1
    if sign == "(" or (sign.isidentifier() and not last):
        return f"{sign.strip('(')}({printed(term.operands[0], leaf)})"
    texts = []
    for place, operand in enumerate(term.operands):
        text = printed(operand, leaf)
        texts.append(f"({text})" if _needs_parentheses(term, operand, is_last=place == last) else text)
    if sign in STEPS:
        return sign.replace("x", texts[0])
    if not last:
        return f"{sign} {texts[0]}" if sign in "+-" and texts[0].startswith(("+", "-")) else sign + texts[0]
    if sign == "?":
        return "{} ? {} : {}".format(*texts)
    return (", " if sign == "," else f" {sign} ").join(texts)


def _needs_parentheses(outer: code.Operation, inner: code.Term, is_last: bool) -> bool:
    if not isinstance(inner, code.Operation) or len(inner.operands) == 1:
        return isinstance(inner, code.Unparsed)
    if len(outer.operands) == 1:
        return True
    may_tie = is_last == (outer.sign in RIGHT_TO_LEFT)
    return any(levels[inner.sign] < levels[outer.sign] + (0 if may_tie else 1) for levels in (AS_IN_C, BITS_FIRST))


def as_word(term: code.Term) -> code.Word:
    """The text of a term, with its expansions in it."""
    holes: list[code.Part] = []

    def sketched(word: code.Word) -> str:
        holes.extend(part for part in code.flattened(word) if not isinstance(part, code.Literal))
        return code.sketch(word)

    def leaf(inner: code.Term) -> str | None:
        match inner:
            case code.Variable(subscript=code.Subscript(start=start, flags=flags)):
                return f"{inner.name}[{f'({flags})' if flags else ''}{sketched(start)}]"
            case code.Variable():
                return inner.name
            case code.Expanded() | code.Unparsed():
                return sketched(inner.word)
        return None

    parts: list[code.Part] = []
    for text in re.split("(\0)", printed(term, leaf)):
        if text:
            parts.append(holes.pop(0) if text == "\0" else code.Literal(text))
    return tuple(parts)
