"""What a shell's code means, where shells part. Its reader puts that into the tree, and writers ask the tree."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import TypeVar, cast

from dialects.code.arithmetic.parser import USUAL, Notation
from dialects.code.nodes import Code
from dialects.code.writing.agreement import NO_BUILTINS, Builtins

Node = TypeVar("Node", bound=Code)
Tables = Mapping[str, str | dict[str, str]]


class Switched(Enum):
    """What a command may turn on for the code behind it."""

    EXTENDED_PATTERNS = auto()
    NAMED_FOLDERS = auto()
    NO_SUBSTITUTION = auto()  # in text that the code expands as a prompt


@dataclass(frozen=True, kw_only=True)
class OwnVariables:
    """The variables that the code finds set when it starts."""

    user_variables: tuple[str, ...] = ("USER",)
    status_variables: tuple[str, ...] = ("?",)
    host_variable: str = "HOSTNAME"
    # Those that some shell lacks, and that a writer knows by name. Any other of such a name is the code's own.
    special: Collection[str] = ("argv", "pipestatus")
    special_arrays: Collection[str] = ()  # among those
    special_tables: Collection[str] = ()
    constants: Mapping[str, str] = field(default_factory=dict)  # by which code tells the shell that it runs in
    unmatched: str = "(?!)"  # a regular expression for those that nothing in another shell can stand for
    arrays: tuple[str, ...] = ()
    tables: tuple[str, ...] = ()  # the associative arrays
    module_tables: Tables = field(default_factory=dict)  # those that are always there
    usual_tables: Tables = field(default_factory=dict)  # and all that a prompt without its rc file is taken to have

    def is_unmatched(self, name: str) -> bool:
        return bool(re.fullmatch(self.unmatched, name))


@dataclass(frozen=True, kw_only=True)
class Semantics(OwnVariables):
    meaning: Callable[[Code], Code] = lambda node: node  # sets the fields that say what a node means
    known: frozenset[str] = frozenset()  # the constructs that keep their meaning, unless the reader makes no others
    notation: Notation = USUAL
    builtins: Builtins = NO_BUILTINS
    switched_by: Callable[[str, str], Collection[Switched]] = lambda command, arguments: ()

    def meant(self, node: Node) -> Node:
        """With the fields that say what it means in this shell."""
        return cast(Node, self.meaning(node))
