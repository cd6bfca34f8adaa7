"""Counts and sorts the names in an excerpt, for the passes that shorten it."""

from __future__ import annotations

from collections import Counter
from functools import cached_property

from dialects.code import nodes as code
from dialects.code.analysis import calls, effects
from dialects.code.analysis.call_graph import Effects, add_own_effects
from dialects.code.analysis.constants import Facts
from dialects.code.analysis.liveness import Statuses
from dialects.code.analysis.usage import Usage, named_writes, usage_in_strings
from translator.migration.simplifying.excerpt import Excerpt


class Census:
    def __init__(self, excerpt: Excerpt) -> None:
        self.excerpt, self.around = excerpt, excerpt.around
        versions = calls.definitions(excerpt.load)
        self.conditional = set(versions)  # the functions that may not be defined, or in another way
        for function in excerpt.functions.values():
            versions.setdefault(function.name, []).append(function)
            for name, inner in calls.definitions(function.body.statements).items():
                versions.setdefault(name, []).extend(inner)
                self.conditional.add(name)
        hooks = tuple(hook for _, hook in excerpt.hooks)
        self.at_prompt = (tuple(f.body for found in versions.values() for f in found), hooks, self.around.words)
        self.everything = (tuple(excerpt.functions.values()), excerpt.load, hooks, self.around.words)
        self.graph = self.around.graph.with_functions(versions, lambda _, name: self.is_named(name))
        self.statuses = Statuses(self.graph, self.around.dialect)

    @cached_property
    def nodes(self) -> list[code.Code]:
        return [node for node in code.walk(self.everything) if not isinstance(node, (code.Literal, code.Quoted))]

    @cached_property
    def in_strings(self) -> Usage:
        return usage_in_strings(self.everything)

    @cached_property
    def read_counts(self) -> Counter[str]:
        return Counter(name for node in self.nodes for name in effects.reads(node))

    @cached_property
    def call_counts(self) -> Counter[str | None]:
        return Counter(code.command_name(node) for node in self.nodes if isinstance(node, code.Simple))

    @cached_property
    def compared(self) -> set[str]:
        """The variables that others are compared with."""
        patterns = [node.patterns for node in self.nodes if isinstance(node, code.Arm)]
        patterns += [node.operands[1:] for node in self.nodes if isinstance(node, code.Test)]
        return {node.name for node in code.walk(tuple(patterns)) if isinstance(node, code.Parameter)}

    @cached_property
    def typed(self) -> set[str]:
        """The variables that do not simply keep the text which they are given."""
        return {
            assign.name
            for node in self.nodes
            if isinstance(node, code.Declare) and (node.verb in ("integer", "float") or set(node.options) - set("agrx"))
            for assign in node.assigns
        }

    @cached_property
    def arrays(self) -> set[str]:
        assigns = [node for node in self.nodes if isinstance(node, code.Assign)]
        declared = (node for node in self.nodes if isinstance(node, code.Declare) and "a" in node.options.lower())
        return {assign.name for assign in assigns if assign.items is not None or assign.subscript} | {
            assign.name for node in declared for assign in node.assigns
        }

    def is_named(self, function: str) -> bool:
        """Whether it may be reached in another way than by a call that stands in the code."""
        places = (self.excerpt.computed, self.excerpt.used.words, self.excerpt.used.asked, self.around.entries)
        return function.startswith("+vi-") or any(function in names for names in (*places, self.around.stand_ins))

    def is_tested(self, function: str) -> bool:
        return function in self.excerpt.used.tested or function in self.excerpt.computed

    def changing(self, values: Facts) -> Effects:
        """What may be set once the file is loaded, other than to the text that it has in `values`."""
        done = Effects(writes=set(self.in_strings.writes))
        for node in code.walk(self.at_prompt):
            if not (isinstance(node, (code.Literal, code.Quoted, code.Statement)) or _restates(node, values)):
                add_own_effects(node, done)
        return named_writes(done, self.excerpt.used.words)


def _restates(node: code.Code, values: Facts) -> bool:
    match node:
        case code.Assign(name, value, None, None, False) if name in values and value is not None:
            return isinstance(values[name].value, str) and code.literal(value) == values[name].value
    return False
