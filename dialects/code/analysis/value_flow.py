"""Which text may flow into which variable, argument or output, whatever the order in which the code runs.

Each of those is a holder, and is known by a name: `x` for a variable, `f 1` or `f @` for the arguments of `f`, `f >`
for what it prints, and `< x` for the input that is read into `x`.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache
from itertools import product
from typing import NamedTuple

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.call_graph import closure
from dialects.code.analysis.effects import ANYTHING

EXPANDED = "% <"  # holds the text that the code itself expands as a prompt
LEFT_OUT = "? >"  # holds what a part that cannot be read would yield
PRINTERS = ("echo", "print", "printf")
# What these print is made of their arguments.
_FILTERS = frozenset(
    """awk basename bc cat cut date dirname eval expr figlet head paste readlink realpath rev sed seq sort strftime tail
    tput tr xargs""".split()
)
_MOST_CHOICES = 256
_MOST_STEPS = 6


class Hole(NamedTuple):
    """An expansion, which yields the text of its holder or its `default`."""

    holder: str
    default: Text | None = None
    is_cut: bool = False  # the text is changed on its way, so only the words in it are a hint
    is_split: bool = False  # each of its words may be taken by itself
    is_indirect: bool = False  # the holder has the name of the variable that is meant


Text = tuple[str | Hole, ...]


def output_of(function: str) -> str:
    return f"{function} >"


def holder_of(name: str, function: str) -> str:
    """The one that `$name` reads in a function."""
    return f"{function} {name if name.isdigit() else '@'}" if effects.is_positional(name) else name


def holders_in(text: Text) -> Iterator[str]:
    """ANYTHING stands for a variable whose name is computed."""
    for hole in text:
        if isinstance(hole, Hole):
            yield from filter(None, [hole.holder])
            yield from [ANYTHING] if hole.is_indirect else []
            yield from holders_in(hole.default or ())


def text_of(word: code.Word, function: str) -> Text:
    return tuple(_piece(part, function) for part in code.flattened(word))


def _piece(part: code.Part, function: str) -> str | Hole:
    match part:
        case code.Literal():
            return part.text
        case code.Output():
            return Hole("", tuple(piece for text in _printed(part.script, function) for piece in text), is_cut=True)
        case code.Parameter() if not set(part.prefix) & set("#+"):
            return _hole(part, function)
        case code.Unreadable():
            return Hole(LEFT_OUT)
    return ANYTHING


def _hole(node: code.Parameter, function: str) -> Hole:
    kind, is_indirect = node.operator[-1:], effects.is_indirect(node)
    if kind == "+":
        return Hole("", text_of(node.operands[0], function))
    is_cut = kind not in ("", *"-=?") or bool(node.modifiers) or any(flag.letter not in "@uoOP" for flag in node.flags)
    added: list[code.Word] = [(node.inner,)] if node.inner else []
    added += node.operands if kind in ("-", "=") else node.operands[1:]
    added += [word for flag in (*node.flags, *node.modifiers) for word in flag.arguments]
    default = tuple(piece for word in added for piece in text_of(word, function)) if added else None
    return Hole(holder_of(node.name, function), default, is_cut or bool(node.inner), is_indirect=is_indirect)


def _spaced(words: tuple[code.Word, ...], function: str) -> Text:
    return tuple(piece for word in words for piece in (*text_of(word, function), " "))


def _printed(tree: object, function: str) -> Iterator[Text]:
    """What each command may print, apart from those inside words."""
    for node in code.walk(tree, _may_print):
        if isinstance(node, code.Redirect) and node.operator.startswith("<<"):
            yield _spaced((node.target,), function)
        elif isinstance(node, code.Simple) and node.words:
            name, arguments = effects.program_of(node)
            if name in PRINTERS or name in _FILTERS:
                yield () if any(effects.targets(node)) else _spaced(arguments, function)
            if name not in PRINTERS:
                yield (Hole(output_of(name or code.sketch(node.words[0]))), " ")


def _may_print(node: code.Code) -> bool:
    """A pipeline that ends in `grep -q` only asks."""
    if isinstance(node, code.Chain) and node.operator == "|" and isinstance(node.right.command, code.Simple):
        name, arguments = effects.program_of(node.right.command)
        return not (name in ("grep", "egrep") and "q" in effects.split_options(arguments)[0])
    return effects.outside_words(node)


def placed(tree: object, function: str = "") -> Iterator[tuple[code.Code, str]]:
    """Each node, with the function that it stands in."""
    for node in code.walk(tree, effects.outside_functions):
        yield node, function
        if isinstance(node, code.Function) and node.name:
            yield from placed(node.body, node.name)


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


def handed_on(node: code.Code, function: str) -> Iterator[tuple[str, code.Word]]:
    """The words that a node gives to a holder, each with that holder. `_printed` has those that are output."""
    match node:
        case code.Assign() | code.ForEach():
            yield from ((node.name, word) for word in words_in(node))
        case code.Parameter() if effects.is_expanded_again(node):
            yield from ((EXPANDED, word) for word in (*node.operands, (node.inner or code.Parameter(node.name),)))
        case code.Parameter() if "=" in node.operator:
            yield from ((node.name, word) for word in node.operands)
        case code.Function():
            yield from _as_arguments(node.arguments, function)
        case code.Simple() if node.words:
            name, arguments = effects.arguments_of(node)
            options, words = effects.split_options(arguments, "v")
            if name not in PRINTERS:
                yield from _as_arguments(arguments, function if name == "set" else name or ANYTHING)
            elif name == "print" and "P" in options:
                yield from ((EXPANDED, word) for word in words)


def _as_arguments(words: tuple[code.Word, ...], function: str) -> Iterator[tuple[str, code.Word]]:
    for place, word in enumerate(words, start=1):
        yield from ((f"{function} @", word), (f"{function} {place}", word))


@dataclass
class ValueFlow:
    """What each holder is given, anywhere in the code."""

    given: set[tuple[str, Text]] = field(default_factory=set)
    words: set[str] = field(default_factory=set)  # all that stand in those texts, with a NUL for each expansion
    _index: tuple[int, dict[str, list[Text]]] = field(default=(-1, {}), compare=False)

    def add(self, other: ValueFlow) -> None:
        self.given |= other.given
        self.words |= other.words

    def note(self, node: code.Code, function: str) -> None:
        """Takes in a node by itself. `function` is the one that it stands in."""
        for word in words_in(node):
            self.words.update(words_of(code.sketch(word)))
        self.given.update(_given_by(node, function))

    def note_output(self, tree: object, function: str) -> None:
        self.given.update((output_of(function), text) for text in _printed(tree, function))

    @property
    def by_holder(self) -> dict[str, list[Text]]:
        if self._index[0] != len(self.given):
            self._index = len(self.given), {}
            for holder, text in self.given:
                self._index[1].setdefault(holder, []).append(text)
        return self._index[1]

    def upstream(self, holders: Iterable[str]) -> set[str]:
        """These holders, and all whose text may flow into them, whole or in part."""
        computed = [holder for holder in self.by_holder if ANYTHING in holder]

        @cache
        def aliases(holder: str) -> list[str]:
            if ANYTHING in holder:
                return [holder, *(other for other in self.by_holder if self._may_be(holder, other))]
            return [holder, *(other for other in computed if self._may_be(other, holder))]

        def sources(holder: str) -> Iterator[str]:
            texts = (text for alias in aliases(holder) for text in self.by_holder.get(alias, ()))
            return (source for text in texts for source in holders_in(text))

        return {alias for holder in closure(holders, sources) for alias in aliases(holder)}

    def _may_be(self, computed: str, holder: str) -> bool:
        """A name that is wholly computed is made of some word in the code."""
        (pattern, _, kind), (name, _, other_kind) = computed.partition(" "), holder.partition(" ")
        patterns = [pattern] if effects.has_stem(pattern) else filter(effects.has_stem, self.words)
        return kind == other_kind and any(effects.fits(each, name) for each in patterns)

    def possible(self, text: Text, is_complete: bool = True) -> set[str]:
        """What a text may expand to, with a NUL for each stretch that is not known.

        With `is_complete`, a variable that the code gives nothing comes from outside. Without, more code is to come.
        """
        return _Expander(self.by_holder, is_complete).texts(text, _MOST_STEPS)

    def fitting(self, patterns: Collection[str], names: Collection[str]) -> list[str]:
        """Of a name that is wholly unknown, it is only known that the code must hold it as text somewhere."""
        found = {pattern for pattern in patterns if pattern in names}
        for pattern in (pattern for pattern in patterns if ANYTHING in pattern):
            if effects.has_stem(pattern):
                found.update(name for name in names if effects.fits(pattern, name))
            else:
                found.update(word for word in self.words if word in names)
        return sorted(found)


def value_flow(tree: object) -> ValueFlow:
    flow = ValueFlow()
    flow.note_output(tree, "")
    for node, function in placed(tree):
        if isinstance(node, code.Function):
            flow.note_output(node.body, node.name or function)
        if not isinstance(node, (code.Literal, code.Quoted)):
            flow.note(node, function)
    return flow


def words_of(text: str) -> list[str]:
    """The names of variables and of commands that a text may hold."""
    return re.findall(r"[\w\0]+", text) + re.findall(r"[\w\0:.+-]+", text)


def _given_by(node: code.Code, function: str) -> Iterator[tuple[str, Text]]:
    match node:
        case code.Assign(append=True, value=(_, *_) as value) if code.sketch(value)[:1].strip():
            yield node.name, (Hole(node.name, is_cut=True), *text_of(value, function))
            return
        case code.Statement(redirects=(*_, code.Redirect("<<<", text))):
            given = (Hole("", text_of(text, function), is_split=True),)
            yield from ((f"< {name}", given) for name in effects.writes(node.command))
        case code.Simple() if node.words:
            yield from _set_by_command(node, function)
        case _ if not words_in(node) and not isinstance(node, code.Assign):
            yield from ((name, (ANYTHING,)) for name in effects.writes(node))
    yield from ((holder, text_of(word, function)) for holder, word in handed_on(node, function))


def _set_by_command(command: code.Simple, function: str) -> Iterator[tuple[str, Text]]:
    name, arguments = effects.arguments_of(command)
    for target in effects.writes(command) if name != "unset" else ():
        yield target, (Hole(f"< {target}") if name == "read" else Hole("", _spaced(arguments, function), is_cut=True),)
    if name in ("shift", "set"):
        yield from ((f"{function} {place}", (Hole(f"{function} @"),)) for place in range(1, 10))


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
        found = self.held(hole.holder, steps) if hole.holder else {""}
        if hole.is_indirect:
            found = {text for name in found if name for text in self.held(name.partition("[")[0], steps - 1)}
        if hole.default is not None and hole.is_cut:  # each piece by itself, since there may be many
            found = found.union(*(self.texts((piece,), steps - 1) for piece in hole.default))
        elif hole.default is not None:
            found = found | self.texts(hole.default, steps - 1)
        if hole.is_cut or hole.is_split:
            words = {word for text in found for word in words_of(text)}
            return words | {ANYTHING} if hole.is_cut else words
        return {part for text in found for part in text.split() or [""]}

    def held(self, holder: str, steps: int) -> set[str]:
        if (key := (holder, steps)) not in self.done:
            texts = (text for text in self.given.get(holder, ()) if text != (Hole(holder),))
            self.done[key] = {each for text in texts for each in self.texts(text, steps - 1)} if steps else set()
        return self.done[key] or ({ANYTHING} if self.is_complete else set())
