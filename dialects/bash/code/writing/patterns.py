"""Writes patterns for bash."""

from __future__ import annotations

import re
from functools import partial

from dialects.bash.code.writing import expansions, values
from dialects.code import nodes as code
from dialects.code.evaluating.patterns import Pattern, read_pattern
from dialects.code.writing.quoting import with_visible_members
from dialects.code.writing.writer import Writer


def written_pattern(writer: Writer, word: code.Word) -> str:
    return _written(writer, read_pattern(word, writer.survey.extended_glob))


def written_regex(writer: Writer, word: code.Word) -> str:
    """One in which what is quoted is plain text, as it is to bash."""
    pieces: list[str] = []
    for part in word:
        if code.is_quoted(part):
            pieces.append(f'"${{{writer.variable_with(writer.pieces((part,)))}}}"')
        else:
            pieces += writer.pieces((part,))
    return "".join(pieces)


def _written(writer: Writer, pattern: Pattern) -> str:
    written, text = "", ""
    for piece in pattern:
        if piece.kind == "text":
            text += piece.text
            continue
        written, text = written + writer.pattern_text(text), ""
        if piece.kind == "group":
            writer.preamble["shopt -s extglob"] = None
            written += f"{piece.text}({'|'.join(map(partial(_written, writer), piece.choices))})"
        elif piece.part:
            value = expansions.value_of(writer, piece.part, quoted=True)
            if isinstance(piece.part, code.Parameter) and "~" in piece.part.prefix:
                value = values.active_pattern(writer, value)
            written += value.text if code.is_pattern(piece.part) else f'"{value.text}"'
        else:
            written += with_visible_members(re.sub(r"(?<!\\)[ ;&|<>()/}]", r"\\\g<0>", piece.text))
    return written + writer.pattern_text(text)
