"""Writes the parts of a word that yields one string."""

from __future__ import annotations

import re

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.prompt_text import PromptText
from dialects.fish.code.writing import arithmetic, flags, operators, subscripts, variables
from dialects.fish.code.writing.context import Context
from dialects.fish.code.writing.lines import substitution
from dialects.fish.code.writing.traits import May, of_text
from dialects.fish.code.writing.values import (
    Value,
    Worked,
    as_one,
    computed,
    lines_of,
    named,
    printed,
    text,
    through,
    without_empty,
    words_of,
)

_EXISTS = {"commands": "command -q", "functions": "functions -q", "builtins": "builtin -q", "parameters": "set -q"}
_ON_ELEMENTS = (":", ":|", ":*", "-", "+")  # the operators that see a list even where it is joined first


def pieces_of(writer: Context, word: code.Word, quoted: bool) -> list[str]:
    pieces: list[str] = []
    for outer in word:
        for part in code.flattened((outer,)):
            value = value_of(writer, part, quoted or isinstance(outer, code.Quoted))
            if value.is_list:
                is_blank = isinstance(part, code.Parameter) and part.joins_last and _is_spread(part)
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
        job = lines[0] if len(lines) == 1 else "; ".join(["begin", *lines, "end"])
        return text(substitution([f"{job} | psub"], is_single=True))
    value = text(substitution(lines), may=may | May.BE_EMPTY) if lines else text()
    if writer.kept_status:
        value = writer.copied(value)
        writer.before.append(f"set {writer.kept_status} $status")
    return value


def _is_spread(node: code.Parameter) -> bool:
    """Whether its elements stay apart between double quotes."""
    return bool(node.flag("@")) or node.name == "@" or any(code.literal(each.start) == "@" for each in node.subscripts)


def _parameter(writer: Context, node: code.Parameter, quoted: bool) -> Value:
    flags.check_known(writer, node)
    if "+" in node.prefix:
        return computed(f"{exists(writer, node)} && echo 1 || echo 0")
    if node.name in variables.JOBS and node.name in writer.own.special and node.prefix != "#":
        writer.differs(f"${node.name}, used like this,")
    value, joins = _subject(writer, node, quoted), quoted and not _is_spread(node) and not set(node.prefix) & {"#", "!"}
    if joins and value.is_list and not node.joins_last and node.operator not in _ON_ELEMENTS:
        value = flags.joined_by_flag(writer, node, value)
    if node.operator:
        value = operators.operated(writer, node, value, quoted)
    for modifier in node.modifiers:
        value = flags.modified(writer, modifier, value)
    if "#" in node.prefix:
        return computed(f"count {value.items}" if value.is_list else f"string length -- {value.word}")
    if joins and value.is_list and (node.joins_last or node.operator in _ON_ELEMENTS):
        value = flags.joined_by_flag(writer, node, value)
    return flags.flagged(writer, node, value, quoted, _is_spread(node))


def exists(writer: Context, node: code.Parameter) -> str:
    """A job that succeeds if the variable, or its element, is set."""
    key = node.subscripts[0] if node.subscripts else None
    if key and node.name in writer.own.special and node.name in (*_EXISTS, "aliases"):
        if node.name == "functions" and writer.is_defined(code.literal(key.start) or ""):
            return "true"
        return "false" if node.name == "aliases" else f"{_EXISTS[node.name]} {writer.operands((key.start,))}"
    if node.flag("P") or "!" in node.prefix:
        return f"set -q -- {_variable(writer, node, quoted=True).word}"
    if key and writer.kind(node.name) == "table" and not (key.flags or writer.is_record(node.name)):
        table = variables.lookup(writer, node.name)
        return f"_ptrans_lookup {subscripts.key_of(writer, key)} {table.items} >/dev/null"
    return operators.is_set(writer, node, _subject(writer, node, quoted=True))


def _variable(writer: Context, node: code.Parameter, quoted: bool) -> Value:
    if not node.inner:
        return variables.lookup(writer, node.name)
    value = value_of(writer, node.inner, quoted)
    match node.inner:
        case code.Parameter() as inner if inner.flag("s") and not inner.flag("@") and quoted:
            return without_empty(value)  # empty fields do not survive nesting
        case code.Output() if not quoted and (node.subscripts or "#" in node.prefix):
            return words_of(value, writer.splitting())
    return value


def _subject(writer: Context, node: code.Parameter, quoted: bool) -> Value:
    """What the operator works on."""
    if (node.name, node.prefix) == ("#", "!") or (node.name, node.operator) == ("!", "#"):
        return named("argv[-1]")
    picks = node.subscripts
    if picks and (entry := _entry(writer, node, picks[0])):
        value, picks = entry, picks[1:]
    else:
        value = _variable(writer, node, quoted)
    is_whole = not picks or subscripts.is_whole(picks[0])
    if (node.flag("k") and value.is_table) or ("!" in node.prefix and picks and is_whole):
        return _keys(writer, node, value)
    if node.flag("t"):
        return _kind(writer, node, value)
    if value.is_list and node.means_first and not (picks or node.name in variables.ARGUMENTS or node.inner):
        picks, is_whole = (code.Subscript((code.Literal("0"),), first=0),), False
    if value.is_table and is_whole:
        value = subscripts.values_of(value)
        if "#" not in node.prefix:
            writer.warn_of_key_order()
    for subscript in picks:
        value = subscripts.element(writer, value, subscript)
    return _pointed_at(writer, node, value) if node.flag("P") or "!" in node.prefix else value


def _entry(writer: Context, node: code.Parameter, pick: code.Subscript) -> Value | None:
    """For a table that is no list of keys and values in fish."""
    name, key = node.name, None if pick.flags else code.literal(pick.start)
    if name == "commands" and name in writer.own.special:
        return printed(f"command -s {writer.operands((pick.start,))}", writer.traits.variable(name))
    if name == "functions" and name in writer.own.special:
        return printed(f"{exists(writer, node)} && echo function", May.BE_TEXT)
    if name in writer.palettes:
        return text(substitution([f"{writer.palettes[name]} {writer.string(pick.start)}"]))
    if key and writer.is_record(name):
        return named(writer.entry(name, key), writer.traits.variable(name) | May.BE_EMPTY)
    if subscripts.is_whole(pick):
        return None
    if key and isinstance(table := variables.stock(writer, name), dict):
        return text(table.get(key, ""))
    return text() if name.islower() and variables.is_never_set(writer, name) else None


def _kind(writer: Context, node: code.Parameter, value: Value) -> Value:
    setting = [each for each in code.walk(writer.survey.program) if node.name in effects.writes(each)]
    is_declared = any(node.name in frame.declared for frame in writer.frames.by_node.values())
    is_plain = all(isinstance(each, code.Assign) and (each.value or each.items) for each in setting)
    if is_declared or not (setting and is_plain) or writer.kind(node.name) == "integer" or node.name.isupper():
        writer.differs("the expansion flag (t) on a variable that may have attributes")
    kind = writer.kind(node.name) or "scalar"
    return printed(f"set -q {value.name or node.name} && echo {'association' if value.is_table else kind}", May.BE_TEXT)


def _pointed_at(writer: Context, node: code.Parameter, name: Value) -> Value:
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
