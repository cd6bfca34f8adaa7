"""The code that is simplified, and what is known of the world around it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Set
from dataclasses import dataclass, field, replace

from dialects.code import nodes as code
from dialects.code.analysis.call_graph import CallGraph
from dialects.code.analysis.editing import with_body
from dialects.code.analysis.usage import Usage
from dialects.code.writing.verbatim import verbatim
from dialects.emitting.config import Event

_WIDTH = 100


@dataclass(frozen=True)
class Surroundings:
    dialect: str
    graph: CallGraph  # of all functions. That of an excerpt shares what it has found out about single nodes
    words: tuple[code.Word, ...]  # the substitutions in prompts whose text is known
    prompts: Set[str]  # the variables that hold a prompt
    from_framework: Set[str]  # a framework's functions. The others are the user's or the theme's, and keep their shape
    defined: Set[str]  # the functions that exist whatever happens, selected or not
    stand_ins: Set[str]  # the commands that ptrans has its own version of
    entries: Set[str]  # the functions that the shell knows by name
    assigned: Set[str]  # the variables that the rc file sets
    is_changing: Callable[[str], bool]  # whether something besides the excerpt may set a variable
    is_unset: Callable[[str], bool]  # whether nothing sets a variable, if the excerpt does not

    def fits(self, command: code.Command) -> bool:
        """Whether it makes one line that is not too long."""
        text = verbatim((code.Statement(command),), self.dialect)
        return len(text) <= _WIDTH and "\n" not in text


@dataclass(frozen=True)
class Excerpt:
    """The part of a file that its prompt may need."""

    functions: Mapping[str, code.Function]  # those that are defined on a condition stand in `load`
    load: code.Block
    hooks: tuple[tuple[Event, code.Statement], ...]
    around: Surroundings = field(compare=False)
    used: Usage = field(default_factory=Usage, compare=False)  # what the slicer found
    computed: Set[str] = field(default=frozenset(), compare=False)  # as in `Needs`

    def length(self) -> int:
        definitions = tuple(map(code.Statement, self.functions.values()))
        return verbatim((*definitions, *self.load, *(hook for _, hook in self.hooks)), self.around.dialect).count("\n")

    def with_bodies(self, change: Callable[[code.Function], code.Block]) -> Excerpt:
        return replace(self, functions={name: with_body(old, change(old)) for name, old in self.functions.items()})

    def with_framework_bodies(self, change: Callable[[code.Function], code.Block]) -> Excerpt:
        """Changes only the functions of a framework."""
        return self.with_bodies(lambda f: change(f) if f.name in self.around.from_framework else f.body.statements)
