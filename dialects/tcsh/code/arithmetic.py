"""Writes arithmetic as csh's expressions, which have whole numbers only, and assign only through `@`."""

from __future__ import annotations

import re
from contextlib import AbstractContextManager
from typing import Protocol

from dialects.code import nodes as code
from dialects.code.arithmetic.operators import COMPARISONS
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.writing.survey import Survey
from dialects.tcsh.code.origins import origins
from dialects.tcsh.code.quoting import reference, word
from dialects.tcsh.code.steps import Choice, Names, Steps

_NUMBER = re.compile(r"0|-?[1-9]\d{0,17}")
_SUMS, _PRODUCTS = ("+", "-"), ("*", "/", "%")
_BINARY = (*_SUMS, *_PRODUCTS, *COMPARISONS, "&&", "||")
_NUMERIC_VARIABLES = ("?", "status", "#", "$", "UID", "EUID", "SHLVL")


class _Values(Protocol):
    names: Names
    survey: Survey
    steps: Steps

    def apart(self) -> AbstractContextManager[Steps]: ...
    def variable(self, name: str) -> str: ...
    def is_local(self, name: str) -> bool: ...
    def pieces(self, parts: code.Word) -> list[str]: ...


class Arithmetic:
    def __init__(self, values: _Values) -> None:
        self.values = values

    def expression(self, term: code.Term) -> str:
        match term:
            case code.Number(int(value)):
                return str(value)
            case code.Variable(subscript=None):
                return self.operand((term.parameter,))
            case code.Expanded((code.Literal("10#"), *digits)):
                return f"({word(self.values.pieces(tuple(digits)))} + 0)"
            case code.Expanded():
                return self.operand(term.word)
            case code.Operation("(", (inside,)):
                return self.expression(inside)
            case code.Operation("-" | "+" as sign, (inside,)):
                return f"0 {sign} {self.grouped(inside)}"
            case code.Operation("!", (inside,)):
                return f"! {self.grouped(inside)}"
            case code.Operation("==" | "!=" as sign, (left, right)):
                return f"{self.compared(left)} {sign} {self.compared(right)}"
            case code.Operation(sign, (left, right)) if sign in _BINARY:
                return f"{self.grouped(left)} {sign} {self.grouped(right)}"
            case code.Operation("?", (condition, yes, no)):
                return self.chosen(condition, yes, no)
            case code.Operation(sign):
                raise Unsupported(f"{sign.replace('x', '')} in arithmetic")
        raise Unsupported("this arithmetic")

    def grouped(self, term: code.Term) -> str:
        """Old versions of tcsh work `a - b - c` out from the right."""
        return f"({self.expression(term)})" if isinstance(term, code.Operation) else self.expression(term)

    def compared(self, term: code.Term) -> str:
        """csh's `==` compares text, so an empty value or one with blanks must be made a number first."""
        match term:
            case code.Variable() if not self.is_number((term.parameter,)):
                return f"{self.expression(term)} + 0"
            case code.Expanded() if not self.is_number(term.word):
                return f"{self.expression(term)} + 0"
        return self.grouped(term)

    def chosen(self, condition: code.Term, yes: code.Term, no: code.Term) -> str:
        name, test = self.values.names.new("number"), self.expression(condition)
        branches = []
        for term in (yes, no):
            with self.values.apart() as steps:
                self.assign(name, term)
            branches.append(steps)
        self.values.steps.append(Choice(test, *branches))
        return word([reference(name)])

    def assign(self, name: str, term: code.Term) -> None:
        expression = self.expression(term)
        self.values.steps.append(f"@ {name} = ({expression})")

    def operand(self, parts: code.Word) -> str:
        """Other shells work out any text as arithmetic, where csh stops."""
        sources = list(origins(parts, self.values.survey))
        if not any(isinstance(node, code.Output) for node in sources):
            for text in (node.text for node in sources if isinstance(node, code.Literal)):
                if text and not _NUMBER.fullmatch(text):
                    raise Unsupported("text that is worked out as a number")
        return word(self.values.pieces(parts))

    def is_number(self, parts: code.Word, seen: frozenset[str] = frozenset()) -> bool:
        """Whether it is sure to be a number as csh would print it."""
        survey = self.values.survey
        match tuple(code.flattened(parts)):
            case (code.Literal(text),):
                return bool(_NUMBER.fullmatch(text))
            case (code.Arithmetic() | code.Parameter(prefix="#"),):
                return True
            case (code.Parameter(name) as part,) if part == code.Parameter(name) and name not in seen:
                if name not in survey.written:
                    return name in _NUMERIC_VARIABLES
                given = survey.assignments.get(name)
                return bool(given and (self.values.is_local(name) or survey.is_set(name, 0))) and all(
                    not each.append and self.is_number(each.value or (), seen | {name}) for each in given or ()
                )
        return False
