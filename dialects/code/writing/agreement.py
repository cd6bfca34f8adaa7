"""Tells whether a builtin, left as it is, does the same in the other shell. What no table vouches for is a loss."""

from __future__ import annotations

import re
from collections.abc import Mapping
from enum import IntEnum
from types import MappingProxyType
from typing import NamedTuple

from dialects.code import nodes as code
from dialects.code.builtins import Manner

ANY = ".*"
_SAME = {
    # What may differ in a call of these has its rows in `rules`.
    **dict.fromkeys(": [ break continue echo exit false getopts printf return shift test true unset wait".split(), ANY),
    "cd": r"(-[LP] )*(-- )?([^-+].*)?",
    "command": r"(-p )?(-v |-- )?[^-].*",
    "dirs": r"(-[clp] ?)*",
    "disown": r"([%\0].*)?",
    "hash": r"-r|[^-=][^=]*",
    "kill": r"(-s \w+|-\d+|-[A-Z][A-Z\d]+|-\0)? ?[%\d\0].*",
    "pwd": r"(-[LP])?",
    "set": r"(--|[^-+]).*",
    "ulimit": r"(-[HS] ?)?(-?[cdfnstuv])?( [\d\0]+| unlimited)?",
    "umask": r"-S|[\d\0]+",
}
_SAME_UNHEARD = {
    "alias": ANY,
    "cd": "-",
    "command": "-V .*",
    "dirs": r"(-[lpv] ?)*",
    "jobs": ANY,
    "popd": "",
    "pushd": r"(-- )?[^-+].*",
    "times": "",
}
_SAME_COUNTED = {"dirs": r"(-[lpv] ?)*", "jobs": r"(-[lprs]+ ?)*"}


class Audience(IntEnum):
    """How much is taken in of what a command prints."""

    NOBODY = 0
    COUNTER = 1  # the number of its lines
    READER = 2


class Builtins(NamedTuple):
    """The builtins of one shell. `harmless` has a pattern for the arguments with which one can be left out."""

    names: frozenset[str]
    harmless: Mapping[str, str]
    manners: Mapping[str, Manner] = MappingProxyType({})

    def is_harmless(self, name: str, arguments: tuple[code.Word, ...]) -> bool:
        return _allows(self.harmless, name, arguments)


NO_BUILTINS = Builtins(frozenset(), {})


def agrees(name: str, arguments: tuple[code.Word, ...], audience: Audience) -> bool:
    tables = (_SAME, _SAME_COUNTED, _SAME_UNHEARD)[: 1 + Audience.READER - audience]
    return any(_allows(table, name, arguments) for table in tables)


def is_shared(name: str) -> bool:
    return name in _SAME or name in _SAME_UNHEARD


def _allows(table: Mapping[str, str], name: str, arguments: tuple[code.Word, ...]) -> bool:
    return name in table and bool(re.fullmatch(table[name], " ".join(map(code.sketch, arguments)), re.S))


def is_unheard(statement: code.Statement) -> bool:
    return any(
        re.match(r"[1&]?>", redirect.operator) and code.literal(redirect.target) == "/dev/null"
        for redirect in statement.redirects
    )


def counts_lines(command: code.Command) -> bool:
    return isinstance(command, code.Simple) and list(map(code.literal, command.words))[-2:] == ["wc", "-l"]
