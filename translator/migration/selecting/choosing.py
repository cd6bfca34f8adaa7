"""Chooses the prompts of a loaded rc file. One whose text is known is parsed, and any other is built by code."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

import dialects
from dialects.code import nodes as code
from dialects.code.nodes import Word
from dialects.emitting.config import Known, built_variable, substitutions_in
from dialects.plan.loading import Functions
from dialects.prompt import ir
from dialects.reporting.diagnostics import NOWHERE, Source, Span
from translator.migration.loading.loaded import Loaded
from translator.migration.selecting.folding import Folded, fold
from translator.migration.selecting.needs import Needs, Usages
from translator.migration.selecting.usage import Usage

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
    withheld: Mapping[Span, str] = field(default_factory=dict)  # as in `Needs`
    usages: Usages = field(default_factory=dict, compare=False)

    @property
    def sets_prompt(self) -> bool:
        return bool(self.loaded.prompt_places or self.built)

    def needs(self) -> Needs:
        """For a slicer to start from."""
        needs = Needs(self.code.functions, self.loaded.canonical, self.usages)
        needs.used.add(self.uses)
        return needs


def choose(loaded: Loaded) -> Chosen:
    folded, trim = fold(loaded), loaded.rules.trim_variable
    needs = Needs(folded.functions, loaded.canonical)
    by_hooks = {name for _, hook in folded.hooks for name in needs.writes_of(hook)}
    trim_varies = bool(trim) and trim in (loaded.assigned | by_hooks) - folded.constants.keys()
    options, fixed = _options(loaded, folded), _fixed_variables(loaded, folded)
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
            prompts[role] = dialects.parser(loaded.dialect).parse(source, settings, role, fixed)
    words = tuple(made.word for prompt in prompts.values() for made in substitutions_in(prompt.nodes))
    needs.used.reads.update(
        (role.value for role in built), _ALWAYS_NEEDED, loaded.needed, [trim] * bool(built and trim)
    )
    needs.need(words)
    return Chosen(loaded, folded, options, prompts, frozenset(built), words, needs.used)


def _options(loaded: Loaded, folded: Folded) -> frozenset[str]:
    hooks = " ".join(code.command_name(hook.command) or "" for _, hook in folded.hooks)
    hook_code = "\n".join(hook.body.source for hook in loaded.reachable(hooks))
    return loaded.rules.options_set_by(hook_code) | loaded.state.options


def _fixed_variables(loaded: Loaded, folded: Folded) -> Known:
    """A variable that is exported, or that some function sets, is meant to change, unless it holds a colour."""
    live = set(loaded.exported)
    for body in (function.body.source for versions in folded.functions.values() for function in versions):
        declared = " ".join(re.findall(r"\b(?:local|typeset|integer)\b.*", body))
        live |= set(re.findall(r"\b(\w+)\+?=", body)) - set(re.findall(r"\w+", declared))
    return {
        name: value
        for name, value in folded.constants.items()
        if name not in live or isinstance(value, dict) or re.search("[\x1b%]", str(value))
    }


def _only_text(name: str, functions: Functions) -> str | None:
    """The text that the functions give a variable, if it is always the same."""
    bodies = tuple(f.body for versions in functions.values() for f in versions if name in f.body.source)
    assigns = (node for node in code.walk(bodies) if isinstance(node, code.Assign) and node.name == name)
    texts = {code.literal(assign.value) for assign in assigns}
    return texts.pop() if len(texts) == 1 else None
