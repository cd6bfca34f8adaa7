"""Writes the parts of a word that yields one string."""

from __future__ import annotations

import re

from dialects.code import nodes as code
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.prompt_text import PromptText
from dialects.code.writing.quoting import Expansion
from dialects.fish.code.writing import arithmetic, flags, operators, subscripts, variables
from dialects.fish.code.writing.context import Context
from dialects.fish.code.writing.lines import substitution
from dialects.fish.code.writing.traits import May, of_text
from dialects.fish.code.writing.values import (
    Value,
    Worked,
    computed,
    joined,
    lines_of,
    named,
    printed,
    text,
    through,
    without_empty,
    words_of,
)
from dialects.fish.emitting.words import quote

_JOBS = ("jobstates", "jobtexts", "jobdirs")
_EXISTS = {"commands": "command -q", "functions": "functions -q", "builtins": "builtin -q", "parameters": "set -q"}


def pieces_of(writer: Context, word: code.Word, quoted: bool) -> list[str]:
    pieces: list[str] = []
    for outer in word:
        for part in code.flattened((outer,)):
            value = value_of(writer, part, quoted or isinstance(outer, code.Quoted))
            pieces += as_one(writer, value).text if value.is_list else value.text
    return pieces


def as_one(writer: Context, value: Value) -> Value:
    if writer.separators is None:
        return text(*value.text, may=value.may | May.BE_EMPTY)
    is_known = not isinstance(writer.separators, Expansion)
    return joined(value, quote(writer.separators[:1]) if is_known else f'"$(string sub -l 1 -- "{writer.separators}")"')


def value_of(writer: Context, part: code.Part, quoted: bool) -> Value:
    match part:
        case code.Literal():
            return text(part.text, may=of_text(part.text))
        case Worked():
            return part.value
        case PromptText():
            return text(*writer.spelled(part), may=writer.traits.of((part,)))
        case code.Parameter():
            return _parameter(writer, part, quoted)
        case code.Output():
            return _output(writer, part)
        case code.Arithmetic():
            if writer.traits.has_fraction(part.term) and not writer.rounds:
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
        return text(
            substitution([f"{'; '.join(['begin', *lines, 'end']) if lines[1:] else lines[0]} | psub"], is_single=True)
        )
    value = text(substitution(lines), may=may | May.BE_EMPTY) if lines else text()
    if writer.kept_status:
        value = writer.copied(value)
        writer.before.append(f"set {writer.kept_status} $status")
    return value


def is_spread(node: code.Parameter) -> bool:
    """Whether its elements stay apart between double quotes."""
    return bool(node.flag("@")) or node.name == "@" or any(code.literal(each.start) == "@" for each in node.subscripts)


def _parameter(writer: Context, node: code.Parameter, quoted: bool) -> Value:
    flags.vouch_for(writer, node)
    if "+" in node.prefix:
        return computed(f"{exists(writer, node)} && echo 1 || echo 0")
    if node.name in _JOBS and writer.semantics.has_whole_arrays and node.prefix != "#":
        writer.differs(f"${node.name}, used like this,")
    value, joins = _subject(writer, node, quoted), quoted and not is_spread(node) and not set(node.prefix) & {"#", "!"}
    if value.is_list and joins and writer.semantics.has_whole_arrays:
        value = flags.joined_by_flag(writer, node, value) if node.flag("j") or node.flag("F") else as_one(writer, value)
    if node.operator:
        value = operators.operated(writer, node, value, quoted)
    for modifier in node.modifiers:
        value = flags.modified(writer, modifier, value)
    if "#" in node.prefix:
        return computed(f"count {value.items}" if value.is_list else f"string length -- {value.word}")
    if value.is_list and joins and not writer.semantics.has_whole_arrays:
        value = as_one(writer, value)
    return flags.flagged(writer, node, value, quoted, is_spread(node))


def exists(writer: Context, node: code.Parameter) -> str:
    """A job that succeeds if the variable, or its element, is set."""
    if node.name in _EXISTS and node.subscripts and writer.semantics.has_whole_arrays:
        name = code.literal(node.subscripts[0].start) or ""
        is_own = node.name == "functions" and writer.is_defined(name)
        return "true" if is_own else f"{_EXISTS[node.name]} {writer.operands((node.subscripts[0].start,))}"
    if node.name == "aliases" and node.subscripts and writer.semantics.has_whole_arrays:
        return "false"
    if node.flag("P") or "!" in node.prefix:
        return f"set -q -- {_variable(writer, node, quoted=True).word}"
    if (
        writer.kind(node.name) == "table"
        and node.subscripts
        and not (node.subscripts[0].flags or writer.is_record(node.name))
    ):
        table = variables.lookup(writer, node.name)
        return f"_ptrans_lookup {subscripts.key_of(writer, node.subscripts[0])} {table.items} >/dev/null"
    return operators.is_set(writer, _subject(writer, node, quoted=True))


