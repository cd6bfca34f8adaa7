"""`test` and `contains`."""

from __future__ import annotations

import operator
import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from dialects.code import nodes as code
from dialects.code.arithmetic.places import NUMERIC_TESTS
from dialects.code.truths import Truth, chained, negated
from dialects.fish.code.builtins import math_command
from dialects.fish.code.builtins.option_parser import options_in
from dialects.fish.code.meaning import forms, items, list_ops, scoping, sinks, sourcing, tree
from dialects.fish.code.meaning.facts import Learnt
from dialects.fish.code.meaning.forms import Kind
from dialects.fish.code.meaning.items import ListItem, Value, forms_of
from dialects.fish.code.meaning.work import Invocation, NoRule, Printout, Work

_UNARY = tuple(f"-{letter}" for letter in "bcdefgGkLOprsStuwxnz")
_BINARY = ("=", "!=", "-nt", "-ot", *NUMERIC_TESTS)
_ERROR = "this form of `test`"


def test(work: Work, call: Invocation) -> Printout:
    arguments = call.arguments
    if call.node.name == "[":
        if not arguments or arguments[-1].constant != "]":
            raise NoRule(_ERROR)
        arguments = arguments[:-1]
    if not arguments:
        return Printout(status=False)
    reader = _TestParser(work, arguments)
    answer = reader.either()
    if reader.rest:
        raise NoRule(_ERROR)
    return answer


def _opposite(answer: Printout) -> Printout:
    narrowing = answer.narrowing and (answer.narrowing[0], answer.narrowing[2], answer.narrowing[1])
    return Printout(status=negated(answer.status or False), narrowing=narrowing)


class _TestParser:
    def __init__(self, work: Work, arguments: Value) -> None:
        self.work, self.rest = work, list(arguments)

    def sign(self, at: int = 0) -> str | None:
        return code.literal(self.rest[at].word) if at < len(self.rest) else None

    def either(self, level: int = 0) -> Printout:
        if level == 2:
            return self.primary()
        answers = [self.either(level + 1)]
        while self.sign() == ("-o", "-a")[level] and self.rest[1:]:
            del self.rest[0]
            answers.append(self.either(level + 1))
        truths = (answer.status or False for answer in answers)
        return Printout(status=chained(("||", "&&")[level], *truths)) if answers[1:] else answers[0]

    def primary(self) -> Printout:
        work, rest, first = self.work, self.rest, self.sign()
        if not rest:
            raise NoRule(_ERROR)
        if (sign := self.sign(1)) in _BINARY and rest[2:] and sign:
            left, _, right, *self.rest = rest
            return compared(work, _operand(work, left), sign, _operand(work, right))
        if first == "!" and rest[1:]:
            del rest[0]
            return _opposite(self.primary())
        if first == "(" and rest[1:]:
            del rest[0]
            answer = self.either()
            if self.sign() != ")":
                raise NoRule(_ERROR)
            del self.rest[:1]
            return answer
        if first in _UNARY and rest[1:] and first:
            _, item, *self.rest = rest
            is_there = item.is_one or first == "-z" or self.rest or item.count
            return _asked(work, first, item) if is_there else _asked_unless_missing(work, first, item)
        return is_filled(work, rest.pop(0))


def _asked_unless_missing(work: Work, sign: str, item: ListItem) -> Printout:
    """Without its argument, the operator is one more text that is not empty."""
    if sign == "-n" and ("",) not in item.forms:
        return Printout()
    item = list_ops.held(work, item)
    is_missing = negated(list_ops.is_there(work, (item,)))
    return Printout(status=chained("||", is_missing, _asked(work, sign, item).status or False))


def _operand(work: Work, item: ListItem) -> ListItem:
    return list_ops.joined(work, (item,), " ") if item.is_list else item


def _narrowed(work: Work, item: ListItem, truth: Truth, holds: Callable[[forms.Element], bool | None]) -> Printout:
    """`holds` says what the answer is for one element, if that can be told."""

    def answer(form: forms.Form) -> bool | None:
        only = "" if form in ((), forms.UNSET) else form[0]
        return None if len(form) > 1 or isinstance(only, forms.Many) else holds(only)

    if item.var and work.facts.holds(Learnt.EXPORTED, item.var):
        return Printout(status=truth)
    answers = set(map(answer, item.forms))
    if answers in ({True}, {False}):
        return Printout(status=answers.pop())
    if not item.var:
        return Printout(status=truth)
    held = scoping.possible(work, item.var)
    yes, no = (frozenset(form for form in held if answer(form) is not other) for other in (False, True))
    return Printout(status=truth, narrowing=(item.var, yes, no))


