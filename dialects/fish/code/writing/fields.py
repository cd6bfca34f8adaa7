"""Writes a word that may yield any number of arguments: lists, what is split, braces and globs."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from dialects.code import nodes as code
from dialects.code.analysis.editing import find
from dialects.code.evaluating import braces
from dialects.code.evaluating.budget import Budget, Unknown
from dialects.code.evaluating.patterns import Unsupported
from dialects.fish.code.writing import arithmetic
from dialects.fish.code.writing.context import Context
from dialects.fish.code.writing.lines import command, substitution
from dialects.fish.code.writing.traits import May
from dialects.fish.code.writing.values import Value, joined, lines_of, split, text, without_empty, words_of
from dialects.fish.emitting.words import word as joined_word

_RANGE = re.compile(r"\{(-?[1-9]\d*|0|\0)\.\.(-?[1-9]\d*|0|\0)\}")
_QUALIFIERS = re.compile(r"\((?:#q)?([N./]+)\)$")
_KINDS = {".": "-f", "/": "-d"}
_MOST_WRITTEN_OUT = 300
_BETWEEN = r"\x1f"  # parts the fields of a word while they are in one string


class _Piece(NamedTuple):
    part: code.Part
    value: Value
    is_split: bool


def written_arguments(writer: Context, word: code.Word) -> str:
    is_range = _RANGE.fullmatch(code.unquoted_text(word))
    if is_range and not any(getattr(part, "splits", False) or _stays_unmatched(part) for part in word[1:]):
        return _range(writer, word)
    try:
        words = [word] if is_range else braces.expanded(word, Budget())
    except Unknown:
        words = []
    if not 0 < len(words) <= _MOST_WRITTEN_OUT:
        raise Unsupported("this expansion of braces")
    return command(*(_glob(writer, each) or field(writer, each).arguments for each in words))


def _range(writer: Context, word: code.Word) -> str:
    inside = code.split_at(code.split_at(word, "{")[1], "}")[0]
    return f"(_ptrans_range {' '.join(arithmetic.whole_number(writer, end) for end in code.split_at(inside, '..'))})"


def field(writer: Context, word: code.Word, is_printed: bool = False) -> Value:
    """With `is_printed`, it is all that is printed: an empty string is as good as none, and a blank parts fields."""
    pieces = [_piece(writer, part, part is not outer) for outer in word for part in code.flattened((outer,))]
    may = writer.traits.of(word)
    may_vanish = bool(word) and all(isinstance(part, (code.Parameter, code.Output)) for part in word)
    if not any(piece.is_split or piece.value.is_list for piece in pieces):
        whole = pieces[0].value if len(pieces) == 1 else _concatenated(pieces)
        is_dropped = may_vanish and May.BE_EMPTY in may and not is_printed
        return without_empty(whole._replace(may=may)) if is_dropped else whole
    if len(pieces) > 1:
        return _of_several(writer, pieces, may, is_printed)
    if pieces[0].is_split:
        return _words(writer, pieces[0].value)
    return without_empty(pieces[0].value) if may_vanish and _may_hold_empty(writer, word[0]) else pieces[0].value


def _piece(writer: Context, part: code.Part, quoted: bool) -> _Piece:
    value = writer.value_of(part, quoted)
    name = part.name if isinstance(part, code.Parameter) and part.has_wildcards and part.subscripts else ""
    if name and not quoted and any("*" in each for each in writer.traits.fixed_texts(name)):
        writer.differs("a pattern for the names of files in an element")
    has_gaps = writer.separators is not None or writer.doubts_separators or May.HAVE_BLANKS in writer.traits.of((part,))
    if quoted or not (has_gaps and code.is_split(part)):
        return _Piece(part, value, False)
    if isinstance(part, code.Parameter) and part.operator.endswith("+") and all(map(code.is_quoted, part.operands[0])):
        return _Piece(part, value, False)
    if isinstance(part, code.Parameter) and part.operator[-1:] in ("-", "+") and not writer.prints_arguments:
        quoted_parts = tuple(filter(code.is_quoted, part.operands[0]))
        if quoted_parts and (writer.separators is not None or May.HAVE_BLANKS in writer.traits.of(quoted_parts)):
            writer.differs("quoted blanks in a default that is split")
    return _Piece(part, value, True)


def _concatenated(pieces: list[_Piece], may: May = May.NOTHING) -> Value:
    return text(*(each for piece in pieces for each in piece.value.text), may=may)


def _of_several(writer: Context, pieces: list[_Piece], may: May, is_printed: bool) -> Value:
    """The last field of each piece runs on into the first of the next."""
    lists, splits = [piece for piece in pieces if piece.value.is_list], [piece.is_split for piece in pieces]
    if len(lists) == 1 and "^" in getattr(lists[0].part, "prefix", ""):
        values = (piece.value for piece in pieces)
        return Value(items="".join(f"{{${writer.held(each).name}}}" if each.is_list else each.word for each in values))
    if (any(splits) and writer.splitting() is not None) or any(
        "=" in getattr(each.part, "prefix", "") for each in lists
    ):
        writer.differs("a value that is split inside a word")
    elif any(splits) and all(each.is_split or May.HAVE_BLANKS not in writer.traits.of((each.part,)) for each in pieces):
        return words_of(_concatenated(pieces, may), None)
    has_open_end = any(
        end.is_split or end.value.is_list or May.BE_EMPTY in end.value.may for end in (pieces[0], pieces[-1])
    )
    between = "' '" if is_printed and not has_open_end and not any(map(all, pairwise(splits))) else _BETWEEN
    whole = text(*(each for piece in pieces for each in _parted(writer, piece, between)), may=may)
    return split(whole, _BETWEEN, keeps_empty=not any(splits)) if between == _BETWEEN else whole


def _words(writer: Context, value: Value) -> Value:
    (piece, *others), separators = value.text or [""], writer.splitting()
    if separators is None and not (others or value.is_list) and re.fullmatch(r"\$\(seq [^|;&()]*\)", piece):
        return Value(items=piece[1:])
    return words_of(value, separators)


def _parted(writer: Context, piece: _Piece, between: str) -> list[str]:
    if not piece.is_split:
        return joined(piece.value, between).text if piece.value.is_list else piece.value.text
    if writer.separators is not None:
        return joined(words_of(piece.value, writer.separators), between).text
    return [substitution([rf"string replace -ra -- '\s+' {between} {piece.value.word}"])]


def _may_hold_empty(writer: Context, part: code.Part) -> bool:
    if not isinstance(part, code.Parameter) or part.flag("s") or part.flag("f") or "=" in part.prefix:
        return False
    return (
        part.name in ("@", "*", "argv")
        or part.operator[:1] in ("#", "%", "/")
        or writer.survey.may_hold_empty(part.name)
    )


def _stays_unmatched(part: code.Part) -> bool:
    return isinstance(part, code.Literal) and part.stays_unmatched


def _turns_globs_off(writer: Context) -> bool:
    commands = (command.words for command in find(writer.survey.program, code.Simple))
    lines = (" ".join(map(code.sketch, words)).lower().replace("_", "") for words in commands)
    return any(re.match(r"set -[a-z]*f|((set|setopt) .*)?\bnoglob\b", line) for line in lines)


def _glob(writer: Context, word: code.Word) -> str:
    """Empty if the word is none. fish takes a pattern that matches nothing for an error, except in `set` and `path`."""
    qualifiers = _QUALIFIERS.search(code.unquoted_text(word))
    if not (qualifiers or re.search(r"\*|(\?|\[.*\]).*/|/.*(\?|\[.*\])", code.unquoted_text(word))):
        if re.search(r"[\w.](\?|\[.+\])|(\?|\[.+\])[\w.]", code.unquoted_text(word)):
            writer.differs("a word that may be a pattern for the names of files")
        return ""
    if _turns_globs_off(writer):
        writer.differs("a pattern for the names of files, in code that turns those off,")
    if qualifiers and isinstance(word[-1], code.Literal):
        word = (*word[:-1], replace(word[-1], text=word[-1].text[: -len(qualifiers[0])]))
    if re.search(r"[?[(]|\*\*", code.unquoted_text(word)):
        raise Unsupported("this pattern for the names of files")
    runs: list[list[str]] = [[]]  # the pieces between the stars
    for part in word:
        if isinstance(part, code.Literal) and not part.quoted:
            first, *rest = part.text.split("*")
            runs[-1].append(first)
            runs += [[each] for each in rest]
        else:
            runs[-1] += writer.pieces((part,))
    pattern = "*".join(joined_word(run) if any(run) else "" for run in runs)
    if not any(map(_stays_unmatched, word)):
        kinds = (option for sign, option in _KINDS.items() if qualifiers and sign in qualifiers[1])
        return lines_of(command("path filter", next(kinds, ""), "--", pattern)).arguments
    name, as_text = writer.hoist(pattern), joined_word([each for run in runs for each in ("*", *run)][1:])
    writer.before.append(f"set -q {name}[1] || set {name} {as_text}")
    return f"${name}"
