"""Tells what a hook may work out at once, since nothing changes its value before the prompt is shown."""

from __future__ import annotations

from collections.abc import Iterator

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.always_set import always_set
from dialects.code.analysis.resolved_graph import ResolvedGraph
from dialects.prompt import ir
from translator.fragments.stores import Site

_LOOPS = (code.While, code.ForEach, code.ForCounting)


class Timing:
    def __init__(self, hooks: code.Block, redraws: code.Block, calls: ResolvedGraph) -> None:
        """After the hooks in `redraws`, the same prompt is shown again."""
        self.calls = calls
        self.unsettled = {name for node in self._in_order(redraws, set()) for name in effects.writes(node)}
        self.order = list(self._in_order(hooks, set()))
        functions = (node for node in self.order if isinstance(node, code.Function))
        setting = always_set(hooks, calls.functions)
        self.renewed = setting.names - setting.read_first  # the variables that each prompt has new values of
        self.written = {name for node in self.order for name in effects.writes(node)}
        self.hidden = {name for function in functions for name in effects.local_names(function)}

    def _in_order(self, tree: object, entered: set[str]) -> Iterator[code.Code]:
        """The nodes as they run. A function is entered at its first call; a later one stands for all of it."""
        for node in code.walk(tree, effects.outside_functions):
            yield node
            for name in self.calls.called(node):
                for definition in self.calls.functions[name] if name not in entered else ():
                    entered.add(name)
                    yield definition
                    yield from self._in_order(definition.body, entered)

    def is_settled(self, made: ir.Substitution, site: Site) -> bool:
        places = (index for index, node in enumerate(self.order) if getattr(node, "span", None) == site.place.span)
        if (start := next(places, None)) is None:
            return False
        loops = tuple(node for node in self.order[:start] if isinstance(node, _LOOPS))
        changed = self.hidden | self.unsettled
        for node in (*code.walk(loops), *self.order[start:]):
            changed.update(effects.writes(node))
            changed.update(*(self.calls.shared(name) & self.written for name in self.calls.called(node)))
        return changed.isdisjoint(self.calls.used(made.word))
