"""Writes assignments as `set`."""

from __future__ import annotations

import re

from dialects.code import nodes as code
from dialects.code.analysis.editing import find
from dialects.code.arithmetic.evaluator import constant
from dialects.code.arithmetic.parser import parse
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.lowering.assignments import entries, one_by_one, spliced
from dialects.code.lowering.hoisting import default_in_place
from dialects.code.writing.lines import Lines
from dialects.fish.code.writing import arithmetic, separators, subscripts, variables
from dialects.fish.code.writing.context import Context
from dialects.fish.code.writing.lines import command
from dialects.fish.code.writing.values import named
from dialects.fish.emitting.colours import coloured
from dialects.fish.emitting.words import unquoted
from dialects.fish.emitting.words import word as joined_word

_COLOURS = re.compile(r"(\x1b\[[\d;]*m)+")


def written_assignment(writer: Context, assign: code.Assign, scope: str | None = None) -> Lines:
    """`scope` are the options of a declaration."""
    name, kind = assign.name, writer.kind(assign.name)
    if (special := _to_special(writer, assign)) is not None:
        return special
    if not assign.subscript and (both := default_in_place(writer, assign)):
        first, otherwise = both
        is_idle = scope is None and first.value == code.reference(name)
        return ([] if is_idle else written_assignment(writer, first, scope)) + writer.command(otherwise)
    head = command("set", writer.scope_option(name) if scope is None else scope)
    if kind == "table":
        return [] if name in writer.palettes else _to_table(writer, assign, head)
    head, target = ("set", "argv") if writer.is_arguments(name) else (head, writer.variable(name))
    if assign.subscript:
        return _to_element(writer, assign, assign.subscript, head, target)
    if assign.items is not None:
        return _to_array(writer, assign, assign.items, head, target)
    if kind == "integer":
        return [command(head, target, _number(writer, assign))]
    if assign.value is None:
        return [command(head, target)]
    if kind == "array" and not assign.means_first:
        return [command(head, "-a" if assign.append else "", target, writer.string(assign.value, quoted=False))]
    if kind == "array" and (scope is None or assign.append):
        target += "[1]"
    return _to_string(writer, assign, head, target)


def _to_special(writer: Context, assign: code.Assign) -> Lines | None:
    """For a variable that the shell itself looks at."""
    match assign.name:
        case "IFS":
            writer.separators, writer.doubts_separators = separators.given_by(writer, assign.value), assign.append
            return []
        case "SECONDS":
            variables.lookup(writer, assign.name)
            return [f"set -g {variables.STARTED} (math (date +%s) - {_number(writer, assign)})"]
        case "PWD":
            raise Unsupported("an assignment to PWD")
        case "LC_ALL" | "LC_CTYPE" | "LANG" if code.literal(assign.value) in ("C", "POSIX") and _measures(writer):
            writer.differs("counting bytes")
    return None


def _measures(writer: Context) -> bool:
    def counts(node: code.Parameter) -> bool:
        return "#" in node.prefix or node.operator == ":" or "?" in code.sketch(sum(node.operands[:1], ()))

    return any(counts(node) and not writer.kind(node.name) for node in find(writer.definition, code.Parameter))


def _to_array(writer: Context, assign: code.Assign, items: tuple[code.Item, ...], head: str, target: str) -> Lines:
    if not any(item.key for item in items):
        values = writer.arguments(tuple(item.value for item in items))
        return [command(head, "-a" if assign.append else "", target, values)]
    emptying = [] if assign.append else [command(head, target)]
    return emptying + [line for element in one_by_one(assign, items) for line in writer.assign(element)]


