"""`math`. Other shells may have only whole numbers, so each value is one of those over another."""

from __future__ import annotations

import math
import re
from dataclasses import replace
from fractions import Fraction

from dialects.code import nodes as code
from dialects.code.arithmetic.parser import parse
from dialects.fish.code.builtins.option_parser import number_in, options_in, subjects
from dialects.fish.code.meaning import forms, items, list_ops, tree
from dialects.fish.code.meaning.forms import Kind
from dialects.fish.code.meaning.items import ListItem, Value
from dialects.fish.code.meaning.work import Invocation, NoRule, Printout, Work

_MILLION = 10**6
_TOKEN = re.compile(r"0x[0-9a-fA-F]+|[\d.\0]+|x(?![a-z])|[a-z]\w*|\S")
_DECIMAL = re.compile(r"-?(\d{1,15}\.?\d{0,9}|\.\d{1,9})")
_LARGEST = 2**53  # beyond it, fish's numbers are not exact
_MOST_NODES = 400

_Whole = int | code.Term
_Ratio = tuple[_Whole, _Whole]


def _term(number: _Whole) -> code.Term:
    if not isinstance(number, int):
        return number
    return code.Number(number) if number >= 0 else code.Operation("-", (code.Number(-number),))


def _operation(sign: str, *operands: _Whole) -> code.Term:
    made = code.Operation(sign, tuple(map(_term, operands)))
    if sum(1 for _ in code.walk(made)) > _MOST_NODES:
        raise NoRule("such a long calculation")
    return made


def _operated(left: _Whole, sign: str, right: _Whole) -> _Whole:
    if right == 0 and sign in "/%":
        raise NoRule("a division by zero")
    if isinstance(left, int) and isinstance(right, int):
        quotient = int(Fraction(left, right or 1))
        results = {"+": left + right, "-": left - right, "*": left * right, "/": quotient, "%": left - quotient * right}
        if abs(results[sign]) > _LARGEST:
            raise NoRule("such a large number in `math`")
        return results[sign]
    if (right, sign) in ((0, "+"), (0, "-"), (1, "*"), (1, "/")):
        return left
    return right if (left, sign) in ((1, "*"), (0, "+")) else _operation(sign, left, right)


