"""Works out which variables and functions a computed name may stand for, from the texts that code passes around."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from itertools import product
from typing import NamedTuple

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.effects import ANYTHING

_MOST_CHOICES = 256
_MOST_STEPS = 6


class Hole(NamedTuple):
    """An expansion. Its holder is a variable, `f 1` or `f @` for arguments, `f >` for output, or `< name` for input."""

    holder: str
    default: Text | None = None
    is_cut: bool = False  # the text is changed on its way, so only the words in it are a hint
    is_split: bool = False  # each of its words may be taken by itself
    is_indirect: bool = False  # the holder has the name of the variable that is meant


Text = tuple[str | Hole, ...]


def text_of(word: code.Word, function: str) -> Text:
    return tuple(_piece(part, function) for part in code.flattened(word))


def _piece(part: code.Part, function: str) -> str | Hole:
    match part:
        case code.Literal():
            return part.text
        case code.Output():
            commands = (node for node in code.walk(part.script, effects.in_this_shell) if isinstance(node, code.Simple))
            printed = (piece for command in commands for piece in (*_printed(command, function), " "))
            return Hole("", tuple(printed), is_cut=True)
        case code.Parameter(inner=code.Part() as inner):
            return Hole("", text_of((inner,), function), is_cut=True, is_indirect=effects.is_indirect(part))
        case code.Parameter() if not set(part.prefix) & set("#+"):
            holder = part.name
            if effects.is_positional(holder):
                holder = f"{function} {holder if holder.isdigit() else '@'}"
            default = text_of(part.operands[0], function) if part.operator[-1:] in ("-", "=", "+") else None
            is_cut = part.operator[-1:] not in ("", *"-=+?") or any(flag.letter not in "@uoOP" for flag in part.flags)
            return Hole(holder, default, is_cut or bool(part.modifiers), is_indirect=effects.is_indirect(part))
    return ANYTHING


def _printed(command: code.Simple, function: str) -> Text:
    name, arguments = effects.arguments_of(command)
    if name not in ("echo", "print", "printf"):
        return (Hole(f"{name} >"),) if name else ()
    return tuple(piece for word in arguments for piece in (*text_of(word, function), " "))


def words_in(node: code.Code) -> tuple[code.Word, ...]:
    """The words that a node hands on as values."""
    match node:
        case code.Simple():
            return node.words[1:]
        case code.ForEach():
            return node.words
        case code.Function():
            return node.arguments
        case code.Assign():
            return tuple(filter(None, (node.value, *(item.value for item in node.items or ()))))
        case code.Parameter():
            return node.operands
        case code.Redirect() if node.operator.startswith("<<"):
            return (node.target,)
    return ()


@dataclass
class Texts:
    """What each holder is given, anywhere in the code."""

    given: set[tuple[str, Text]] = field(default_factory=set)
    words: set[str] = field(default_factory=set)  # all that stand in those texts, with a NUL for each expansion
    _index: tuple[int, dict[str, list[Text]]] = field(default=(-1, {}), compare=False)

    def add(self, other: Texts) -> None:
        self.given |= other.given
        self.words |= other.words

    def note(self, node: code.Code, function: str) -> None:
        """Takes in a node by itself. `function` is the one that it stands in."""
        for word in words_in(node):
            self.words.update(_words(code.sketch(word)))
        self.given.update(_given_by(node, function))

    def possible(self, text: Text, is_complete: bool = True) -> set[str]:
        """What a text may expand to, with a NUL for each stretch that is not known.

        With `is_complete`, a variable that the code gives nothing comes from outside. Without, more code is to come.
        """
        if self._index[0] != len(self.given):
            self._index = len(self.given), {}
            for holder, each in self.given:
                self._index[1].setdefault(holder, []).append(each)
        return _Expander(self._index[1], is_complete).texts(text, _MOST_STEPS)

    def fitting(self, patterns: Collection[str], names: Collection[str]) -> list[str]:
        """Of a name that is wholly unknown, it is only known that the code must hold it as text somewhere."""
        found = {pattern for pattern in patterns if pattern in names}
        for pattern in (pattern for pattern in patterns if ANYTHING in pattern):
            if pattern.strip(ANYTHING):
                found.update(name for name in names if effects.fits(pattern, name))
            else:
                found.update(word for word in self.words if word in names)
        return sorted(found)


def _words(text: str) -> list[str]:
    return re.findall(r"[\w\0]+", text) + re.findall(r"[\w\0:.+-]+", text)


def _given_by(node: code.Code, function: str) -> Iterator[tuple[str, Text]]:
    match node:
        case code.Assign(append=True, value=(_, *_) as value) if code.sketch(value)[:1].strip():
            yield node.name, (Hole(node.name, is_cut=True), *text_of(value, function))
        case code.Assign() | code.ForEach():
            yield from ((node.name, text_of(word, function)) for word in words_in(node))
        case code.Parameter() if "=" in node.operator:
            yield from ((node.name, text_of(word, function)) for word in node.operands)
        case code.Statement(redirects=(*_, code.Redirect("<<<", text))):
            given = (Hole("", text_of(text, function), is_split=True),)
            yield from ((f"< {name}", given) for name in effects.writes(node.command))
        case code.Simple() if node.words:
            yield from _given_by_command(node, function)
        case _:
            yield from ((name, (ANYTHING,)) for name in effects.writes(node))


def _given_by_command(command: code.Simple, function: str) -> Iterator[tuple[str, Text]]:
    name, arguments = effects.arguments_of(command)
    printed = _printed(command, function)
    yield f"{function} >", printed
    for target in effects.writes(command) if name != "unset" else ():
        yield target, (Hole(f"< {target}") if name == "read" else Hole("", printed, is_cut=True),)
    if name in ("shift", "set"):
        yield from ((f"{function} {place}", (Hole(f"{function} @"),)) for place in range(1, 10))
    for place, word in enumerate(arguments, start=1):
        holder, text = function if name == "set" else name, text_of(word, function)
        yield f"{holder} @", text
        yield f"{holder} {place}", text


class _Expander:
    def __init__(self, given: dict[str, list[Text]], is_complete: bool) -> None:
        self.given, self.is_complete = given, is_complete
        self.done: dict[tuple[str, int], set[str]] = {}

    def texts(self, text: Text, steps: int) -> set[str]:
        found = {""}
        for piece in text:
            choices = {piece} if isinstance(piece, str) else self.hole(piece, steps)
            if len(found) > 1 and len(found) * len(choices) > _MOST_CHOICES:
                choices = {ANYTHING}
            found = set(map("".join, product(found, choices)))
        return found

    def hole(self, hole: Hole, steps: int) -> set[str]:
        if not steps:
            return {ANYTHING}
        found = self.held(hole.holder, steps) if hole.holder else set()
        if hole.is_indirect:
            found = {text for name in found for text in self.held(name.partition("[")[0], steps - 1)}
        if hole.default is not None and hole.is_cut:  # each piece by itself, since there may be many
            found = found.union(*(self.texts((piece,), steps - 1) for piece in hole.default))
        elif hole.default is not None:
            found = found | self.texts(hole.default, steps - 1)
        if hole.is_cut or hole.is_split:
            words = {word for text in found for word in _words(text)}
            return words | {ANYTHING} if hole.is_cut else words
        return {part for text in found for part in text.split() or [""]}

    def held(self, holder: str, steps: int) -> set[str]:
        if (key := (holder, steps)) not in self.done:
            texts = (text for text in self.given.get(holder, ()) if text != (Hole(holder),))
            self.done[key] = {each for text in texts for each in self.texts(text, steps - 1)} if steps else set()
        return self.done[key] or ({ANYTHING} if self.is_complete else set())
