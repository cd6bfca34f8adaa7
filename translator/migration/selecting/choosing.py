"""Chooses the prompts of a loaded rc file. One whose text is known is parsed, and any other is built by code."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import chain

import dialects
from dialects.code import nodes as code
from dialects.code.analysis.call_graph import CallGraph, is_set_by
from dialects.code.analysis.effects import has_stem
from dialects.code.analysis.usage import Usage
from dialects.code.evaluating.budget import Variable
from dialects.code.nodes import Word
from dialects.emitting.config import built_variable, substitutions_in
from dialects.plan.loading import Functions
from dialects.prompt import ir
from dialects.reporting.diagnostics import NOWHERE, Source, Span
from translator.migration.loading.loaded import Loaded
from translator.migration.selecting.folding import Folded, fold
from translator.migration.selecting.needs import Needs, Usages

# Settings that are no part of a prompt's text, but change how it is shown.
_ALWAYS_NEEDED = {"VIRTUAL_ENV_DISABLE_PROMPT", "CONDA_CHANGEPS1", "ZLE_RPROMPT_INDENT", "nameddirs"}


@dataclass(frozen=True)
class Chosen:
    loaded: Loaded
    code: Folded
    options: frozenset[str]  # those that are on when a prompt is drawn
    prompts: Mapping[ir.Role, ir.Prompt]
    built: frozenset[ir.Role]  # the prompts whose text is only known in the new shell
    words: tuple[Word, ...]  # the substitutions in the prompts
    uses: Usage  # what the prompts use themselves
    graph: CallGraph = field(compare=False)  # of the functions in `code`
    withheld: Mapping[Span, str] = field(default_factory=dict)  # as in `Needs`
    usages: Usages = field(default_factory=dict, compare=False)

    @property
    def sets_prompt(self) -> bool:
        return bool(self.loaded.prompt_places or self.built)

    def needs(self) -> Needs:
        """For a slicer to start from."""
        needs = Needs(self.graph, self.loaded.dialect, self.usages)
        needs.used.include(self.uses)
        return needs


def choose(loaded: Loaded) -> Chosen:
    folded, trim = fold(loaded), loaded.rules.trim_variable
    graph = CallGraph(folded.functions, loaded.canonical, lambda call, name: has_stem(call) or name in folded.named)
    needs = Needs(graph, loaded.dialect, {})
    by_hooks = {name for _, hook in folded.hooks for name in needs.writes_of(hook)}
    trim_varies = bool(trim) and trim in (loaded.assigned | by_hooks) - folded.constants.keys()
    options = _options(loaded, folded, graph)
    settings = loaded.rules.settings(options, loaded.values)
    prompts, built = {}, set()
    for role in dict.fromkeys(loaded.profile.variables.values()):
        name, place = role.value, loaded.prompt_places.get(role.value, NOWHERE)
        text = loaded.values.get(name)
        is_built = name in by_hooks or name not in loaded.values or (trim_varies and role is ir.Role.MAIN)
        # A traced command cannot wait for a hook, but a hook that always sets the same text need not run.
        if role is ir.Role.TRACE and name in by_hooks and (only := _only_text(name, folded.functions)) is not None:
            text, is_built = only, False
        if is_built:
            built.add(role)
            whole = ir.Reread(place, (ir.Substitution(place, code.reference(built_variable(role))),), (), whole=True)
            prompts[role] = ir.Prompt(loaded.dialect, place.source, settings, (whole,), ())
        elif role is ir.Role.MAIN or (text and text != loaded.profile.defaults.get(role)):
            source = Source(place.source.name or name, text if isinstance(text, str) else "", place.line)
            prompts[role] = dialects.parser(loaded.dialect).parse(source, settings, role, _Fixed(loaded, folded))
    for role in ir.WHEN_FINISHED.values():
        if where := loaded.prompt_places.get(role.value):
            source = Source(where.source.name or role.value, str(loaded.values[role.value]), where.line)
            prompts[role] = dialects.parser(loaded.dialect).parse(source, settings, role, _Fixed(loaded, folded))
    words = tuple(made.word for prompt in prompts.values() for made in substitutions_in(prompt.nodes))
    needs.used.reads.update((role.value for role in built), _ALWAYS_NEEDED, loaded.needed)
    if built and trim:
        needs.used.reads.add(trim)
    needs.need(words)
    return Chosen(loaded, folded, options, prompts, frozenset(built), words, needs.used, graph)


def _options(loaded: Loaded, folded: Folded, graph: CallGraph) -> frozenset[str]:
    hooks = tuple(hook for _, hook in folded.hooks)
    nodes = code.walk(tuple(function.body for function in graph.lasting.reachable(hooks)))
    commands = (" ".join(map(code.sketch, node.words)) for node in nodes if isinstance(node, code.Simple))
    return loaded.rules.options_set_by("\n".join(commands)) | loaded.state.options


class _Fixed(Mapping[str, Variable]):
    """The constants that may be written into a prompt. Each is only looked into when it is asked for.

    A variable that is exported, or that some function sets, is meant to change, unless it holds a colour.
    """

    def __init__(self, loaded: Loaded, folded: Folded) -> None:
        self.loaded, self.constants = loaded, folded.constants

    def __getitem__(self, name: str) -> Variable:
        value = self.constants[name]
        if isinstance(value, dict) or re.search("[\x1b%]", str(value)):
            return value
        if name in self.loaded.exported or is_set_by(name, chain(*self.loaded.functions.values())):
            raise KeyError(name)
        return value

    def __iter__(self) -> Iterator[str]:
        return (name for name in self.constants if name in self)

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __bool__(self) -> bool:
        return bool(self.constants)


def _only_text(name: str, functions: Functions) -> str | None:
    """The text that the functions give a variable, if it is always the same."""
    bodies = tuple(f.body for versions in functions.values() for f in versions if f.body.may_mention(name))
    assigns = (node for node in code.walk(bodies) if isinstance(node, code.Assign) and node.name == name)
    texts = {code.literal(assign.value) for assign in assigns}
    return texts.pop() if len(texts) == 1 else None
