"""Has the target's emitter write a config, with prompt text translated in place wherever all of it can be seen."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress

import dialects
from dialects.emitting.config import Config, Known, Unseen, substitutions_in
from dialects.emitting.miscount import announce_miscounts
from dialects.prompt import ir
from dialects.reporting.diagnostics import Level, Report


def emitted(
    config: Config,
    target: str,
    report: Report,
    *,
    plain_results: bool = False,
    constants: Known | None = None,
    interpreted: Callable[[], Config] | None = None,
) -> str:
    """`interpreted` gives the config for the last resort, if that is another: its code keeps the old escapes."""
    rules = dialects.fragment_rules(config.dialect)

    def emit(config: Config, report: Report) -> str:
        prompts = rules.together(config.prompts, report)
        text = dialects.emitter(target).emit(config._replace(prompts=prompts), report)
        announce_miscounts(prompts, report)
        return text

    if not (config.has_code or any(substitutions_in(prompt.nodes) for prompt in config.prompts.values())):
        return emit(config, report)
    from translator.fragments.placing import in_place  # a prompt of escapes alone starts faster without it

    has_last_resort = rules.is_interpreted and dialects.fragment_rules(target).is_interpreted
    plain_results |= not rules.is_interpreted

    def translated(goes_on: bool) -> str:
        text = emit(in_place(config, target, constants or {}, plain_results, attempt := Report(), goes_on), attempt)
        report.extend(attempt.diagnostics)
        return text

    try:
        return translated(goes_on=False)
    except Unseen as unseen:
        cause, span = str(unseen), unseen.span
    if has_last_resort:
        text = emit((interpreted() if interpreted else config)._replace(idiomatic=False), report)
        if config.built or rules.reads_results:
            report.warn("unseen-text", f"{cause}, so a reader of {config.dialect}'s escapes comes along", span)
        return text
    if rules.as_data and dialects.fragment_rules(target).is_interpreted:
        return emit(rules.as_data(config), report)
    with suppress(Unseen):
        return translated(goes_on=True)
    report.add("untranslatable-code", Level.DROPPED, f"{cause}, so the prompt's code is left out", span)
    return emit(_without_code(config), report)


def _without_code(config: Config) -> Config:
    """A prompt that code builds stays as the new shell has it."""

    def fixed(node: ir.Node) -> ir.Nodes:
        return node.outline if isinstance(node, ir.Reread) else () if isinstance(node, ir.Substitution) else (node,)

    kept = {role: prompt for role, prompt in config.prompts.items() if role not in config.built}
    prompts = {role: prompt._replace(nodes=ir.mapped(prompt.nodes, fixed)) for role, prompt in kept.items()}
    return Config(config.dialect, prompts, config.heading, config.whole, options=config.options)
