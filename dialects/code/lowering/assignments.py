"""Rewrites assignments and declarations that a target has no form for."""

from __future__ import annotations

from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.arithmetic.evaluator import constant
from dialects.code.arithmetic.parser import parse
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.lowering.calls import NOTHING, function_finding
from dialects.code.lowering.target import Target


def instead_of(target: Target, declaration: code.Declare) -> code.Command | None:
    """What takes the place of one that declares no variables. None for any other."""
    options = set(declaration.options) | ({"E"} if declaration.verb == "float" else set())
    if options & set("fF"):
        names = tuple((code.Literal(assign.name),) for assign in declaration.assigns) + declaration.computed
        form = "definition" if "f" in options else "function"
        return NOTHING if declaration.verb == "export" else function_finding(target, names, form)
    if options & set(target.refused_attributes):
        raise Unsupported("a listing of variables" if options & set("pm") else "a variable of this type")
    return None


def entries(items: tuple[code.Item, ...]) -> list[tuple[code.Word | None, code.Word]]:
    """The keys and values that fill a table. Where a word may be several, the keys are not known."""
    if all(item.key for item in items):
        return [(item.key, item.value) for item in items]
    if len(items) % 2 or any(code.literal(item.value) is None for item in items[::2]):
        return [(None, item.value) for item in items]
    return [(key.value, value.value) for key, value in zip(items[::2], items[1::2], strict=True)]


def one_by_one(assign: code.Assign, items: tuple[code.Item, ...]) -> list[code.Assign]:
    """An assignment for each element of `name=([2]=a [5]=b)`."""
    if not all(item.key for item in items):
        raise Unsupported("an array with only some of its indexes given")
    first = 0 if assign.leaves_gaps else 1
    element = replace(assign, items=None, append=False)
    return [replace(element, value=item.value, subscript=code.Subscript(item.key or (), first=first)) for item in items]


def spliced(target: Target, assign: code.Assign, subscript: code.Subscript) -> code.Assign:
    """An assignment to some elements or characters becomes one of the whole, with what is around them kept."""

    def kept(start: int, end: int) -> code.Words:
        picked = code.Subscript((code.Literal(str(start)),), (code.Literal(str(end)),))
        return ((code.Quoted((code.Parameter(assign.name, flags=(code.Flag("@"),), subscripts=(picked,)),)),),)

    first, last = (constant(parse(each)) for each in (subscript.start, subscript.end or subscript.start))
    if not (first and last):
        raise Unsupported("an assignment to this range")
    ahead, behind = () if first == 1 else kept(1, first - 1), () if last == -1 else kept(last + 1, -1)
    if target.kind(assign.name) != "array":
        return code.Assign(assign.name, sum((*ahead, assign.value or (), *behind), ()))
    new = [item.value for item in assign.items] if assign.items is not None else [(code.Quoted(assign.value or ()),)]
    return code.Assign(assign.name, items=tuple(map(code.Item, (*ahead, *new, *behind))))
