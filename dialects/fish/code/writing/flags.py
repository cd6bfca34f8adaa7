"""Writes the flags and modifiers of an expansion, such as `(s:/:)` and `:t`."""

from __future__ import annotations

import re

from dialects.code import nodes as code
from dialects.code.arithmetic.parser import parse
from dialects.code.evaluating.patterns import Unsupported
from dialects.fish.code.writing import arithmetic, patterns
from dialects.fish.code.writing.context import Context
from dialects.fish.code.writing.values import (
    Value,
    as_one,
    joined,
    lines_of,
    printed,
    replaced,
    split,
    through,
    words_of,
)
from dialects.fish.emitting.words import quote

_KNOWN = frozenset("@CDFLMOPQSUVafjklopqrstuvz")
_EACH = {
    "U": "string upper --",
    "L": "string lower --",
    "C": "_ptrans_capitalize",
    "D": "_ptrans_as_typed",
    "Q": "string unescape --",
    "q": "string escape -n --",
}
_MODIFIERS = {
    "u": _EACH["U"],
    "l": _EACH["L"],
    "Q": _EACH["Q"],
    "q": _EACH["q"],
    "h": "path dirname --",
    "t": "path basename --",
    "r": r"string replace -r -- '\.[^./]*$' ''",
    "e": r"string replace -r -- '^.*\.([^./]*)$|^.*' '$1'",
    "a": "_ptrans_absolute",
    "A": "path resolve --",
    "P": "path resolve --",
}


def check_known(writer: Context, node: code.Parameter) -> None:
    letters = "".join(flag.letter for flag in node.flags)
    if unknown := [letter for letter in letters if letter not in _KNOWN]:
        raise Unsupported(f"the expansion flag ({unknown[0]})")
    letters += "".join(modifier.letter for modifier in node.modifiers if modifier.letter == "Q")
    if found := re.search("qq+|[QVz]", letters):
        writer.differs(f"the expansion flag ({found[0]})")


def joined_by_flag(writer: Context, node: code.Parameter, value: Value) -> Value:
    if flag := node.flag("j"):
        return joined(value, writer.string(flag.arguments[0]))
    return joined(value, r"\n") if node.flag("F") else as_one(value, writer.splitting())


def modified(writer: Context, modifier: code.Flag, value: Value) -> Value:
    letter = modifier.letter
    if letter in ("s", "gs"):
        old, new = modifier.arguments
        parts = (each for part in code.flattened(new) for each in _with_match(part, old))
        return replaced(value, writer.string(old), writer.string(tuple(parts)), everywhere=letter == "gs")
    if letter not in _MODIFIERS:
        raise Unsupported(f"the modifier :{letter}")
    if count := int(code.sketch(modifier.arguments[0])) if modifier.arguments else 0:
        kept = f"^(/|(?:[^/]*/){{{count - 1}}}[^/]+)/.*" if count > 1 else "^(/|[^/]+).*"
        kept = kept.replace("/|(?:", "(?:") if letter == "h" else f"^.*?/((?:[^/]+/){{{count - 1}}}[^/]+)/*$"
        return through(value, f"string replace -r -- {quote(kept)} '$1'")
    return through(value, _MODIFIERS[letter], " | string trim -c /" if letter == "t" else "")  # the root has no tail


def _with_match(part: code.Part, old: code.Word) -> code.Word:
    if not isinstance(part, code.Literal):
        return (part,)
    texts = re.split(r"(\\.|&)", part.text)
    return tuple(
        each for text in texts for each in (old if text == "&" else (code.Literal(re.sub(r"^\\(.)$", r"\1", text)),))
    )


def flagged(writer: Context, node: code.Parameter, value: Value, quoted: bool, spread: bool) -> Value:
    """In the order in which the source applies them."""
    letters = "".join(flag.letter for flag in node.flags)
    splits = node.flag("s") or node.flag("f")
    if value.is_list and ((splits and not node.flag("@")) or "j" in letters or "F" in letters):
        value = joined_by_flag(writer, node, value)
    if splits:
        separator = splits.arguments[0] if splits.arguments else (code.Literal("\n"),)
        if quoted and not spread and (known := code.literal(separator)):  # only the empty fields at the ends stay
            value = through(value, f"string replace -ra -- {quote(f'({patterns.escaped(known)})+')} '$1'")
        value = split(value, writer.string(separator), keeps_empty=quoted)
    elif "=" in node.prefix or "z" in letters:
        value = words_of(value, writer.splitting())
    for letter, command in _EACH.items():
        value = through(value, command) if letter in letters else value
    if value.is_list:
        value = _ordered(letters, value)
    for flag in node.flags:
        value = _padded(writer, flag, value) if flag.letter in "lr" and flag.arguments else value
    return value


def _ordered(letters: str, value: Value) -> Value:
    if "u" in letters:
        value = lines_of(f"_ptrans_unique {value.items}", value.may)
    if "a" not in letters and ("o" in letters or "O" in letters):
        value = lines_of(rf"string join -- \n {value.items} | sort", value.may)
    return Value(items=f"(_ptrans_items {value.items})[-1..1]", may=value.may) if "O" in letters else value


def _padded(writer: Context, flag: code.Flag, value: Value) -> Value:
    width, *fills = flag.arguments
    sign = code.literal(sum(fills, ()))
    if not (value.is_list or any(value.text)) and sign is not None and len(sign) < 2:
        count = arithmetic.calculated(writer, code.Operation("abs", (parse(width),)), whole=True).word
        return printed(f"string repeat -n {count} -- {quote(sign or ' ')}", value.may)
    columns = arithmetic.whole_number(writer, width)
    fill, nearest, *_ = map(writer.string, (*fills, (), ()))
    return through(value, f"_ptrans_pad {flag.letter} {columns} {fill} {nearest}")
