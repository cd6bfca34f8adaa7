"""Writes subscripts: elements, ranges and searches."""

from __future__ import annotations

from dialects.code import nodes as code
from dialects.code.arithmetic.evaluator import constant
from dialects.code.arithmetic.parser import parse
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.lowering.expansions import Step
from dialects.fish.code.writing import arithmetic, patterns
from dialects.fish.code.writing.context import Context
from dialects.fish.code.writing.lines import command
from dialects.fish.code.writing.traits import May
from dialects.fish.code.writing.values import (
    Value,
    computed,
    lines_of,
    listed,
    named,
    printed,
    text,
    through,
)


def key_of(writer: Context, subscript: code.Subscript) -> str:
    return writer.string(subscript.key)


def keys_of(table: Value) -> Value:
    return lines_of(f"_ptrans_every_other {table.items}", table.may)


def values_of(table: Value) -> Value:
    return lines_of(
        f"_ptrans_every_other ${table.name}[2..]" if table.name else f"_ptrans_every_other '' {table.items}", table.may
    )


def index_of(writer: Context, subscript: code.Subscript) -> str:
    """fish counts from 1, or from the end with a minus sign, and complains about 0."""
    term, first = parse(subscript.start), subscript.first
    if (known := constant(term)) is not None:
        return str(known + 1 - first if known >= 0 else known)
    match term:
        case code.Operation("-", (code.Expanded((code.Parameter(prefix="#"),)) as count, code.Number(1))) if not first:
            term, first = count, 1
        case code.Operation("+", (_, code.Number(value=step))) if first and step > 0:
            return arithmetic.calculated(writer, term, whole=True).text[0]
    if not first and not any(isinstance(each, code.Operation) and each.sign == "-" for each in code.walk(term)):
        return arithmetic.calculated(writer, arithmetic.plus(term, arithmetic.ONE), whole=True).text[0]
    return computed(f"_ptrans_index {arithmetic.calculated(writer, term, whole=True).word} {first}").text[0]


def as_array(value: Value, subscript: code.Subscript) -> Value:
    """Where a string is an array of one, `eval` may have made more of it."""
    is_string = not (value.is_list or subscript.picks_characters) and value.name.isidentifier()
    return listed(value.name, value.may) if is_string else value


def element(writer: Context, value: Value, step: Step) -> Value:
    value, subscript = as_array(value, step.subscript), step.subscript
    if value.is_table:
        return printed(f"_ptrans_lookup {key_of(writer, subscript)} {value.items}", value.may)
    if not value.is_list and subscript.picks_characters:
        return _range(writer, value, subscript.start, subscript.end or subscript.start)
    if subscript.end:
        return _range(writer, value, subscript.start, subscript.end)
    return at(writer, value, index_of(writer, subscript))


def at(writer: Context, value: Value, index: str) -> Value:
    if index == "0":
        return text()
    return named(f"{writer.held(value).name}[{index}]", value.may | May.BE_EMPTY)


def _range(writer: Context, value: Value, start: code.Word, end: code.Word) -> Value:
    terms = [parse(word) for word in (start, end)]
    first, last = map(constant, terms)
    # fish would turn a range round that runs backwards.
    if first is not None and last is not None and (first > 0 > last or 0 < first <= last):
        if value.is_list:
            return Value(items=f"${writer.held(value).name}[{first}..{last}]", may=value.may)
        return _substring(value, first, "" if last == -1 else f"-e {last + 1 if last < 0 else last}")
    if first is not None and first < 0 and last == -1 and not value.is_list:
        return _substring(value, first)
    bounds = " ".join(arithmetic.calculated(writer, term, whole=True).word for term in terms)
    if value.is_list:
        return lines_of(f"_ptrans_elements {bounds} {value.items}", value.may)
    return through(value, f"_ptrans_characters {bounds}")


def _substring(value: Value, start: int, ending: str = "") -> Value:
    return through(value, command("string sub", "" if start == 1 and ending else f"-s {start}", ending, "--"))


def part_of(writer: Context, value: Value, step: Step) -> Value:
    """`${name:offset:length}`."""
    terms = [parse(word) for word in step.operands]
    is_cut_to_fit = step.source.clamps_offset and (constant(terms[0]) or 0) < 0
    if value.name == "argv" and not is_cut_to_fit:  # $0 comes first
        value = value._replace(items="'' $argv", name="")
        if (known := constant(terms[0])) and known > 0:
            value, terms[0] = value._replace(items="$argv", name="argv"), code.Number(known - 1)
    offset, *lengths = map(constant, terms)
    length = lengths[0] if lengths else None
    if offset is not None and offset >= 0 and (length or not lengths):
        if value.is_list:
            last = "" if length is None else offset + length if length > 0 else length - 1
            return Value(items=f"${writer.held(value).name}[{offset + 1}..{last}]", may=value.may)
        return _substring(value, offset + 1, "" if length is None else f"{'-l' if length > 0 else '-e'} {length}")
    if offset == -1 and not lengths and not value.is_list:
        return _substring(value, -1)
    if step.source.clamps_offset:
        writer.features.add("offset-cut-to-fit")
    bounds = " ".join([*(arithmetic.calculated(writer, term, whole=True).word for term in terms), "''"][:2])
    if value.is_list:
        return lines_of(f"_ptrans_sublist {bounds} {value.items}", value.may)
    return through(value, f"_ptrans_substring {bounds}")


def search(writer: Context, value: Value, step: Step) -> Value:
    how, pattern = step.manner, patterns.read(writer, step.operands[0])
    if any(
        isinstance(piece.part, code.Parameter) and May.HAVE_WILDCARDS in writer.traits.of((piece.part,))
        for piece in pattern
    ):
        writer.differs("a search for a pattern that a variable holds")
    if not value.is_list:
        if how in "rR":
            raise Unsupported(f"the subscript flag ({how}) on a string")
        found = patterns.finished(
            ["^.*?" if how == "i" else "^.*", "(?=", *patterns.regex(writer, pattern), ")"], May.HAVE_LINES
        )
        return computed(f"_ptrans_place {found} {value.word} {how}")
    matcher = patterns.matcher(writer, pattern, value.may, "")
    if value.is_table:
        found_all = through(keys_of(value) if how in "iI" else values_of(value), matcher)
        return found_all if how.isupper() else at(writer, found_all, "1")
    if how in "rR":
        return at(writer, through(value, matcher), "1" if how == "r" else "-1")
    return computed(f"_ptrans_position {how} {patterns.whole(writer, pattern, value.may)} {value.items}")
