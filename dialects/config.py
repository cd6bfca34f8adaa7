"""Everything that makes up a shell's prompt: what an emitter is given."""

from __future__ import annotations

from collections.abc import Mapping
from enum import Enum
from types import MappingProxyType
from typing import TYPE_CHECKING, NamedTuple

from dialects import ir

if TYPE_CHECKING:
    from dialects.code.nodes import Block

Known = Mapping[str, str | list[str] | dict[str, str] | None]


# They decide which lines get a history number, so they matter to a prompt that shows it. With bash's word for each.
HISTORY_OPTIONS = {"histignoredups": "ignoredups", "histignorealldups": "ignoredups", "histignorespace": "ignorespace"}


class Event(Enum):
    PROMPT = "before each prompt"
    COMMAND = "before each command line"
    STEP = "before each command, those of prompt hooks too"
    FOLDER = "after a change of folder"


class Config(NamedTuple):
    """All code is in the dialect of the prompts.

    `late` are substitutions inside text that code puts into a prompt. There, each is replaced by
    `late_token(number)`: what else looks like a substitution at prompt time is data, and is never run.
    """

    dialect: str
    prompts: Mapping[ir.Role, ir.Prompt]
    heading: tuple[str, ...]  # the comment above the generated code
    whole: bool = False  # read from an rc file, so no other code has a say in the prompt
    functions: Block = ()
    load: Block = ()
    hooks: Mapping[Event, Block] = MappingProxyType({})
    late: tuple[ir.Substitution, ...] = ()
    options: frozenset[str] = frozenset()

    @property
    def has_code(self) -> bool:
        return bool(self.functions or self.load or self.hooks)


def late_token(number: int) -> str:
    return f"${{_ptrans_late_{number}}}"


def substitutions_in(nodes: ir.Nodes) -> list[ir.Substitution]:
    """In the order in which the shell makes them: all, before it looks at any conditional."""
    found: dict[int, ir.Substitution] = {}
    for node in ir.walk(nodes):
        inside = (
            node.parts if isinstance(node, ir.Reread) else (node.width if isinstance(node, ir.Truncation) else node,)
        )
        found.update((id(part), part) for part in inside if isinstance(part, ir.Substitution))
    return sorted(found.values(), key=lambda substitution: substitution.span.start)
