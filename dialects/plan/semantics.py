"""What the tree of a shell's code means, where shells part. Whoever evaluates or writes the tree asks this."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Mapping
from enum import Enum, auto
from types import MappingProxyType
from typing import NamedTuple

from dialects.code.arithmetic.parser import USUAL, Notation
from dialects.code.evaluating.patterns import PatternReader
from dialects.code.writing.agreement import Builtins

Tables = Mapping[str, str | dict[str, str]]


class Switched(Enum):
    """What a command may turn on for the code behind it."""

    EXTENDED_PATTERNS = auto()
    NAMED_FOLDERS = auto()
    NO_SUBSTITUTION = auto()  # in text that the code expands as a prompt


class Semantics(NamedTuple):
    first_index: int  # of an array
    splits_variables: bool  # an unquoted $name is split into words, and its wildcards are active
    # $array is all of the elements and $text[1] is a character, as against the first element and the whole text.
    has_whole_arrays: bool
    reads_octal: bool  # in arithmetic, 010 is eight
    notation: Notation = USUAL
    patterns: type[PatternReader] = PatternReader
    builtins: Builtins = Builtins(frozenset(), {})
    switched_by: Callable[[str, str], Collection[Switched]] = lambda command, arguments: ()
    # The shell's own variables.
    user_variables: tuple[str, ...] = ("USER",)
    status_variables: tuple[str, ...] = ("?",)
    host_variable: str = "HOSTNAME"
    constants: Mapping[str, str] = MappingProxyType({})  # by which code tells the shell that it runs in
    unmatched: str = "(?!)"  # a regular expression for those that nothing in another shell can stand for
    arrays: tuple[str, ...] = ()
    tables: tuple[str, ...] = ()  # the associative arrays
    module_tables: Tables = MappingProxyType({})  # those that are always there
    usual_tables: Tables = MappingProxyType({})  # and all that a prompt without its rc file is taken to have

    def is_unmatched(self, name: str) -> bool:
        return bool(re.fullmatch(self.unmatched, name))
