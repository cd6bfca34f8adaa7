"""What a piece of code does for the rest of the program."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from functools import cached_property

from dialects.code import nodes as code
from dialects.code.analysis import calls, effects
from dialects.code.writing.survey import Survey
from dialects.tcsh.code import programs
from dialects.tcsh.code.values import PROMPTS


class Usage:
    def __init__(self, survey: Survey) -> None:
        self.survey = survey

    def all_nodes(self, tree: object) -> Iterator[code.Code]:
        """With those of the functions that it calls."""
        return code.walk((tree, *calls.called_by(tree, self.survey.defined)))

    @cached_property
    def reads(self) -> Counter[str]:
        return Counter(name for node in code.walk(self.survey.program) for name in effects.reads(node))

    def results(self, tree: object) -> list[str]:
        """The variables that it sets for other code to read."""
        nodes = list(self.all_nodes(tree))
        own = Counter(name for node in nodes for name in effects.reads(node))
        hidden = {name for node in nodes if isinstance(node, code.Function) for name in effects.local_names(node)}
        written = dict.fromkeys(name for node in nodes for name in effects.writes(node) if name not in hidden)
        return [name for name in written if name in PROMPTS or self.reads[name] > own[name]]

    def runs_programs(self, tree: object) -> bool:
        names = (
            code.command_name(node) for node in self.all_nodes(tree) if isinstance(node, code.Simple) and node.words
        )
        return any(name not in self.survey.defined and name not in programs.NO_PROGRAMS for name in names)