def _on_common_ground(left: _Ratio, right: _Ratio) -> tuple[_Whole, _Whole, _Whole]:
    (a, b), (c, d) = left, right
    if isinstance(b, int) and isinstance(d, int) and b and d:
        common = math.lcm(b, d)
        return _operated(a, "*", common // b), _operated(c, "*", common // d), common
    return _operated(a, "*", d), _operated(c, "*", b), _operated(b, "*", d)


def _combined(left: _Ratio, sign: str, right: _Ratio) -> _Ratio:
    if sign in "*/":
        above, below = right if sign == "*" else right[::-1]
        if below == 0:
            raise NoRule("a division by zero")
        return _operated(left[0], "*", above), _operated(left[1], "*", below)
    a, c, common = _on_common_ground(left, right)
    return _operated(a, sign, c), common


def _chosen(sign: str, left: _Whole, right: _Whole) -> _Whole:
    """The smaller or the larger."""
    if isinstance(left, int) and isinstance(right, int):
        return min(left, right) if sign == "<" else max(left, right)
    return _operation("?", _operation(sign, left, right), left, right)


def _ratio(work: Work, item: ListItem) -> _Ratio:
    if _DECIMAL.fullmatch(text := item.constant or "") and not (item.var and item.is_number):
        return Fraction(text).as_integer_ratio()
    if item.is_number:
        return parse(tree.term(item.word)), 1
    if any(not re.fullmatch(rf"{_DECIMAL.pattern}|0x\w+|", text) for text in item.choices or ()):
        raise NoRule("a calculation that a variable holds")
    millionths = list_ops.joined(work, work.standard("_ptrans_millionths", item.or_blank()), "")
    return parse(tree.term(millionths.word)), _MILLION


def in_millionths(work: Work, item: ListItem) -> code.Word:
    above, below = _ratio(work, item)
    return _as_word(_operated(above, "*", _operated(_MILLION, "/", below)))


def _as_word(number: _Whole) -> code.Word:
    return tree.word(str(number)) if isinstance(number, int) else (code.Arithmetic(number),)


def _unguarded(item: ListItem) -> ListItem:
    """`$n/2` is missing where `$n` is, which is an error anyway."""
    match item.word:
        case (code.Parameter(operator=":+", operands=(inside,)),):
            return _unguarded(replace(item, word=tuple(code.flattened(inside))))
    return item


class _MathParser:
    def __init__(self, work: Work, value: Value) -> None:
        self.work, self.tokens = work, list[str | ListItem]()
        for item in list_ops.spread(work, value):
            item = _unguarded(list_ops.joined(work, (item,), " "))
            if "\0" not in code.sketch(item.word) or len(item.word) > 1:
                self._take_apart(item)
            else:
                self.tokens += _TOKEN.findall(item.constant) if item.constant and not item.is_number else [item]

    def _take_apart(self, item: ListItem) -> None:
        expansions = tree.expansions_in(item.word)
        for token in _TOKEN.findall(code.sketch(item.word)):
            if "\0" not in token:
                self.tokens.append(token)
                continue
            word = tree.unsketched(token, expansions)
            known = self.work.pieces.get(word[0]) if len(word) == 1 else None
            self.tokens.append(ListItem(word, known or forms.one_of(Kind.TEXT)))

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
        base = value = self.operand()
        if self.take("^"):
            count, below = self.power()
            if not (isinstance(count, int) and below == 1 and 0 < count < 10):
                raise NoRule("this power")
            for _ in range(count - 1):
                value = _combined(value, "*", base)
        return value

    def operand(self) -> _Ratio:
        if sign := self.take("-", "+"):  # it binds more tightly than ^
            return _combined((0, 1), sign, self.operand())
        token = self.tokens.pop(0) if self.tokens else ""
        if isinstance(token, ListItem):
            return _ratio(self.work, token)
        if token == "(":
            return self.closed(self.sum())
        if re.fullmatch(r"0x[0-9a-fA-F]{1,13}", token):
            return int(token, 16), 1
        if _DECIMAL.fullmatch(token):
            return Fraction(token).as_integer_ratio()
        if token not in ("floor", "ceil", "round", "abs", "min", "max", "bitand", "bitor", "bitxor"):
            raise NoRule(f"`{token}` in `math`")
        is_enclosed, arguments = self.take("("), [self.sum()]
        while self.take(","):
            arguments.append(self.sum())
        value = _applied(token, arguments)
        return self.closed(value) if is_enclosed else value

    def closed(self, value: _Ratio) -> _Ratio:
        if not self.take(")"):
            raise NoRule("this `math`")
        return value


def _applied(function: str, arguments: list[_Ratio]) -> _Ratio:
    (above, below), *others = arguments
    if bool(others) == (function in ("floor", "ceil", "round", "abs")) and function not in ("min", "max"):
        raise NoRule(f"`{function}` with so many arguments")
    if isinstance(below, int) and below < 0:
        above, below = _operated(0, "-", above), -below
    if function in ("floor", "ceil", "round"):
        return _rounded(function, above, below), 1
    if function == "abs":
        return _chosen(">", above, _operated(0, "-", above)), below
    for other in others:
        one, two, below = _on_common_ground((above, below), other)
        if function in ("min", "max"):
            above = _chosen("<" if function == "min" else ">", one, two)
        elif below == 1:
            above = _operation({"bitand": "&", "bitor": "|", "bitxor": "^"}[function], one, two)
        else:
            raise NoRule(f"`{function}` of what may be a fraction")
    return above, below


def _rounded(how: str, above: _Whole, below: _Whole) -> _Whole:
    """A variable is taken not to be negative, but a difference may be."""
    if below == 1:
        return above
    if not any(isinstance(node, code.Operation) and node.sign == "-" for node in code.walk(_term(above))):
        return _rounded_positive(how, above, below)
    mirrored = {"floor": "ceil", "ceil": "floor"}.get(how, how)
    if_negative = _operated(0, "-", _rounded_positive(mirrored, _operated(0, "-", above), below))
    if isinstance(above, int):
        return if_negative
    return _operation("?", _operation("<", above, 0), if_negative, _rounded_positive(how, above, below))


def _rounded_positive(how: str, above: _Whole, below: _Whole) -> _Whole:
    if how == "round":
        return _operated(_operated(_operated(2, "*", above), "+", below), "/", _operated(2, "*", below))
    return _operated(_operated(above, "+", _operated(below, "-", 1)) if how == "ceil" else above, "/", below)


def calculate(work: Work, call: Invocation) -> Printout:
    first = next((at for at, item in enumerate(call.arguments) if re.match(r"-[\d(\0]", code.sketch(item.word))), None)
    options, given = options_in("math", call.arguments[:first], "s/scale= b/base=", in_front=True)
    reader = _MathParser(work, subjects(work, call, (*given, *(() if first is None else call.arguments[first:]))))
    (above, below), scale = reader.sum(), number_in(options, "s", 6)
    if reader.tokens or not isinstance(scale, int) or not 0 <= scale <= 9:
        raise NoRule("this `math`")
    if base := options.get("b"):
        return Printout((_in_base(work, _operated(above, "/", below), base),))
    if below == 1 or scale == 0:
        return Printout((_as_item(_operated(above, "/", below)),))
    if isinstance(above, int) and isinstance(below, int):
        return Printout((items.literal(f"{above / below:.{scale}f}".rstrip("0").rstrip(".")),))
    decimal = work.standard("_ptrans_decimal", *map(_as_item, (above, below, 10**scale)))
    return Printout((items.one(list_ops.joined(work, decimal, "").word, Kind.FRACTION),))


def _as_item(number: _Whole) -> ListItem:
    return items.literal(str(number)) if isinstance(number, int) else items.one(_as_word(number), Kind.NUMBER)


def _in_base(work: Work, number: _Whole, base: ListItem) -> ListItem:
    if base.constant not in ("hex", "16"):
        raise NoRule("`math` in this base")
    if isinstance(number, int):
        return items.literal(hex(number))
    return items.one(work.formatted("0x%x", _as_word(number)))
