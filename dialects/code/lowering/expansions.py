"""Takes a parameter expansion apart into steps, in the order in which its shell makes them.

`${(U)${PWD:t}[1]}` becomes upper(element(tail(PWD))). A writer has a table that says how it makes each step.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import reduce

from dialects.code import nodes as code
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.lowering.target import Target
from dialects.code.prompt_text import UNSTYLED

# Each of these steps makes other text of a string, or of each element.
_PLAIN_OPERATORS = {
    "^^": "upper", "@U": "upper", ",,": "lower", "@L": "lower", "^": "first upper", "@u": "first upper",
    ",": "first lower", "@E": "unescape", UNSTYLED: "unstyled",
}  # fmt: skip
_MODIFIERS = {
    "u": "upper", "l": "lower", "q": "quote", "Q": "unquote", "h": "head", "t": "tail", "r": "root", "e": "extension",
    "a": "absolute", "A": "real", "P": "real",
}  # fmt: skip
_CONVERTING_FLAGS = {
    "U": "upper", "L": "lower", "C": "capitalize", "D": "as typed", "%%": "as substituted", "%": "as prompt",
    "q": "quote", "Q": "unquote",
}  # fmt: skip
_ON_ELEMENTS = (":", ":|", ":*", "-", "+")  # the operators that see a list even between double quotes
_NEWLINE: code.Word = (code.Literal("\n"),)
_NO_SUBSCRIPT, _NO_SOURCE = code.Subscript(()), code.Parameter()


@dataclass(frozen=True)
class Lookup(code.Part):
    """The whole value of a variable."""

    name: str


@dataclass(frozen=True)
class Step(code.Part):
    """One operation on a string or a list. `source` is the expansion, for the operator and what it means."""

    name: str
    operands: code.Words = ()
    manner: str = ""
    subscript: code.Subscript = _NO_SUBSCRIPT
    subject: code.Part = Lookup("")
    source: code.Parameter = _NO_SOURCE


def lowered(target: Target, node: code.Parameter, quoted: bool) -> code.Part:
    if unknown := [flag.letter for flag in node.flags if flag.letter not in target.expansion_flags]:
        raise Unsupported(f"the expansion flag ({unknown[0]})")
    return _applied(_operations(target, node, quoted), subject_of(target, node, quoted), node)


def subject_of(target: Target, node: code.Parameter, quoted: bool) -> code.Part:
    """What the operator works on."""
    if is_last_argument(node):
        return Step("element", subscript=code.Subscript((code.Literal("-1"),)), subject=Lookup("@"))
    return _applied(_selections(target, node, quoted), node.inner or Lookup(node.name), node)


def is_last_argument(node: code.Parameter) -> bool:
    """`${!#}`"""
    return (node.name, node.prefix) == ("#", "!") or (node.name, node.operator) == ("!", "#")


def _applied(steps: Iterator[Step], start: code.Part, node: code.Parameter) -> code.Part:
    def on(subject: code.Part, step: Step) -> code.Part:
        return replace(step, subject=subject, source=step.source if step.source.operator else node)

    return reduce(on, steps, start)


def _selections(target: Target, node: code.Parameter, quoted: bool) -> Iterator[Step]:
    match node.inner:
        case code.Parameter() as inner if inner.flag("s") and not inner.flag("@") and quoted:
            yield Step("without empty")  # empty fields do not survive nesting
        case code.Parameter() as inner if not quoted and _may_list_empty(target, inner):
            yield Step("without empty")
        case code.Output() if not quoted and (node.subscripts or "#" in node.prefix):
            yield Step("words")
    if node.flag("t"):
        yield Step("type")
        return
    subscripts, is_table = node.subscripts, target.survey.is_table(node.name, target.scope)
    if node.means_first and not subscripts and (is_table or target.is_array(node.name)):
        subscripts = (code.Subscript((code.Literal("0"),), first=0),)
    is_whole = not subscripts or subscripts[0].is_whole
    if is_table and is_whole:
        yield _listing(target, node)
    elif is_table and node.flag("k") and (node.flag("v") or subscripts[0].flags not in ("i", "I")):
        raise Unsupported("a search for keys")
    elif "!" in node.prefix and subscripts and is_whole:
        yield Step("indexes")
    for subscript in subscripts:
        yield from _picked(subscript, is_list=is_table or target.is_array(node.name))
    if node.flag("P") or ("!" in node.prefix and not (subscripts and is_whole)):
        yield Step("pointed at")


def _may_list_empty(target: Target, node: code.Parameter) -> bool:
    is_whole = all(each.is_whole or each.end for each in node.subscripts) and not node.prefix
    is_list = target.is_array(node.name) and is_whole and not (node.flag("j") or node.flag("F"))
    return is_list and target.survey.may_hold_empty(node.name)


def _listing(target: Target, node: code.Parameter) -> Step:
    """For the whole of a table."""
    if not (node.flag("k") or "!" in node.prefix):
        return Step("values")
    if not (node.flag("o") or node.flag("O") or "#" in node.prefix):
        target.warn_of_key_order()
    return Step("pairs" if node.flag("v") else "keys")


def _picked(subscript: code.Subscript, is_list: bool) -> Iterator[Step]:
    separator = re.search(r"s(\W)(.*?)\1", subscript.flags)
    flags = subscript.flags.replace(separator[0], "") if separator else subscript.flags
    if set(flags) - set("rRiIwef"):
        raise Unsupported(f"the subscript flag ({subscript.flags})")
    if not is_list and ("f" in flags or ("w" in flags and separator)):
        yield Step("split", ((code.Literal(separator[2]),) if separator else _NEWLINE,), "none")
    elif not is_list and "w" in flags:
        yield Step("words", manner="at blanks")
    if how := re.search("[rRiI]", flags):
        yield Step("search", ((code.Quoted(subscript.start),) if "e" in flags else subscript.start,), how[0])
    else:
        yield Step("whole" if subscript.is_whole else "element", subscript=replace(subscript, flags=""))


def _operations(target: Target, node: code.Parameter, quoted: bool) -> Iterator[Step]:
    joins = quoted and not (node.is_spread or "#" in node.prefix or ("!" in node.prefix and not node.subscripts))
    joins_late = node.joins_last or node.operator in _ON_ELEMENTS
    if joins and not joins_late:
        yield _joining(node)
    if node.operator and not is_last_argument(node):
        yield _operator(node)
    if joins and joins_late:
        yield _joining(node)
    yield from map(_modifier, node.modifiers)
    if "#" in node.prefix:
        yield Step("columns" if node.flag("m") else "length")
        return
    yield from _regrouping(node, quoted)
    letters = "".join(flag.letter for flag in node.flags)
    yield from (Step(name) for signs, name in _CONVERTING_FLAGS.items() if letters.count(signs[0]) >= len(signs))
    yield from _ordering(letters)
    yield from (
        Step("pad", each.arguments, each.letter) for each in node.flags if each.letter in "lr" and each.arguments
    )
    if "e" in letters:
        if not target.survey.config.whole:
            raise Unsupported("the expansion flag (e)")
        yield Step("substitute")


def _joining(node: code.Parameter) -> Step:
    """It leaves a string as it is. Without an operand, it joins with the first character of IFS."""
    if flag := node.flag("j"):
        return Step("join", flag.arguments)
    return Step("join", (_NEWLINE,) if node.flag("F") else ())


def _operator(node: code.Parameter) -> Step:
    operator = node.operator
    if operator in _PLAIN_OPERATORS and not any(node.operands):
        return Step(_PLAIN_OPERATORS[operator])
    if operator[-1] in "-+=?":
        return Step("default", node.operands)
    if operator[0] in "#%":
        if node.flag("S"):
            raise Unsupported(f"the flag (S) with {operator}")
        return Step("cut", node.operands)
    if operator[0] == "/" or operator == ":/":
        return Step("replace", node.operands)
    if operator == ":#":
        return Step("filter", node.operands, "keep" if node.flag("M") else "drop")
    if operator in (":*", ":|"):
        return Step("compare", node.operands, "keep" if operator == ":*" else "drop")
    if operator == ":":
        return Step("slice", node.operands)
    raise Unsupported(f"the expansion operator {operator}")


def _modifier(modifier: code.Flag) -> Step:
    if modifier.letter in _MODIFIERS:
        return Step(_MODIFIERS[modifier.letter], modifier.arguments)
    if modifier.letter not in ("s", "gs"):
        raise Unsupported(f"the modifier :{modifier.letter}")
    old, new = modifier.arguments
    operands = ((code.Quoted(old),), tuple(each for part in code.flattened(new) for each in _with_match(part, old)))
    return Step("replace", operands, source=code.Parameter(operator="//" if modifier.letter == "gs" else "/"))


def _with_match(part: code.Part, old: code.Word) -> code.Word:
    """In the new text of `:s`, an & stands for the old."""
    if not isinstance(part, code.Literal):
        return (part,)
    texts = re.split(r"(\\.|&)", part.text)
    return tuple(
        each for text in texts for each in (old if text == "&" else (code.Literal(re.sub(r"^\\(.)$", r"\1", text)),))
    )


def _regrouping(node: code.Parameter, quoted: bool) -> Iterator[Step]:
    """The manner of a split says which empty fields stay."""
    splits = node.flag("s") or node.flag("f")
    if node.flag("j") or node.flag("F") or (splits and not node.flag("@")):
        yield _joining(node)
    if splits:
        yield Step(
            "split", splits.arguments or (_NEWLINE,), "none" if not quoted else "all" if node.is_spread else "ends"
        )
    elif "=" in node.prefix or node.flag("z"):
        yield Step("words")


def _ordering(letters: str) -> Iterator[Step]:
    """Each of these leaves a string as it is."""
    if "u" in letters:
        yield Step("unique")
    if "a" not in letters and ("o" in letters or "O" in letters):
        yield Step("sort")
    if "O" in letters:
        yield Step("reverse")
