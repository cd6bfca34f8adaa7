"""The call graph of code that is all at hand, in which a computed name only stands for what may flow into it."""

from __future__ import annotations

import re
from collections.abc import Iterator

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.call_graph import CallGraph, Effects
from dialects.code.analysis.value_flow import PRINTERS, ValueFlow, placed, text_of, value_flow
from dialects.code.prompt_text import Pasted


def assigned_words(node: code.Code) -> Iterator[code.Word]:
    """The words that name the variables which a command gives a value."""
    is_unset = isinstance(node, code.Simple) and effects.arguments_of(node)[0] == "unset"
    return iter(()) if is_unset else effects.targets(node)


def computed_variables(node: code.Code) -> Iterator[code.Word]:
    """The words that yield the name of a variable which a node reads or sets."""
    if isinstance(node, code.Parameter) and effects.is_indirect(node):
        yield (node.inner or code.Parameter(node.name),)
    yield from (word for word in assigned_words(node) if code.literal(word) is None)


class ResolvedGraph(CallGraph):
    """Nodes are known by their identity, so none may stand in two places."""

    def __init__(self, program: object) -> None:
        self.defined: dict[str, list[code.Function]] = {}
        super().__init__(self.defined)
        self.flow, self.variables = ValueFlow(), set[str]()
        self._owners: dict[int, str] = {}  # the function that each node stands in
        self.add(program)

    def enters(self, node: code.Code) -> bool:
        return super().enters(node) and not isinstance(node, Pasted)  # that was read where it stands

    def add(self, tree: object) -> None:
        self.flow.add(value_flow(tree))
        for node, function in placed(tree):
            if isinstance(node, code.Function) and node.name:
                self.defined.setdefault(node.name, []).append(node)
            elif not isinstance(node, (code.Literal, code.Quoted)):
                self._owners[id(node)] = function
                self.variables.update(filter(str.isidentifier, effects.writes(node)))

    def add_own(self, node: code.Code, found: Effects) -> None:
        named = [name for word in computed_variables(node) for name in self.variables_named(word, node)]
        found.reads.update(effects.reads(node), named if isinstance(node, code.Parameter) else ())
        found.writes.update(effects.writes(node), () if isinstance(node, code.Parameter) else named)
        found.calls.update(self.called(node))

    def used(self, tree: object) -> set[str]:
        """The variables that `tree` may read or set, also through the functions that it calls."""
        return _variables(self.effects(tree))

    def shared(self, function: str) -> set[str]:
        """The variables of its caller's that a function may read or set."""
        return _variables(self.summary(function))

    def variables_named(self, word: code.Word, node: code.Code) -> list[str]:
        """`node` is the one that the word belongs to."""
        patterns = {re.split(r"\+?=|\[", text)[0] for text in self._possible(word, node)}
        is_open = any(effects.ANYTHING in pattern for pattern in patterns)  # then the others are only guesses
        return self.flow.fitting(patterns, self.variables.union(() if is_open else filter(str.isidentifier, patterns)))

    def called(self, node: code.Code) -> list[str]:
        if not (isinstance(node, code.Simple) and node.words):
            return []
        name, arguments = effects.arguments_of(node)
        if name is None and not self.runs_output(node):
            return self.flow.fitting(self._possible(node.words[-1 - len(arguments)], node), self.functions)
        return self.named(name or "")

    def runs_output(self, command: code.Simple) -> bool:
        """As in `if $(program)`, where all that counts is the program's status."""
        parts = [part for word in command.words for part in code.flattened(word)]
        if len(parts) != 1 or not isinstance(parts[0], code.Output):
            return False
        heads = (code.command_name(node) for node in code.walk(parts[0]) if isinstance(node, code.Simple))
        return all(head not in (None, *PRINTERS, *self.functions) for head in heads)

    def _possible(self, word: code.Word, node: code.Code) -> set[str]:
        return self.flow.possible(text_of(word, self._owners.get(id(node), "")))


def _variables(found: Effects) -> set[str]:
    return set(filter(str.isidentifier, found.reads | found.writes))
