"""Makes the config that an emitter is given out of what was selected from an rc file."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from dialects.code import nodes as code
from dialects.code.analysis import calls, effects
from dialects.code.analysis.always_set import always_set
from dialects.emitting.config import HISTORY_OPTIONS, Config, Event, Known, built_variable
from dialects.prompt import ir
from dialects.reporting.diagnostics import Level, Report
from translator.input.parsing import parse
from translator.migration.selecting.folding import tidied
from translator.migration.selecting.selection import Selection


class Extracted(NamedTuple):
    config: Config
    constants: Known  # the variables that have the same value wherever the code reads them
    interpreted: Callable[[], Config]  # the config for the last resort, where the code keeps the old shell's escapes


def extract(selection: Selection, heading: tuple[str, ...], report: Report) -> Extracted:
    late = selection.late
    options = _options(selection, selection.prompt_text(), report)
    config = _config(selection, selection.statements, heading)._replace(options=options)

    def interpreted() -> Config:
        report.extend(late.diagnostics)
        rename = partial(_renamed, selection.loaded.profile.variables)
        made = tuple(replace(each, word=code.rewrite(each.word, rename)) for each in late.substitutions)
        return _config(selection, late.statements, heading)._replace(options=options, late=made)

    overwritten = selection.loaded.overwritten
    constants = {
        name: value for name, value in selection.constants.items() if name not in overwritten or isinstance(value, dict)
    }
    # Code that reads a prompt brings the assignments to it along.
    written = {name for node in code.walk(config.load) for name in effects.writes(node)}
    built = config.built | {
        role for role in config.prompts if built_variable(role) in written and role is not ir.Role.TRACE
    }
    config = config._replace(built=built)
    return Extracted(_with_trim(config, selection), constants, interpreted)


def _config(selection: Selection, program: code.Block, heading: tuple[str, ...]) -> Config:
    program = code.rewrite(program, partial(_renamed, selection.loaded.profile.variables))
    events = [event for event, _ in selection.hooks]
    start, end = len(selection.definitions), len(program) - len(events)
    functions, load = program[:start], tidied(program[start:end])
    hooks = {
        event: tuple(hook for kind, hook in zip(events, program[end:], strict=True) if kind is event)
        for event in events
    }
    if selection.loaded.motion.redraws_finished:
        hooks.setdefault(Event.FINISH, ())
    defined = calls.definitions(functions + load)
    setting = always_set(load, defined).then(always_set(hooks.get(Event.PROMPT, ()), defined))
    defaults = []
    for role in sorted(selection.built):
        name, text = built_variable(role), selection.loaded.profile.defaults.get(role, "")
        # A default that shows the shell's own name has no translation, so the new shell's default stands for it.
        if name in setting.read_first or not (name in setting.names or _names_shell(text, selection.dialect)):
            defaults.append(code.Statement(code.assignment(name, text), selection.prompts[role].span))
    load = (*defaults, *load)
    return Config(selection.dialect, selection.prompts, heading, True, functions, load, hooks, built=selection.built)


def _names_shell(text: str, dialect: str) -> bool:
    return any(isinstance(node, ir.Value) and node.fact is ir.Fact.SHELL_NAME for node in parse(text, dialect).nodes)


def _with_trim(config: Config, selection: Selection) -> Config:
    """A trim of the folder that never changes is written into the translation, and any other is read at each prompt."""
    name = selection.loaded.rules.trim_variable
    nodes = list(code.walk((config.functions, config.load, *config.hooks.values())))
    if not name or not any(name in effects.writes(node) for node in nodes):
        return config
    if name in selection.constants and not any(name in effects.reads(node) for node in nodes):
        return config._replace(load=tuple(s for s in config.load if {*map(_name, code.walk(s))} - {""} != {name}))
    prompts = {
        role: each._replace(settings=each.settings._replace(dirtrim=ir.LIVE_TRIM))
        for role, each in config.prompts.items()
    }
    return config._replace(prompts=prompts)


def _name(node: code.Code) -> str:
    return node.name if isinstance(node, code.Assign) else ""


def _options(selection: Selection, text: str, report: Report) -> frozenset[str]:
    """The source's options. Those of the history count only for a prompt that shows its number."""
    options, rules = selection.options, selection.loaded.rules
    if not ("HISTCMD" in selection.needs.used.reads or re.search(rules.history_escape, text)):
        return options.difference(HISTORY_OPTIONS)
    more, loss = rules.history_options(selection.loaded.values)
    if loss:
        report.add("no-counterpart", Level.APPROXIMATED, loss, next(iter(selection.prompts.values())).span)
    return options | more


def _renamed(variables: Mapping[str, ir.Role], node: code.Code) -> code.Code:
    """Code that builds a prompt works on a variable of its own, in the old shell's escapes."""
    if isinstance(node, (code.Assign, code.Parameter, code.ForEach)) and node.name in variables:
        return replace(node, name=built_variable(variables[node.name]))
    if isinstance(node, code.Declare) and node.verb == "export" and not node.computed:
        is_prompt = all(assign.name.startswith("_ptrans_") for assign in node.assigns)
        return code.Simple(assigns=tuple(a for a in node.assigns if a.value is not None)) if is_prompt else node
    if not isinstance(node, code.Simple):
        return node
    targets = {id(word) for word in effects.targets(node)}
    roles = [variables.get(code.literal(word) or "") if id(word) in targets else None for word in node.words]
    words = (
        (code.Literal(built_variable(role)),) if role else word for word, role in zip(node.words, roles, strict=True)
    )
    return replace(node, words=tuple(words))
