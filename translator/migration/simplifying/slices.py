"""Has the slicer cut an excerpt down anew, after a pass has changed it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.analysis import calls
from dialects.code.analysis.usage import Usage, usage_in_strings
from dialects.plan.loading import Functions
from dialects.reporting.diagnostics import Span
from translator.migration.selecting.needs import Needs, Usages
from translator.migration.selecting.slicing import Slicer
from translator.migration.simplifying.excerpt import Excerpt


class Overlooked(Exception):
    """A computed name has turned out to be one that was sliced away: the work must start again with it."""

    def __init__(self, usage: Usage) -> None:
        self.usage = usage


class Slices:
    """`needs` is what the prompts use themselves. Only the first slice is cut from all of `functions`."""

    def __init__(self, functions: Functions, needs: Usage, usages: Usages) -> None:
        self.functions, self.needs, self.usages = functions, Usage(), usages
        self.needs.include(needs)
        self.needs.reads.add("psvar")  # an escape reads it
        self.first: Slicer | None = None
        self.withheld: dict[Span, str] = {}

    def start_again(self, overlooked: Usage) -> None:
        self.needs.include(overlooked)
        self.first = None

    def versions(self, excerpt: Excerpt) -> dict[str, list[code.Function]]:
        conditional = calls.definitions(excerpt.load)
        definite = {name: [function, *conditional.get(name, ())] for name, function in excerpt.functions.items()}
        return {**self.functions, **conditional, **definite}

    def sliced(self, excerpt: Excerpt) -> Excerpt:
        functions = self.versions(excerpt) if self.first else self.functions
        graph = excerpt.around.graph.with_functions(functions)
        slicer = Slicer(Needs(graph, excerpt.around.dialect, self.usages, excerpt.around.from_framework))
        slicer.needs.used.include(self.needs)
        size = -1
        while size != slicer.size():
            hooks, load = slicer.grown(excerpt.hooks, excerpt.load)
            size = slicer.size()
            kept = {name: slicer.definition(name) for name in excerpt.around.defined if name in slicer.kept_functions}
            slicer.needs.used.include(usage_in_strings((tuple(kept.values()), load, tuple(hook for _, hook in hooks))))
        if self.first:
            self.check(excerpt, slicer, self.first, kept)
        else:
            self.first, self.withheld = slicer, dict(slicer.needs.withheld)
        return replace(
            excerpt,
            functions=kept,
            load=load,
            hooks=tuple(hooks),
            used=slicer.needs.used,
            computed=slicer.needs.computed,
        )

    def check(self, excerpt: Excerpt, slicer: Slicer, first: Slicer, kept: Mapping[str, code.Function]) -> None:
        functions = kept.keys() - excerpt.functions.keys()
        variables = {
            name for name in slicer.needs.used.reads & excerpt.around.assigned if not first.needs.is_needed(name)
        }
        if functions - self.needs.calls or variables - first.needs.used.reads:
            raise Overlooked(Usage(reads=variables, calls=functions, captured=functions, tested=functions))
