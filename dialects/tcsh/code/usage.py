"""What a piece of code does for the rest of the program."""

from __future__ import annotations

from collections import Counter
from functools import cached_property

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.call_graph import CallGraph
from dialects.code.writing.survey import Survey
from dialects.tcsh.code.programs import NO_PROGRAMS
from dialects.tcsh.code.values import PROMPTS


class Usage:
    def __init__(self, survey: Survey) -> None:
        self.survey, self.graph = survey, CallGraph(survey.defined)

    def with_callees(self, tree: object) -> tuple[object, ...]:
        return (tree, *self.graph.reachable(tree))

    @cached_property
    def _reads(self) -> Counter[str]:
        return Counter(name for node in code.walk(self.survey.program) for name in effects.reads(node))

    def results(self, tree: object) -> list[str]:
        """The variables that it sets for other code to read."""
        own = Counter(name for node in code.walk(self.with_callees(tree)) for name in effects.reads(node))
        written = sorted(self.graph.lasting.effects(tree).writes)
        return [name for name in written if name in PROMPTS or self._reads[name] > own[name]]

    def runs_programs(self, tree: object) -> bool:
        return bool(self.graph.effects(tree).calls - self.survey.defined.keys() - NO_PROGRAMS)
