"""Finds what the prompts and the hooks of a whole rc file may lead to, without parsing the functions that they cannot.

The prompts are not parsed yet, so whatever looks like a substitution in a string counts as one.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from weakref import WeakKeyDictionary

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.call_graph import CallGraph
from dialects.code.analysis.editing import find
from dialects.code.analysis.usage import Usage, usage_in_strings, usage_in_texts, usage_of
from dialects.code.evaluating.budget import Variable, items_of

_USAGES: WeakKeyDictionary[code.Script, Usage] = WeakKeyDictionary()  # by the body of a function


class Reach:
    """`values` are the variables that are known once `load` has run."""

    def __init__(
        self,
        graph: CallGraph,
        load: code.Block,
        hooks: code.Block,
        values: Mapping[str, Variable],
        prompts: Iterable[str],
    ) -> None:
        self.graph, self.values = graph, values
        self.functions: set[str] = set()
        self.running: list[object] = [hooks]  # the code that may run for a prompt
        self.texts: list[object] = []  # the other code and values whose text may end up in one
        self.usage = _usage(hooks, "")
        self.usage.reads.update(prompts)
        self._variables: set[str] = set()
        self._writers = _writers_in(load, graph)
        while self._follow_variables() | self._follow_calls():
            pass

    def _follow_variables(self) -> bool:
        usage = self.usage
        new = (usage.reads | usage.words if usage.is_indirect else usage.reads) - self._variables
        self._variables |= new
        for name in new & self.values.keys():
            texts = items_of(self.values[name])
            self.texts += map(code.Literal, texts)
            usage.include(usage_in_texts(texts))
            usage.flow.given.update((name, (text,)) for text in texts)
        for name in new & self._writers.keys() - self.values.keys():
            writers = tuple(self._writers[name])
            self.texts.append(tree := (writers, *(function.body for function in self.graph.reachable(writers))))
            usage.include(usage_in_strings(tree))
            usage.reads |= self.graph.direct(tree).reads
        return bool(new)

    def _follow_calls(self) -> bool:
        calls = self.usage.calls | self.usage.computed_names(is_complete=True)[1]
        new = {name for call in calls for name in self.graph.named(call)} - self.functions
        self.functions |= new
        for function in find(tuple(each for name in new for each in self.graph.functions[name]), code.Function):
            if function.name:
                if function.body not in _USAGES:
                    _USAGES[function.body] = _usage(function.body, function.name)
                self.running.append(function.body)
                self.usage.include(_USAGES[function.body])
        return bool(new)


def _usage(tree: object, function: str) -> Usage:
    usage = usage_of(tree, function)
    usage.include(usage_in_strings(tree))
    return usage


def _writers_in(load: code.Block, graph: CallGraph) -> dict[str, list[object]]:
    """For each variable, the assignments, commands and words that give it a value while the file is loaded."""
    found = defaultdict[str, list[object]](list)
    for node in code.walk(load, effects.outside_words):
        if isinstance(node, (code.Assign, code.ForEach)):
            found[graph.canonical(node.name)].append(node.words if isinstance(node, code.ForEach) else node)
        elif isinstance(node, code.Simple) and node.words:
            for name in graph.lasting.effects(node).writes:
                found[name].append(node)
    return found