def is_filled(work: Work, item: ListItem) -> Printout:
    if item.count:
        return Printout(status=tree.test("-gt", item.count, tree.word("0")))
    if item.is_list and "" not in forms.elements(item.forms):
        return Printout(status=list_ops.is_there(work, (item,)))
    word = _operand(work, item).word
    match word:
        case (code.Parameter(operator="//", operands=((code.Literal("\n"),), (code.Literal(" "),))) as joined,):
            word = tuple(code.flattened((joined.inner or replace(joined, operator="", operands=()),)))
    return _narrowed(work, item, tree.test("-n", word), lambda element: element != "")


def _asked(work: Work, sign: str, item: ListItem) -> Printout:
    if sign in ("-n", "-z"):
        return is_filled(work, item) if sign == "-n" else _opposite(is_filled(work, item))
    if sign == "-t":
        return Printout(status=not work.frame.definition or item.constant != "1")  # a prompt's output is taken in
    if work.decides_files and sign in "-e -f -d -r -s" and (path := sourcing.on_this_machine(work, item)) is not None:
        check = {"-d": os.path.isdir, "-e": os.path.exists}.get(sign, os.path.isfile)
        return Printout(status=bool(path) and check(Path.home() / path))
    return Printout(status=tree.test(sign, _operand(work, item).word))


def compared(work: Work, left: ListItem, sign: str, right: ListItem) -> Printout:
    if sign in ("=", "!="):
        if left.constant is not None and right.constant is None:
            left, right = right, left
        if right.constant == "":
            answer = _opposite(is_filled(work, left))
        elif (text := right.constant) is None:
            answer = Printout(status=tree.test("==", left.word, right.word))
        else:
            truth = tree.test("==", left.word, right.word)
            answer = _narrowed(work, left, truth, lambda each: each == text if isinstance(each, str) else None)
        return answer if sign == "=" else _opposite(answer)
    if sign not in NUMERIC_TESTS:
        return Printout(status=tree.test(sign, left.word, right.word))
    kinds = forms.kinds(left.forms | right.forms)
    if Kind.FRACTION in kinds or any("." in (item.constant or "") for item in (left, right)):
        return Printout(status=tree.test(sign, *(math_command.in_millionths(work, item) for item in (left, right))))
    # `test` takes only digits for a number, where [[ ]] would run what it finds.
    truth = tree.test(sign, left.word, right.word)
    if not kinds <= {Kind.NUMBER, ""}:
        command = tree.call("[", tree.quoted(left.word), sign, tree.quoted(right.word), tree.bare("]"))
        truth = code.Statement(command, redirects=(tree.NO_ERRORS,) if work.is_quiet else ())
    if not sinks.is_whole_number(right.constant):
        return Printout(status=truth)
    bound, check = int(right.constant or ""), getattr(operator, sign[1:])
    if work.is_quiet and check(0, bound):  # fish takes no empty text for 0
        return Printout(status=chained("&&", is_filled(work, left).status or False, truth))
    answers = {text: check(int(str(text)), bound) for text in forms.elements(left.forms) if _is_number(text)}
    return _narrowed(work, left, truth, answers.get)


def _is_number(element: forms.Element) -> bool:
    return isinstance(element, str) and sinks.is_whole_number(element)


def contains(work: Work, call: Invocation) -> Printout:
    options, given = options_in("contains", call.arguments, "i/index", in_front=True)
    if not given:
        return Printout(status=False)
    if given[0].is_list:
        given = (list_ops.joined(work, list_ops.element(work, given, 1), ""), *list_ops.sliced(work, given, 2, -1))
    key, others = list_ops.settled(work, _operand(work, given[0])), given[1:]
    if "i" in options:
        found = list_ops.joined(work, work.standard("_ptrans_index_of", key.or_blank(), *others), "")
        return Printout((found,), status=list_ops.is_there(work, (found,)))
    known = [forms.texts(form) for form in forms_of(others)]
    if key.choices is not None and None not in known:
        answers = {text in (texts or ()) for text in key.choices for texts in known}
        if len(answers) == 1:
            return Printout(status=answers.pop())
    if len(known) == 1 and known[0] is not None and key.constant is None:
        others = tuple(map(items.literal, known[0]))
    each = tuple(list_ops.as_list(work, item) for item in others)
    truth = list_ops.is_any(work, each, lambda item: compared(work, key, "=", item).status or False, not key.constant)
    return Printout(status=truth)
