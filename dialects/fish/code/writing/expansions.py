"""Writes the parts of a word that yields one string, and the steps of an expansion."""

from __future__ import annotations

import re
from collections.abc import Callable

from dialects.code import nodes as code
from dialects.code.arithmetic.parser import parse
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.lowering.expansions import Lookup, Step, lowered, subject_of
from dialects.code.lowering.hoisting import Temporary
from dialects.code.prompt_text import PromptText
from dialects.fish.code.writing import arithmetic, operators, patterns, subscripts, variables
from dialects.fish.code.writing.context import Context
from dialects.fish.code.writing.lines import substitution
from dialects.fish.code.writing.traits import May, of_text
from dialects.fish.code.writing.values import (
    Value,
    Worked,
    as_one,
    computed,
    joined,
    lines_of,
    named,
    printed,
    split,
    text,
    through,
    without_empty,
    words_of,
)
from dialects.fish.emitting.words import quote

_EXISTS = {"commands": "command -q", "functions": "functions -q", "builtins": "builtin -q", "parameters": "set -q"}
# The steps that one command makes, for a string or for each element.
_FOR_EACH = {
    "absolute": "_ptrans_absolute",
    "as typed": "_ptrans_as_typed",
    "capitalize": "_ptrans_capitalize",
    "extension": r"string replace -r -- '^.*\.([^./]*)$|^.*' '$1'",
    "first lower": "_ptrans_first_letter lower",
    "first upper": "_ptrans_first_letter upper",
    "lower": "string lower --",
    "quote": "string escape -n --",
    "real": "path resolve --",
    "root": r"string replace -r -- '\.[^./]*$' ''",
    "unescape": r"printf '%b\n'",
    "unquote": "string unescape --",
    "unstyled": r"string replace -ra -- '\e(\(B|\[[\d;]*[A-Za-z])' ''",
    "upper": "string upper --",
}


def pieces_of(writer: Context, word: code.Word, quoted: bool = True) -> list[str]:
    pieces: list[str] = []
    for outer in word:
        for part in code.flattened((outer,)):
            value = value_of(writer, part, quoted or isinstance(outer, code.Quoted))
            if value.is_list:
                is_blank = isinstance(part, code.Parameter) and part.joins_last and part.is_spread
                value = as_one(value, None if is_blank else writer.splitting())
            pieces += value.text
    return pieces


def value_of(writer: Context, part: code.Part, quoted: bool) -> Value:
    match part:
        case code.Literal():
            if "\0" in part.text:
                writer.differs("a NUL character")
            return text(part.text, may=of_text(part.text))
        case Worked():
            return part.value
        case PromptText():
            return text(*writer.spelled(part), may=writer.traits.of((part,)))
        case code.Parameter():
            return _parameter(writer, part, quoted)
        case Temporary():
            return writer.temporaries[part.name]
        case Lookup():
            return variables.lookup(writer, part.name)
        case Step():
            return _made(writer, part, quoted)
        case code.Output():
            return _output(writer, part)
        case code.Arithmetic():
            if writer.traits.has_fraction(part.term) and not writer.hides_fraction:
                writer.differs("a number with a fraction")
            return arithmetic.calculated(writer, part.term)
        case code.Quoted(parts=(only,)):
            return value_of(writer, only, quoted=True)
        case code.Quoted():
            return text(*writer.pieces(part.parts), may=writer.traits.of(part.parts))
    raise Unsupported(part.source if isinstance(part, code.Unreadable) else "this word")


def _output(writer: Context, part: code.Output) -> Value:
    if part.opener == ">(":
        raise Unsupported(">(…)")
    lines, may = writer.output(part), writer.traits.of((part,))
    if part.opener != "$(":
        job = lines[0] if len(lines) == 1 else "; ".join(["begin", *lines, "end"])
        return text(substitution([f"{job} | psub"], is_single=True))
    value = text(substitution(lines), may=may | May.BE_EMPTY) if lines else text()
    if writer.kept_status:
        value = writer.copied(value)
        writer.before.append(f"set {writer.kept_status} $status")
    return value


