"""Writes a word that may yield any number of arguments: lists, what is split, braces and globs."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import pairwise

from dialects.code import nodes as code
from dialects.code.evaluating import braces
from dialects.code.evaluating.budget import Budget, Unknown
from dialects.code.evaluating.patterns import Unsupported
from dialects.fish.code.writing import arithmetic
from dialects.fish.code.writing.context import Context
from dialects.fish.code.writing.lines import substitution
from dialects.fish.code.writing.traits import May
from dialects.fish.code.writing.values import Value, joined, lines_of, split, text, without_empty, words_of
from dialects.fish.emitting.words import word as joined_word

_RANGE = re.compile(r"\{(-?[1-9]\d*|0|\0)\.\.(-?[1-9]\d*|0|\0)\}")
_QUALIFIERS = re.compile(r"\((?:#q)?([N./]+)\)$")
_MOST_WRITTEN_OUT = 300
_BETWEEN = r"\x1f"  # parts the fields of a word while they are in one string


def written_arguments(writer: Context, word: code.Word) -> str:
    unquoted = unquoted_text(word)
    if _RANGE.fullmatch(unquoted) and not (writer.semantics.splits_variables and "\0" in unquoted):
        first, *inner, last = word if len(word) > 1 else (word[0], code.Literal(" "))
        inside = (code.Literal(code.sketch((first,)).strip("{}")), *inner, code.Literal(code.sketch((last,))[:-1]))
        ends = (arithmetic.calculated(writer, arithmetic.read(writer, end)) for end in code.split_at(inside, ".."))
        return f"(_ptrans_range {' '.join(end.word for end in ends)})"
    try:
        words = [word] if _RANGE.fullmatch(unquoted) else braces.expanded(word, Budget())
    except Unknown:
        words = []
    if not 0 < len(words) <= _MOST_WRITTEN_OUT:
        raise Unsupported("this expansion of braces")
    return " ".join(filter(None, (_glob(writer, each) or field(writer, each).arguments for each in words)))


def _is_split(writer: Context, part: code.Part) -> bool:
    """For a part that stands in no quotes."""
    if isinstance(part, code.Output):
        return part.opener == "$("
    return isinstance(part, code.Parameter) and writer.semantics.splits_variables


def field(writer: Context, word: code.Word, is_printed: bool = False) -> Value:
    """With `is_printed`, it is all that is printed: an empty string is as good as none, and a blank parts fields."""
    values: list[Value] = []
    splits: list[bool] = []
    for outer in word:
        for part in code.flattened((outer,)):
            values.append(writer.value_of(part, quoted=part is not outer))
            has_gaps = writer.separators is not None or May.HAVE_BLANKS in writer.traits.of((part,))
            is_default = (
                isinstance(part, code.Parameter)
                and part.operator[-1:] == "+"
                and all(isinstance(each, code.Quoted) or getattr(each, "quoted", False) for each in part.operands[0])
            )
            splits.append(part is outer and has_gaps and _is_split(writer, part) and not is_default)
    may = writer.traits.of(word)
    may_vanish = bool(word) and all(isinstance(part, (code.Parameter, code.Output)) for part in word)
    if not any(splits) and not any(value.is_list for value in values):
        whole = values[0] if len(values) == 1 else text(*(piece for value in values for piece in value.text))
        return (
            without_empty(whole._replace(may=may)) if may_vanish and May.BE_EMPTY in may and not is_printed else whole
        )
    if len(values) == 1:
        if splits[0]:
            return _words(writer, values[0])
        is_full = not may_vanish or not _may_hold_empty(writer, word[0])
        return values[0] if is_full else without_empty(values[0])
    if sum(value.is_list for value in values) == 1 and any(
        "^" in getattr(part, "prefix", "") for part in code.flattened(word)
    ):
        return Value(
            items="".join(f"{{${writer.held(value).name}}}" if value.is_list else value.word for value in values)
        )
    others = [part for part, is_split in zip(code.flattened(word), splits, strict=True) if not is_split]
    if (
        any(splits)
        and writer.separators is None
        and not any(May.HAVE_BLANKS in writer.traits.of((part,)) for part in others)
    ):
        return words_of(text(*(piece for value in values for piece in value.text), may=may), None)
    has_ends = not any(splits[at] or values[at].is_list or May.BE_EMPTY in values[at].may for at in (0, -1))
    between = "' '" if is_printed and has_ends and not any(map(all, pairwise(splits))) else _BETWEEN
    pieces: list[str] = []
    for value, is_split in zip(values, splits, strict=True):
        pieces += (
            _parted(writer, value, between)
            if is_split
            else joined(value, between).text
            if value.is_list
            else value.text
        )
    whole = text(*pieces, may=may)
    return split(whole, _BETWEEN, keeps_empty=not any(splits)) if between == _BETWEEN else whole


def _words(writer: Context, value: Value) -> Value:
    (piece, *others) = value.text or [""]
    if writer.separators is None and not (others or value.is_list) and re.fullmatch(r"\$\(seq [^|;&()]*\)", piece):
        return Value(items=piece[1:])
    return words_of(value, writer.separators)


def _parted(writer: Context, value: Value, between: str) -> list[str]:
    if writer.separators is not None:
        return joined(words_of(value, writer.separators), between).text
    return [substitution([rf"string replace -ra -- '\s+' {between} {value.word}"])]


def _may_hold_empty(writer: Context, part: code.Part) -> bool:
    if not isinstance(part, code.Parameter) or part.flag("s") or part.flag("f") or "=" in part.prefix:
        return False
    return (
        part.name in ("@", "*", "argv")
        or part.operator[:1] in ("#", "%", "/")
        or writer.survey.may_hold_empty(part.name)
    )


def unquoted_text(word: code.Word) -> str:
    return "".join(part.text if isinstance(part, code.Literal) and not part.quoted else "\0" for part in word)


def _is_glob(word: code.Word) -> bool:
    unquoted = unquoted_text(word)
    return bool(re.search(r"\*|(\?|\[.*\]).*/|/.*(\?|\[.*\])", unquoted) or _QUALIFIERS.search(unquoted))


def _glob(writer: Context, word: code.Word) -> str:
    """fish takes a pattern that matches nothing for an error, except in `set` and `path`."""
    if not _is_glob(word):
        return ""
    qualifiers = _QUALIFIERS.search(unquoted_text(word))
    if qualifiers and isinstance(word[-1], code.Literal):
        word = (*word[:-1], replace(word[-1], text=word[-1].text[: -len(qualifiers[0])]))
    if re.search(r"[?[(]|\*\*", unquoted_text(word)):
        raise Unsupported("this pattern for the names of files")
    runs: list[list[str]] = [[]]
    for part in word:
        first, *rest = part.text.split("*") if isinstance(part, code.Literal) and not part.quoted else [""]
        runs[-1] += [first] if first or rest else writer.pieces((part,))
        runs += [[each] for each in rest]
    pattern = "*".join(joined_word(run) * any(run) for run in runs)
    if not writer.semantics.splits_variables:
        kind = next(
            (option for sign, option in ((".", "-f "), ("/", "-d ")) if qualifiers and sign in qualifiers[1]), ""
        )
        return lines_of(f"path filter {kind}-- {pattern}").arguments
    name = writer.hoist(pattern)
    writer.before.append(
        f"set -q {name}[1] || set {name} {joined_word([each for run in runs for each in ('*', *run)][1:])}"
    )
    return f"${name}"
