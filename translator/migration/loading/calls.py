"""What code may call and set, going by the functions that have been defined so far."""

from __future__ import annotations

from collections.abc import Iterator

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.call_graph import CallGraph, Effects
from dialects.plan.loading import Functions
from translator.migration.loading.steps import PARSER_STEPS, Steps

SOURCING = frozenset({"source", "."})


class Calls:
    """`functions` goes on changing, so only what holds of a single function is remembered."""

    def __init__(self, functions: Functions, steps: Steps) -> None:
        self.functions, self.steps, self.graph = functions, steps, CallGraph({})
        self._globals: dict[code.Script, set[str]] = {}

    def direct(self, tree: object) -> Effects:
        return self.graph.direct(tree)

    def reachable(self, tree: object, lasting: bool = False) -> Iterator[code.Function]:
        """A name that is wholly computed is taken to be one of the words of `tree`, as in `retry f`."""

        def may_be_computed(pattern: str, name: str) -> bool:
            return bool(pattern.strip(effects.ANYTHING)) or name in words

        nodes = code.walk(tree, lambda node: not isinstance(node, code.Script))
        words = {node.text for node in nodes if isinstance(node, code.Literal)}
        graph = self.graph.with_functions(self.functions, may_be_computed)
        for function in (graph.lasting if lasting else graph).reachable(tree):
            self.steps.count(len(self.globals_set_by(function)) / 10)
            yield function

    def globals_set_by(self, function: code.Function) -> set[str]:
        if function.body not in self._globals:
            self.steps.count(PARSER_STEPS + len(function.body.source) / 20)
            writes = self.graph.lasting.direct(function.body).writes
            self._globals[function.body] = writes - effects.local_names(function)
        return self._globals[function.body]

    def writes(self, tree: object) -> set[str]:
        """The variables that `tree` may set in the shell itself, through its calls too."""
        called = map(self.globals_set_by, self.reachable(tree, lasting=True))
        return self.graph.lasting.direct(tree).writes.union(*called)