def _parameter(writer: Context, node: code.Parameter, quoted: bool) -> Value:
    if "+" in node.prefix:
        return computed(f"{exists(writer, node)} && echo 1 || echo 0")
    if node.name in variables.JOBS and node.name in writer.own.special and node.prefix != "#":
        writer.differs(f"${node.name}, used like this,")
    return value_of(writer, lowered(writer, node, quoted), quoted)


def _made(writer: Context, step: Step, quoted: bool) -> Value:
    if step.name == "element" and isinstance(step.subject, Lookup) and (entry := _entry(writer, step)):
        return entry
    if step.name == "default":
        return operators.default(writer, step, quoted)
    value = value_of(writer, step.subject, quoted)
    if step.name in _FOR_EACH:
        return through(value, _FOR_EACH[step.name])
    return _STEPS[step.name](writer, value, step)


def exists(writer: Context, node: code.Parameter) -> str:
    """A job that succeeds if the variable, or its element, is set."""
    key = next((each for each in node.subscripts[:1] if not each.is_whole), None)
    if key and node.name in writer.own.special and node.name in (*_EXISTS, "aliases"):
        if node.name == "functions" and writer.is_defined(code.literal(key.start) or ""):
            return "true"
        return "false" if node.name == "aliases" else f"{_EXISTS[node.name]} {writer.operands((key.start,))}"
    if (node.flag("P") or "!" in node.prefix) and not node.subscripts:
        return f"set -q -- {value_of(writer, node.inner or Lookup(node.name), quoted=True).word}"
    if key and writer.kind(node.name) == "table" and not (key.flags or writer.is_record(node.name)):
        table = variables.lookup(writer, node.name)
        return f"_ptrans_lookup {subscripts.key_of(writer, key)} {table.items} >/dev/null"
    return operators.is_set(writer, node, value_of(writer, subject_of(writer, node, quoted=True), quoted=True))


def _entry(writer: Context, step: Step) -> Value | None:
    """For a table that is no list of keys and values in fish."""
    node, pick = step.source, step.subscript
    name, key = node.name, code.literal(pick.start)
    if name == "commands" and name in writer.own.special:
        return printed(f"command -s {writer.operands((pick.start,))}", writer.traits.variable(name))
    if name == "functions" and name in writer.own.special:
        return printed(f"{exists(writer, node)} && echo function", May.BE_TEXT)
    if name in writer.palettes:
        return text(substitution([f"{writer.palettes[name]} {writer.string(pick.start)}"]))
    if key and writer.is_record(name):
        return named(writer.entry(name, key), writer.traits.variable(name) | May.BE_EMPTY)
    if key and isinstance(table := variables.stock(writer, name), dict):
        return text(table.get(key, ""))
    return text() if name.islower() and variables.is_never_set(writer, name) else None


def _pointed_at(writer: Context, name: Value, step: Step) -> Value:
    node = step.source
    may = writer.traits.of((node,)) | May.BE_EMPTY
    if "=" in node.operator:
        raise Unsupported("a default that is assigned through another variable")
    for target in writer.traits.fixed_texts(node.name):
        if re.fullmatch(r"[\d@*?#]+", target) or target in writer.own.special or writer.own.is_unmatched(target):
            writer.differs(f"a variable that names ${target}")
    if May.HAVE_WILDCARDS not in name.may:
        return named(f"${writer.held(name).name}", may)
    if re.search(r"(^|\0)\w*\[[\w\0]+\](\0|$)", writer.survey.text) or node.operator:
        writer.differs("a variable that names an element of an array")
    whole = writer.held(through(name, r"string replace -r -- '\[[@*]\]$' ''"))
    return Value(items=f"$${whole.name}", may=may)


