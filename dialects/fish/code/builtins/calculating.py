"""`math`. Other shells may have only whole numbers, so each value is one of those over another."""

from __future__ import annotations

import math
import re
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from dialects.code import nodes as code
from dialects.fish.code.builtins.options import number_in, options_in, subjects
from dialects.fish.code.meaning import forms, items, lists, tree
from dialects.fish.code.meaning.forms import Kind
from dialects.fish.code.meaning.items import Item, Value
from dialects.fish.code.meaning.work import Call, Printed, Untranslatable, Work

_MILLION = 10**6
_TOKEN = re.compile(r"0x[0-9a-fA-F]+|[\d.\0]+|x(?![a-z])|[a-z]\w*|\S")
_LEVELS = {"+": 0, "-": 0, "*": 1, "/": 1, "%": 1}


class _Sum(NamedTuple):
    word: code.Word
    level: int = 2  # how tightly it holds together


_Whole = int | _Sum
_Ratio = tuple[_Whole, _Whole]


def _written(number: _Whole, level: int = 0) -> code.Word:
    word, own = (tree.word(str(number)), 2 if number >= 0 else 0) if isinstance(number, int) else number
    return word if own >= level else tree.word("(", word, ")")


def _operated(left: _Whole, sign: str, right: _Whole) -> _Whole:
    if isinstance(left, int) and isinstance(right, int) and (right or sign in "+-*"):
        quotient = int(Fraction(left, right)) if right else 0
        return {"+": left + right, "-": left - right, "*": left * right, "/": quotient, "%": left - quotient * right}[
            sign
        ]
    if right == (sign in "*/") and sign != "%":
        return left
    if (left, sign) in ((1, "*"), (0, "+")):
        return right
    level = _LEVELS[sign]
    return _Sum(tree.word(_written(left, level), f" {sign} ", _written(right, level + 1)), level)


