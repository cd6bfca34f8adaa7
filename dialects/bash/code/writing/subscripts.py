"""Writes subscripts for bash: elements, ranges and searches."""

from __future__ import annotations

import re

from dialects.bash.code.writing import values
from dialects.bash.code.writing.values import Value, expression, named
from dialects.code import nodes as code
from dialects.code.arithmetic.evaluator import constant
from dialects.code.arithmetic.parser import parse
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.lowering.expansions import Step
from dialects.code.writing.writer import Writer


def element(writer: Writer, value: Value, step: Step) -> Value:
    value, subscript = values.held(writer, value), step.subscript
    if value.kind == "table":
        return named(f"{value.name}[{key_of(writer, subscript)}]")
    if value.kind == "unknown":
        bounds = [writer.string(word) for word in (subscript.start, subscript.end) if word]
        return named(writer.hoist_call("_ptrans_element", value.name, *bounds))
    if value.name == "@":
        value = named(writer.hoist('("$@")'), "array")
    if subscript.end:
        return _range(writer, value, subscript.start, subscript.end)
    known = constant(parse(subscript.start)) or 0
    if not value.is_list:
        return expression(f"{value.name}:{f' {known}' if known < 0 else offset_of(writer, subscript.start, value)}:1")
    if known < 0 and not (step.source.operator or step.source.prefix.strip("#")):  # or the element needs a name
        return expression(f"{value.name}[*]: -1" if known == -1 else f"{value.name}[*]: {known}:1")
    return named(f"{value.name}[{offset_of(writer, subscript.start, value)}]")


def _range(writer: Writer, value: Value, start: code.Word, end: code.Word) -> Value:
    """One that starts before a string is cut to fit, and one that starts before an array is empty."""
    offset = offset_of(writer, start, value, before_first=f"${{#{value.each}}}" if value.is_list else "0")
    last = constant(parse(end))
    if last == -1:
        return values.mapped(writer, value, f":{offset}")
    if last is not None and last >= 0 and offset.isdecimal():
        return values.mapped(writer, value, f":{offset}:{max(last - int(offset), 0)}")
    behind = end_of(writer, end, value)
    count = behind if offset == "0" else f"{behind} - {offset}"
    return values.mapped(writer, value, f":{offset}:({behind} > {offset} ? {count} : 0)")


def key_of(writer: Writer, subscript: code.Subscript) -> str:
    return writer.operand(writer.pieces(subscript.key))


def _number(writer: Writer, word: code.Word) -> str:
    """A name or digits, which arithmetic may read more than once."""
    text = writer.arithmetic(word)
    found = re.fullmatch(r"\$\{([A-Za-z_]\w*)\}|(\w+)", text)
    return found[1] or found[2] if found else writer.hoist(f"$(({text}))")


def offset_of(writer: Writer, word: code.Word, value: Value, before_first: str = "") -> str:
    """For an index that counts from 1, or from the end with a minus sign.

    bash complains about a place before the first, so such an element is looked for past the end. For the start of a
    range, `before_first` is the offset in that case, and index 0 is the first.
    """
    known, length = constant(parse(word)), f"${{#{value.each}}}"
    outside = before_first or length
    if known is not None and known >= 0:
        return str(max(known - 1, 0)) if known or before_first else length
    if known is not None:
        return writer.hoist(f"$(({length} < {-known} ? {outside} : {length} - {-known}))")
    at = _number(writer, word)
    if before_first:
        return writer.hoist(f"$(({at} >= 0 ? {at} - !!{at} : {length} + {at} < 0 ? {outside} : {length} + {at}))")
    return writer.hoist(f"$(({at} > 0 ? {at} - 1 : {length} + ({length} + {at} < 0 ? 0 : {at})))")


def end_of(writer: Writer, word: code.Word, value: Value) -> str:
    """The offset behind the element with such an index. It may be negative."""
    known, length = constant(parse(word)), f"${{#{value.each}}}"
    if known is not None:
        return str(known) if known >= 0 else length if known == -1 else f"{length} - {-known - 1}"
    at = _number(writer, word)
    return writer.hoist(f"$(({at} < 0 ? {length} + 1 + {at} : {at}))")


def search(writer: Writer, value: Value, step: Step) -> Value:
    how, pattern = step.manner, writer.pattern(step.operands[0])
    if how in "rR" and value.kind in ("table", ""):
        raise Unsupported(f"the subscript flag ({how}) on a string or table")
    if value.kind == "table":
        keys = values.filtered(writer, values.keys(writer, value), pattern, "keep")
        return keys if how == "I" else expression(f"{keys.name}[0]")
    if value.kind:
        return _search_array(writer, value._replace(kind="array"), pattern, how)
    name = values.held(writer, value).name
    head = writer.hoist(f"${{{name}{'%%' if how == 'i' else '%'}{pattern}*}}")
    return Value(
        f"$((${{#{head}}} + 1))" if how == "i" else f"$((${{#{head}}} == ${{#{name}}} ? 0 : ${{#{head}}} + 1))"
    )


def _search_array(writer: Writer, array: Value, pattern: str, how: str) -> Value:
    """The first (r) or last (R) element that matches, or its index (i, I)."""
    found = writer.hoist({"i": f"$((${{#{array.each}}} + 1))", "I": "0"}.get(how, "''"))
    item, count = writer.temporary(), writer.hoist("0")
    action = f"{found}=${count if how in 'iI' else item}"
    if how.islower():
        action += " && break"
    writer.before.append(
        f'for {item} in "${{{array.each}}}"; do (( ++{count} )); [[ ${item} == {pattern} ]] && {action}; done'
    )
    return named(found)
