"""Writes subscripts for bash: elements, ranges and searches."""

from __future__ import annotations

import re

from dialects.bash.code.writing import steps
from dialects.bash.code.writing.values import Value, expression, named
from dialects.code import nodes as code
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.writing.quoting import quote
from dialects.code.writing.writer import Writer


def element(writer: Writer, value: Value, subscript: code.Subscript, must_be_named: bool = True) -> Value:
    """`must_be_named` is for code that asks whether the element is there, or assigns to it."""
    if subscript.is_whole and not subscript.flags:
        return value._replace(kind="array") if value.kind == "unknown" else value
    if subscript.flags:
        return _search(writer, value, subscript)
    value = steps.held(writer, value)
    if value.kind == "table":
        return named(f"{value.name}[{key_of(writer, subscript)}]")
    if value.kind == "unknown":
        bounds = [writer.string(word) for word in (subscript.start, subscript.end) if word]
        return named(writer.hoist_call("_ptrans_element", value.name, *bounds))
    if value.name == "@":
        value = named(writer.hoist('("$@")'), "array")
    if value.is_list and not subscript.end:
        return _item(writer, value, subscript.start, must_be_named)
    if not subscript.end and re.fullmatch(r"-[1-9]\d*", place := code.sketch(subscript.start)):
        return expression(f"{value.name}: {place}:1")
    start = index_of(writer, subscript.start, value, starts_range=bool(subscript.end))
    if not subscript.end:
        return expression(f"{value.name}:{start}:1")
    count = f"({index_of(writer, subscript.end, value)})-({start})+1"
    if re.fullmatch(r"[-+()\d]+", count):
        last, first = map(int, re.findall(r"\((\d+)\)", count))
        return steps.mapped(writer, value, f":{start}:{max(last - first + 1, 0)}")
    # A range that starts before a string is cut to fit, and one that starts before an array is empty.
    before = "0" if value.is_list else f"({count})+({start})"
    held = writer.hoist(f"$(({start} < 0 ? {before} : {count}))")
    return steps.mapped(writer, value, f":({start}>0?{start}:0):({held}>0?{held}:0)")


def _item(writer: Writer, array: Value, word: code.Word, must_be_named: bool) -> Value:
    """bash complains about an index before the first, so such an element is looked for past the end."""
    text, length = writer.arithmetic(word), f"${{#{array.each}}}"
    if text.isdecimal() and int(text):
        return named(f"{array.name}[{int(text) - 1}]")
    if re.fullmatch(r"-[1-9]\d*", text) and not must_be_named:
        return expression(f"{array.name}[*]: -1" if text == "-1" else f"{array.name}[*]: {text}:1")
    at = text if text.isidentifier() else writer.hoist(f"$(({text}))")
    index = writer.hoist(f"$(({at} > 0 ? {at} - 1 : {length} + ({length} + {at} < 0 ? 0 : {at})))")
    return named(f"{array.name}[{index}]")


def key_of(writer: Writer, subscript: code.Subscript) -> str:
    return writer.operand(writer.pieces(subscript.key))


def index_of(writer: Writer, word: code.Word, value: Value, starts_range: bool = False) -> str:
    """zsh counts from 1, and from the end with a minus sign."""
    text, length = writer.arithmetic(word), f"${{#{value.each}}}"
    if text.isdecimal() and (starts_range or int(text)):
        return str(max(int(text) - 1, 0))
    if re.fullmatch(r"-\d+", text):
        return f"{length}{text}"
    held = writer.hoist(f"$(({text}))")
    # There is no element 0: a range starts at the first instead, and alone it is looked for past the end.
    return f"({held}<0?{length}+{held}:{held}?{held}-1:{0 if starts_range else length})"


def _search(writer: Writer, value: Value, subscript: code.Subscript) -> Value:
    separator = re.search(r"s(\W)(.*?)\1", subscript.flags)
    flags = subscript.flags.replace(separator[0], "") if separator else subscript.flags
    if set(flags) - set("rRiIwef"):
        raise Unsupported(f"the subscript flag ({subscript.flags})")
    if "w" in flags and not separator:
        value = steps.listed(writer, "_ptrans_words", value)
    elif "w" in flags or "f" in flags:
        value = steps.listed(writer, "_ptrans_split", value, "inner", quote(separator[2] if separator else "\n"))
    how = next((letter for letter in flags if letter in "rRiI"), "")
    if not how:
        return element(writer, value, code.Subscript(subscript.start))
    pattern = writer.pattern((code.Quoted(subscript.start),) if "e" in flags else subscript.start)
    if how in "rR" and value.kind in ("table", ""):
        raise Unsupported(f"the subscript flag ({flags}) on a string or table")
    if value.kind == "table":
        keys = steps.filtered(writer, named(writer.hoist(f'("${{!{value.each}}}")'), "array"), pattern, keep=True)
        return keys if how == "I" else expression(f"{keys.name}[0]")
    if value.kind:
        return _search_array(writer, value._replace(kind="array"), pattern, how)
    name = steps.held(writer, value).name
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