def _on_common_ground(left: _Ratio, right: _Ratio) -> tuple[_Whole, _Whole, _Whole]:
    (a, b), (c, d) = left, right
    if isinstance(b, int) and isinstance(d, int) and b and d:
        common = math.lcm(b, d)
        return _operated(a, "*", common // b), _operated(c, "*", common // d), common
    return _operated(a, "*", d), _operated(c, "*", b), _operated(b, "*", d)


def _combined(left: _Ratio, sign: str, right: _Ratio) -> _Ratio:
    if sign in "*/":
        above, below = right if sign == "*" else right[::-1]
        return _operated(left[0], "*", above), _operated(left[1], "*", below)
    a, c, common = _on_common_ground(left, right)
    return _operated(a, sign, c), common


def _chosen(sign: str, left: _Whole, right: _Whole) -> _Whole:
    a, b = _written(left), _written(right)
    return _Sum(tree.word("(", a, f" {sign} ", b, " ? ", a, " : ", b, ")"))


def _ratio(work: Work, item: Item) -> _Ratio:
    if re.fullmatch(r"-?(\d{1,18}\.?\d{0,9}|\.\d{1,9})", text := item.constant or "") and (
        not item.var or not item.is_number
    ):
        return Fraction(text).as_integer_ratio()
    if item.is_number:
        return _Sum(tree.term(item.word)), 1
    return _Sum(tree.term(lists.joined(work, work.standard("_ptrans_millionths", item.or_blank()), "").word)), _MILLION


def in_millionths(work: Work, item: Item) -> code.Word:
    above, below = _ratio(work, item)
    return _as_word(_operated(above, "*", _operated(_MILLION, "/", below)))


def _as_word(number: _Whole) -> code.Word:
    return tree.word(str(number)) if isinstance(number, int) else tree.arithmetic(number.word)


def _unguarded(item: Item) -> Item:
    """`$n/2` is missing where `$n` is, which is an error anyway."""
    match item.word:
        case (code.Parameter(operator=":+", operands=(inside,)),):
            return _unguarded(replace(item, word=tuple(code.flattened(inside))))
    return item


class _Reader:
    def __init__(self, work: Work, value: Value) -> None:
        self.work, self.tokens = work, list[str | Item]()
        for item in lists.spread(work, value):
            item = _unguarded(lists.joined(work, (item,), " "))
            if "\0" not in code.sketch(item.word) or len(item.word) > 1:
                self._take_apart(item)
            else:
                self.tokens += _TOKEN.findall(item.constant) if item.constant and not item.is_number else [item]

    def _take_apart(self, item: Item) -> None:
        holes = iter([part for part in item.word if not isinstance(part, code.Literal)])
        for token in _TOKEN.findall(code.sketch(item.word)):
            if "\0" not in token:
                self.tokens.append(token)
                continue
            word = tree.word(*((next(holes),) if each == "\0" else each for each in re.split("(\0)", token)))
            known = self.work.pieces.get(word[0]) if len(word) == 1 else None
            self.tokens.append(Item(word, known or forms.one_of(Kind.TEXT)))

    def take(self, *signs: str) -> str:
        token = self.tokens[0] if self.tokens else None
        return str(self.tokens.pop(0)) if isinstance(token, str) and token in signs else ""

    def sum(self) -> _Ratio:
        value = self.product()
        while sign := self.take("+", "-"):
            value = _combined(value, sign, self.product())
        return value

    def product(self) -> _Ratio:
        value = self.power()
        while sign := self.take("*", "x", "/", "%"):
            value = _combined(value, sign.replace("x", "*"), self.power())
        return value

    def power(self) -> _Ratio:
        if sign := self.take("-", "+"):
            return _combined((0, 1), sign, self.power())
        base = value = self.operand()
        if self.take("^"):
            count, below = self.power()
            if not (isinstance(count, int) and below == 1 and 0 < count < 10):
                raise Untranslatable("this power")
            for _ in range(count - 1):
                value = _combined(value, "*", base)
        return value

    def operand(self) -> _Ratio:
        token = self.tokens.pop(0) if self.tokens else ""
        if isinstance(token, Item):
            return _ratio(self.work, token)
        if token == "(":
            value = self.sum()
            self.take(")")
            return value
        if re.fullmatch(r"0x\w{1,15}", token):
            return int(token, 16), 1
        if re.fullmatch(r"\d{1,18}\.?\d{0,9}|\.\d{1,9}", token):
            return Fraction(token).as_integer_ratio()
        if token not in ("floor", "ceil", "round", "abs", "min", "max", "bitand", "bitor", "bitxor"):
            raise Untranslatable(f"`{token}` in `math`")
        is_enclosed, arguments = self.take("("), [self.sum()]
        while self.take(","):
            arguments.append(self.sum())
        if is_enclosed:
            self.take(")")
        return _applied(token, arguments)


def _applied(function: str, arguments: list[_Ratio]) -> _Ratio:
    (above, below), *others = arguments
    if function in ("floor", "ceil", "round"):
        return _rounded(function, above, below), 1
    if function == "abs":
        return _chosen(">", above, _operated(0, "-", above)), below
    for other in others:
        one, two, below = _on_common_ground((above, below), other)
        sign = {"min": "<", "max": ">", "bitand": "&", "bitor": "|", "bitxor": "^"}[function]
        is_choice = sign in "<>"
        above = (
            _chosen(sign, one, two)
            if is_choice
            else _Sum(tree.word("(", _written(one, 2), f" {sign} ", _written(two, 2), ")"))
        )
    return above, below


def _rounded(how: str, above: _Whole, below: _Whole) -> _Whole:
    """What a prompt rounds is not negative."""
    if how == "round" and below != 1:
        return _operated(_operated(_operated(2, "*", above), "+", below), "/", _operated(2, "*", below))
    return _operated(_operated(above, "+", _operated(below, "-", 1)) if how == "ceil" else above, "/", below)


def calculate(work: Work, call: Call) -> Printed:
    first = next((at for at, item in enumerate(call.arguments) if re.match(r"-[\d(\0]", code.sketch(item.word))), None)
    options, given = options_in("math", call.arguments[:first], "s/scale= b/base=", in_front=True)
    reader = _Reader(work, subjects(work, call, (*given, *(() if first is None else call.arguments[first:]))))
    (above, below), scale = reader.sum(), number_in(options, "s", 6)
    if reader.tokens or not isinstance(scale, int):
        raise Untranslatable("this `math`")
    if base := options.get("b"):
        if base.constant not in ("hex", "16"):
            raise Untranslatable("`math` in this base")
        work.emit(
            tree.call(
                "printf", "-v", name := work.temporary(), "0x%x", tree.quoted(_as_word(_operated(above, "/", below)))
            )
        )
        return Printed((items.one(tree.variable(name)),))
    if below == 1 or scale == 0:
        whole = _operated(above, "/", below)
        return Printed(
            (items.literal(str(whole)) if isinstance(whole, int) else items.one(_as_word(whole), Kind.NUMBER),)
        )
    numbers = (above, below, 10 ** min(scale, 9))
    arguments = (
        items.literal(str(each)) if isinstance(each, int) else items.one(_as_word(each), Kind.NUMBER)
        for each in numbers
    )
    return Printed(
        (items.one(lists.joined(work, work.standard("_ptrans_decimal", *arguments), "").word, Kind.FRACTION),)
    )