def _to_string(writer: Context, assign: code.Assign, head: str, target: str) -> Lines:
    pieces = writer.pieces(assign.value or (), quoted=False)
    if _COLOURS.fullmatch(code.literal(assign.value) or "") and not writer.traits.looks_into_colours:
        pieces = coloured("".join(pieces))
    if assign.append:
        old = named(target, writer.traits.variable(assign.name)).text
        return [command(head, target, joined_word([*old, *pieces]))] if any(pieces) or writer.kind(assign.name) else []
    return [command(head, target, joined_word(pieces))]


def _number(writer: Context, assign: code.Assign) -> str:
    term = parse(assign.value or ())
    if assign.append:
        term = arithmetic.plus(code.Variable(assign.name), term)
    return arithmetic.calculated(writer, term, whole=True).word


def _to_element(writer: Context, assign: code.Assign, subscript: code.Subscript, head: str, target: str) -> Lines:
    is_list = writer.kind(assign.name) == "array"
    is_range = subscript.end or assign.items is not None or not is_list
    if subscript.flags or (assign.append and is_range):
        raise Unsupported("an assignment to this kind of subscript")
    if not (is_list or assign.name in writer.survey.strings):
        raise Unsupported("an assignment to an element of what is not known to be an array")
    if is_list and _may_lie_outside(writer, assign.name, constant(parse(subscript.start)), bool(is_range)):
        writer.differs("an assignment that may lie outside the array")
    if is_range:
        return writer.assign(spliced(writer, assign, subscript))
    index = subscripts.index_of(writer, subscript)
    old = named(f"{target}[{index}]").text if assign.append else []
    value = joined_word([*old, *writer.pieces(assign.value or (), quoted=False)])
    return [command(head, f"{target}[{unquoted(index)}]", value)]


def _may_lie_outside(writer: Context, name: str, index: int | None, is_range: bool) -> bool:
    """fish adds no elements in front of a list, and none to reach a range behind it."""
    whole = (each.items for each in writer.survey.assignments[name] if not (each.subscript or each.append))
    least = min((len(items) for items in whole if items is not None), default=0)
    return index is not None and (-index > max(least, 1) or (is_range and index > least + 1))


def _to_table(writer: Context, assign: code.Assign, head: str) -> Lines:
    name, pairs = assign.name, entries(assign.items or ())
    if assign.subscript:
        old = (code.Parameter(name, subscripts=(assign.subscript,)),) if assign.append else ()
        value = writer.string((*old, *(assign.value or ())), quoted=False)
        if writer.is_record(name):
            return [command(head, writer.entry(name, code.sketch(assign.subscript.start)), value)]
        key, target = subscripts.key_of(writer, assign.subscript), writer.variable(name)
        return [f"{head} {target} (_ptrans_without {key} ${target}) {key} {value}"]
    if assign.value is not None:
        raise Unsupported("a string as the value of a table")
    if writer.is_record(name):
        values = {code.sketch(key or ()): writer.string(value, quoted=False) for key, value in pairs}
        keys = values if assign.append else writer.records[name]
        return [command(head, writer.entry(name, key), values.get(key, "")) for key in keys]
    target = writer.variable(name)
    words = [
        writer.arguments((value,)) if key is None else f"{writer.string(key)} {writer.string(value)}"
        for key, value in pairs
    ]
    keys_given = [code.literal(key) for key, _ in pairs if key]
    if assign.append or len(set(keys_given)) < len(keys_given):
        return [f"{head} {target} ({command('_ptrans_merged', f'${target}' if assign.append else '', *words)})"]
    return [command(head, target, *words)]


def to_computed(writer: Context, name: code.Word, arguments: str, options: str = "") -> Lines:
    """`options` are those of a declaration."""
    if (known := code.literal(name)) and known.isidentifier():
        return [writer.set_line(known, arguments)]
    if "[" in code.sketch(name):
        raise Unsupported("an assignment to an element by its name")
    target = writer.operands((name,))
    if options or not writer.frame.visible:
        return [f"set {options or '-g'} {target} {arguments}"]
    return [f"set -q {target} || set -g {target}", f"set {target} {arguments}"]
