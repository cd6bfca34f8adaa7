"""Brace expansion: `{a,b}` and `{1..9}`."""

from __future__ import annotations

import re
from itertools import pairwise

from dialects.code import nodes as code
from dialects.code.evaluating.budget import Budget, TooLarge, Unknown

_RANGE = re.compile(r"(-?[0-9]+)\.\.(-?[0-9]+)(?:\.\.([1-9][0-9]{0,8}))?")
_LETTERS = re.compile(r"[a-z]\.\.[a-z]|[A-Z]\.\.[A-Z]")
_MOST_ITEMS = 10_000_000  # a shell needs gigabytes for more


def expanded(word: code.Word, budget: Budget) -> list[code.Word]:
    """The words that `word` stands for. Raises `Unknown` for the forms on which the shells disagree."""
    if not any(isinstance(part, code.Literal) and not part.quoted and "{" in part.text for part in word):
        return [word]
    pending = [(tuple(piece for part in word for piece in _pieces(part)), 1)]  # each with how many are like it
    words = []
    while pending:
        pieces, count = pending.pop()
        budget.scan(100 * len(pieces))
        if found := _first_list(pieces, budget):
            start, end, choices = found
            if (count := count * len(choices)) > _MOST_ITEMS:
                raise TooLarge
            budget.scan(10 * len(pieces) * len(choices))
            pending += [(pieces[:start] + choice + pieces[end + 1 :], count) for choice in reversed(choices)]
        else:
            words.append(pieces)
    return words


def _pieces(part: code.Part) -> list[code.Part]:
    if not isinstance(part, code.Literal) or part.quoted:
        return [part]
    return [code.Literal(text, quoted=False) for text in re.findall(r"[{},]|[^{},]+", part.text)]


def _first_list(pieces: code.Word, budget: Budget) -> tuple[int, int, list[code.Word]] | None:
    """Where the first pair of braces that expands starts and ends, and its choices."""
    pairs: list[list[int]] = []  # the places of each opening brace, its commas and its closing brace
    still_open: list[list[int]] = []
    for index, piece in enumerate(pieces):
        sign = piece.text if isinstance(piece, code.Literal) and not piece.quoted else ""
        if sign == "{":
            still_open.append([index])
        elif sign in (",", "}") and still_open:
            still_open[-1].append(index)
            pairs += [still_open.pop()] if sign == "}" else []
    for marks in sorted(pairs):
        choices = [pieces[left + 1 : right] for left, right in pairwise(marks)]
        if len(choices) > 1:
            return marks[0], marks[-1], choices
        if ".." in (inside := code.sketch(choices[0])):
            return marks[0], marks[-1], [(code.Literal(item),) for item in _range(inside, budget)]
    return None


def _range(text: str, budget: Budget) -> list[str]:
    if _LETTERS.fullmatch(text):
        return list(map(chr, _from_to(ord(text[0]), ord(text[-1]), 1)))
    if not (found := _RANGE.fullmatch(text)) or len(text) > 36:
        raise Unknown("a range")
    first, last, step = int(found[1]), int(found[2]), int(found[3] or 1)
    if abs(last - first) // step > _MOST_ITEMS:
        raise TooLarge
    padded = [end for end in (found[1], found[2]) if re.match("-?0.", end)]
    width = max(map(len, padded), default=0)
    if padded and width < max(len(found[1]), len(found[2])):
        raise Unknown("a range")
    numbers = _from_to(first, last, step)
    budget.scan(100 * len(numbers))
    return [str(number).zfill(width) for number in numbers]


def _from_to(first: int, last: int, step: int) -> range:
    return range(first, last + 1, step) if first <= last else range(first, last - 1, -step)
