"""Most of a config file has no bearing on the prompt. A statement that only defines names sleeps until one is used."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from dialects.fish.code import syntax

# These do more than to print or to answer a question.
_ACTING = frozenset(
    """. argparse break builtin cd command continue eval exec exit export fish_config functions read return setenv
    source string""".split()
)
_ALWAYS_USED = re.compile(r"_*fish_\w+|_ptrans\w+|LANG|LC_\w+|TZ|TERM|IFS")


class Woken(Exception):
    """A statement that was passed over is needed after all, so the rounds start again."""


class _Sleeper(NamedTuple):
    defines: frozenset[str]
    calls: frozenset[str]


class Demand:
    def __init__(self) -> None:
        self._used: set[str] = set()
        self._sleepers: dict[int, _Sleeper | None] = {}  # by the identity of a statement
        self._definers: dict[str, list[syntax.Statement]] = defaultdict(list)
        self._passed_over: set[str] = set()

    def survey(self, statements: syntax.Block) -> None:
        """Of a file, before it is followed. What it mentions is taken to be used, which saves new starts."""
        if statements and id(statements[0]) not in self._sleepers:
            mentioned: list[str] = []
            for statement in statements:
                self._surveyed(statement, mentioned)
            self.use(*mentioned)

    def commands_in(self, statement: syntax.Statement) -> frozenset[str] | None:
        """None if it is needed. Otherwise it is only needed if one of these is a function."""
        sleeper = self._sleepers.get(id(statement))
        return sleeper.calls if sleeper and self._used.isdisjoint(sleeper.defines) else None

    def pass_over(self, statement: syntax.Statement) -> None:
        if sleeper := self._sleepers[id(statement)]:
            self._passed_over |= sleeper.defines

    def use(self, *names: str) -> None:
        pending, is_late = list(names), False
        while pending:
            if (name := pending.pop()) not in self._used:
                self._used.add(name)
                is_late |= name in self._passed_over
                for statement in self._definers.pop(name, ()):
                    pending += _mentioned(statement)
        if is_late:
            self._passed_over.clear()
            raise Woken

    def _surveyed(self, statement: syntax.Statement, mentioned: list[str]) -> _Sleeper | None:
        head, inner = _parts(statement)
        each = [self._of_parts(head, mentioned), *(self._surveyed(one, mentioned) for one in inner)]
        sleeper = each[0] if not inner else _together(each)
        if sleeper and isinstance(statement, syntax.For):
            sleeper = sleeper._replace(defines=sleeper.defines | {statement.name})
        self._sleepers[id(statement)] = sleeper
        if not sleeper or not self._used.isdisjoint(sleeper.defines):
            mentioned += _mentioned(statement)
        else:
            for name in sleeper.defines:
                self._definers[name].append(statement)
        return sleeper

    def _of_parts(self, parts: object, mentioned: list[str]) -> _Sleeper | None:
        defines, calls = set[str](), set[str]()
        for node in syntax.walk(parts):
            if not isinstance(node, (syntax.Command, syntax.Function)):
                continue
            if (name := _defined_by(node)) is None:
                return None
            if isinstance(node, syntax.Command):
                calls.add(node.name or "")
            if name:
                defines.add(name)
            if _ALWAYS_USED.fullmatch(name):
                mentioned.append(name)
        return _Sleeper(frozenset(defines), frozenset(calls))


def _together(sleepers: list[_Sleeper | None]) -> _Sleeper | None:
    known = [each for each in sleepers if each]
    if len(known) < len(sleepers):
        return None
    return _Sleeper(*(frozenset[str]().union(*sets) for sets in zip(*known, strict=True)))


def _parts(statement: syntax.Statement) -> tuple[object, syntax.Block]:
    """What belongs to the statement itself, and the statements of its blocks."""
    match statement:
        case syntax.If():
            return statement.condition, statement.yes + statement.no
        case syntax.Begin():
            return (), statement.body
        case syntax.For():
            return statement.words, statement.body
        case syntax.Switch(subject=subject, cases=cases):
            return (subject, *(case.patterns for case in cases)), tuple(each for case in cases for each in case.body)
    return statement, ()


def _defined_by(node: syntax.Command | syntax.Function) -> str | None:
    """The one name that it defines, which is empty if there is none. None if it may do anything else."""
    if isinstance(node, syntax.Function):
        is_handler = any(re.match("--on-|-[evjps]", word.text or "") for word in node.words[1:])
        return None if is_handler else node.words[0].text
    if node.name is None or (node.name.startswith("fish_") and node.name.endswith("_key_bindings")):
        return None
    if node.name in _ACTING:
        return "" if node.name == "command" and node.options else None
    if node.name not in ("set", "alias") or {"-q", "--query"} & set(node.options):
        return ""
    name, *others = node.words[1 + len(node.options) :] or (syntax.Word(()),)
    if others and any(re.match(r"-\w*e|--e", option) for option in node.options):
        return None
    found = re.match(r"[\w:.+-]+", name.text or "")
    return found[0] if found else None


def _mentioned(statement: syntax.Statement) -> Iterable[str]:
    for node in syntax.walk(_parts(statement)[0], into_functions=True):
        if isinstance(node, syntax.Variable) and isinstance(node.name, str):
            yield node.name
        elif isinstance(node, syntax.Word) and (text := node.text):
            yield text