def _type(writer: Context, value: Value, step: Step) -> Value:
    kind = "association" if value.is_table else writer.kind(step.source.name) or "scalar"
    return printed(f"set -q {value.name or step.source.name} && echo {kind}", May.BE_TEXT)


def _length(_: Context, value: Value, step: Step) -> Value:
    return computed(f"count {value.items}" if value.is_list else f"string length -- {value.word}")


def _joined(writer: Context, value: Value, step: Step) -> Value:
    if not value.is_list:
        return value
    return joined(value, writer.string(step.operands[0])) if step.operands else as_one(value, writer.splitting())


def _split(writer: Context, value: Value, step: Step) -> Value:
    if step.manner == "ends" and (known := code.literal(step.operands[0])):
        value = through(value, f"string replace -ra -- {quote(f'({patterns.escaped(known)})+')} '$1'")
    return split(value, writer.string(step.operands[0]), keeps_empty=step.manner != "none")


def _head(_: Context, value: Value, step: Step) -> Value:
    if not (count := int(code.sketch(step.operands[0])) if step.operands else 0):
        return through(value, "path dirname --")
    kept = f"^((?:[^/]*/){{{count - 1}}}[^/]+)/.*" if count > 1 else "^(/|[^/]+).*"
    return through(value, f"string replace -r -- {quote(kept)} '$1'")


def _tail(_: Context, value: Value, step: Step) -> Value:
    if not (count := int(code.sketch(step.operands[0])) if step.operands else 0):
        return through(value, "path basename --", " | string trim -c /")  # the root has no tail
    kept = f"^.*?/((?:[^/]+/){{{count - 1}}}[^/]+)/*$"
    return through(value, f"string replace -r -- {quote(kept)} '$1'")


def _padded(writer: Context, value: Value, step: Step) -> Value:
    width, *fills = step.operands
    sign = code.literal(sum(fills, ()))
    if not (value.is_list or any(value.text)) and sign is not None and len(sign) < 2:
        count = arithmetic.calculated(writer, code.Operation("abs", (parse(width),)), whole=True).word
        return printed(f"string repeat -n {count} -- {quote(sign or ' ')}", value.may)
    columns = arithmetic.whole_number(writer, width)
    fill, nearest, *_ = map(writer.string, (*fills, (), ()))
    return through(value, f"_ptrans_pad {step.manner} {columns} {fill} {nearest}")


def _for_list(arguments: str) -> Callable[[Context, Value, Step], Value]:
    """The elements take the place of the braces."""
    return lambda _, value, step: Value(items=arguments.format(value.items), may=value.may) if value.is_list else value


_STEPS: dict[str, Callable[[Context, Value, Step], Value]] = {
    "compare": operators.compared,
    "cut": operators.cut,
    "element": subscripts.element,
    "filter": operators.filtered,
    "head": _head,
    "indexes": lambda writer, value, _: lines_of(f"_ptrans_indexes {value.arguments}"),
    "join": _joined,
    "keys": lambda writer, value, _: subscripts.keys_of(value),
    "length": _length,
    "pad": _padded,
    "pairs": lambda writer, value, _: value._replace(is_table=False),
    "pointed at": _pointed_at,
    "replace": operators.substituted,
    "reverse": _for_list("(_ptrans_items {})[-1..1]"),
    "search": subscripts.search,
    "slice": subscripts.part_of,
    "sort": _for_list(r"(string join -- \n {} | sort)"),
    "split": _split,
    "tail": _tail,
    "type": _type,
    "unique": _for_list("(_ptrans_unique {})"),
    "values": lambda writer, value, _: subscripts.values_of(value),
    "whole": lambda writer, value, step: subscripts.as_array(value, step.subscript),
    "without empty": lambda writer, value, _: without_empty(value),
    "words": lambda writer, value, step: words_of(value, None if step.manner else writer.splitting()),
}
