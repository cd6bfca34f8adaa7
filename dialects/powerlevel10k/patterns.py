"""Writes the zsh patterns of the settings in a form that all shells read: one plain pattern for each choice."""

from __future__ import annotations

import re

from dialects.code import nodes as code
from dialects.code.evaluating.patterns import Pattern, Piece, Unsupported, read_pattern
from dialects.code.writing.quoting import quote_if_needed
from dialects.powerlevel10k.options import Options
from dialects.segments.conditions import ALWAYS, NEVER, Condition, Test, any_of

_MOST_CHOICES = 200


def matching(word: str, pattern: str, options: Options, name: str) -> Condition:
    """Whether `word` matches the pattern, which is from the setting `name`. A ~ at its start is the home folder."""
    try:
        choices = [_spelled(choice) for choice in _choices(pattern)]
    except Unsupported as error:
        options.lose(name, f"has {error}, so {pattern} never matches")
        return NEVER
    return any_of(*(ALWAYS if choice == "*" else Test(f"{word} == {choice}") for choice in choices))


def file_names(pattern: str, options: Options, name: str) -> str:
    """Arguments for `_ptrans_holds`, each with at most one star."""
    try:
        choices = _choices(pattern)
        if any([piece.kind for piece in choice if piece.kind != "text"] not in ([], ["star"]) for choice in choices):
            raise Unsupported("a wildcard other than one *")
    except Unsupported as error:
        options.lose(name, f"has {error}, so it finds no file")
        return ""
    return " ".join(quote_if_needed("".join(piece.text for piece in choice)) for choice in choices if choice)


def _choices(pattern: str) -> list[Pattern]:
    pieces = re.split(r"\\(.)|(?<![^(|])(~)", f"({pattern})")
    word = (
        code.Literal(text, quoted=index % 3 != 0, has_bare_groups=True) for index, text in enumerate(pieces) if text
    )
    return _multiplied(read_pattern(tuple(word), extended=True))


def _multiplied(pattern: Pattern) -> list[Pattern]:
    found: list[Pattern] = [()]
    for piece in pattern:
        if piece.kind == "group" and piece.text != "@":
            raise Unsupported("a repeated or negated part")
        endings = [each for choice in piece.choices for each in _multiplied(choice)] or [(piece,)]
        found = [start + ending for start in found for ending in endings]
        if len(found) > _MOST_CHOICES:
            raise Unsupported("too many choices")
    return found


def _spelled(pattern: Pattern) -> str:
    def spelled(piece: Piece) -> str:
        if piece.kind == "set" and not re.fullmatch(r"\[[!^]?[\w.-]+\]", piece.text):
            raise Unsupported(f"the set {piece.text}")
        return quote_if_needed(piece.text) if piece.kind == "text" else piece.text

    start = "".join(piece.text for piece in pattern[:2])
    if start in ("~", "~/"):
        return '"$HOME"' + "".join(map(spelled, pattern[1:]))
    if start.startswith("~"):
        raise Unsupported("a named folder")
    return "".join(map(spelled, pattern)) or "''"