def _variable(writer: Context, node: code.Parameter, quoted: bool) -> Value:
    if not node.inner:
        return variables.lookup(writer, node.name)
    value = value_of(writer, node.inner, quoted)
    if isinstance(node.inner, code.Parameter) and node.inner.flag("s") and not node.inner.flag("@") and quoted:
        return without_empty(value)  # empty fields do not survive nesting
    if isinstance(node.inner, code.Output) and not quoted and (node.subscripts or "#" in node.prefix):
        return words_of(value, writer.separators)
    return value


def _subject(writer: Context, node: code.Parameter, quoted: bool) -> Value:
    picks, name, whole_arrays = node.subscripts, node.name, writer.semantics.has_whole_arrays
    key = code.literal(picks[0].start) if picks and not picks[0].flags else None
    if name == "commands" and picks and whole_arrays:
        return printed(f"command -s {writer.operands((picks[0].start,))}", writer.traits.variable(name))
    if name == "functions" and picks and whole_arrays:
        return printed(f"{exists(writer, node)} && echo function", May.BE_TEXT)
    if (name, node.prefix) == ("#", "!") or (name, node.operator) == ("!", "#"):
        return named("argv[-1]")
    if name in writer.palettes:
        value, picks = text(substitution([f"{writer.palettes[name]} {writer.string(picks[0].start)}"])), picks[1:]
    elif key and writer.is_record(name):
        value, picks = named(writer.entry(name, key), writer.traits.variable(name) | May.BE_EMPTY), picks[1:]
    elif key and key not in "@*" and isinstance(table := variables.stock(writer, name), dict):
        value, picks = text(table.get(key, "")), picks[1:]
    elif picks and name.islower() and variables.is_never_set(writer, name) and not subscripts.is_whole(picks[0]):
        value, picks = text(), ()
    else:
        value = _variable(writer, node, quoted)
    lists_keys = node.flag("k") or ("!" in node.prefix and picks and subscripts.is_whole(picks[0]))
    if lists_keys and (value.is_table or not whole_arrays):
        return _keys(writer, node, value)
    if node.flag("t"):
        kind = "association" if value.is_table else "array" if value.is_list else writer.kind(name) or "scalar"
        return printed(f"{operators.is_set(writer, value)} && echo {kind}", May.BE_TEXT)
    if value.is_list and not (picks or whole_arrays or name in variables.ARGUMENTS or node.inner):
        picks = (code.Subscript((code.Literal(str(writer.semantics.first_index)),)),)
    if value.is_table and (not picks or subscripts.is_whole(picks[0])):
        value = subscripts.values_of(value)
        if "#" not in node.prefix:
            writer.warn_of_key_order()
    for subscript in picks:
        value = subscripts.element(writer, value, subscript)
    return _pointed_at(writer, node, value) if node.flag("P") or "!" in node.prefix else value


def _pointed_at(writer: Context, node: code.Parameter, name: Value) -> Value:
    may = writer.traits.of((node,)) | May.BE_EMPTY
    if May.HAVE_WILDCARDS not in name.may:
        return named(f"${writer.held(name).name}", may)
    if re.search(r"(^|\0)\w*\[[\w\0]+\](\0|$)", writer.survey.text):
        writer.differs("a variable that names an element of an array")
    whole = writer.held(through(name, r"string replace -r -- '\[[@*]\]$' ''"))
    return Value(items=f"$${whole.name}", may=may)


def _keys(writer: Context, node: code.Parameter, value: Value) -> Value:
    if not value.is_table:
        return lines_of(f"_ptrans_indexes {value.arguments}")
    if node.subscripts and not subscripts.is_whole(node.subscripts[0]):
        if node.subscripts[0].flags not in ("i", "I") or node.flag("v"):
            raise Unsupported("a search for keys")
        return subscripts.element(writer, value, node.subscripts[0])
    if not (node.flag("o") or node.flag("O") or "#" in node.prefix):
        writer.warn_of_key_order()
    return value._replace(is_table=False) if node.flag("v") else subscripts.keys_of(value)
