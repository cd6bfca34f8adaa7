"""Has the target's emitter write a config, with prompt text translated in place wherever all of it can be seen."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress

import dialects
from dialects.emitting.config import REDRAW_CODES, REDRAWS, Config, Event, Known, Unseen, substitutions_in
from dialects.emitting.miscount import announce_miscounts
from dialects.prompt import ir
from dialects.reporting.diagnostics import Level, Report
from translator.translation.refusing import check_syntax, lost_prompt
from translator.translation.wording import in_users_terms

_MOST_DIFFERENCES = 3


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
    _announce_redraws(config, target, report)
    if config.redraws and not dialects.profile(target).redraws:
        config, interpreted = _standing_still(config), None
    if not _has_shell_code(config):
        text = _emit(config, target, report)
        if not config.idiomatic:
            _offer_one_liner(config, target, text, report)
        return text
    text = _with_code(config, target, report, plain_results, constants or {}, interpreted)
    check_syntax(text, target)
    from dialects.code.rules.announcing import announce_unknown

    announce_unknown(config, target, report)
    return text


def _announce_redraws(config: Config, target: str, report: Report) -> None:
    profile = dialects.profile(target)
    for event in config.redraws:
        places = (hook.span for hook in config.hooks[event] if hook.span.source.name)
        span = next(places, config.prompts[ir.Role.MAIN].span)
        if not profile.redraws:
            level, message = Level.DROPPED, f"{target} cannot draw the prompt again {event.value}"
        elif event is Event.MODE:
            level, message = Level.NOTE, f"the prompt follows vi's mode, if you turn that on with `{profile.vi_keys}`"
        else:
            level, message = Level.NOTE, f"the prompt is drawn again {event.value}"
        report.add(REDRAW_CODES[event], level, message, span)


def _standing_still(config: Config) -> Config:
    prompts = {role: prompt for role, prompt in config.prompts.items() if role not in ir.WHEN_FINISHED.values()}
    return config._replace(
        prompts=prompts, hooks={event: config.hooks[event] for event in config.hooks if event not in REDRAWS}
    )


def _has_shell_code(config: Config) -> bool:
    return config.has_code or any(substitutions_in(prompt.nodes) for prompt in config.prompts.values())


def for_an_emitter(config: Config) -> Config:
    """With what each node of its code means."""
    if not _has_shell_code(config):
        return config
    from dialects.code.reading.meaning import with_meaning  # a prompt of escapes alone starts faster without it

    return with_meaning(config)


def _emit(config: Config, target: str, report: Report) -> str:
    config = for_an_emitter(config)
    prompts = dialects.fragment_rules(config.dialect).together(config.prompts, report)
    text = dialects.emitter(target).emit(config._replace(prompts=prompts), report)
    announce_miscounts(prompts, report)
    return text


def _offer_one_liner(config: Config, target: str, exact: str, report: Report) -> None:
    """Where the exact code takes several lines, and the nearest escapes differ only in how they spell a few values."""
    statements = [line for line in exact.splitlines() if line.strip() and not line.lstrip(": ").startswith("#")]
    if config.prompts.keys() != {ir.Role.MAIN} or len(statements) < 2 or dialects.profile(target).as_function:
        return
    prompt, emitter, nearest = config.prompts[ir.Role.MAIN], dialects.emitter(target), Report()
    line = emitter.assignment(ir.Role.MAIN, emitter.nearest(prompt, ir.Role.MAIN, nearest))
    losses = [found for found in nearest.diagnostics if found.is_loss]
    differences = list(dict.fromkeys(found.message for found in losses))
    choices = {node.span for node in ir.walk(prompt.nodes) if ir.children(node) and len(node.span.text) > len("%#")}
    is_near = all(found.level is Level.APPROXIMATED and found.span not in choices for found in losses)
    if is_near and 0 < len(differences) <= _MOST_DIFFERENCES and "\n" not in line:
        message = f"{line} is nearly the same in one line, but {', and '.join(differences)}. --idiomatic gives it"
        report.add("one-liner", Level.NOTE, message, prompt.span)


def _with_code(
    config: Config,
    target: str,
    report: Report,
    plain_results: bool,
    constants: Known,
    interpreted: Callable[[], Config] | None,
) -> str:
    from translator.fragments.driver import in_place  # a prompt of escapes alone starts faster without it

    rules = dialects.fragment_rules(config.dialect)
    has_last_resort = rules.is_interpreted and dialects.fragment_rules(target).is_interpreted
    plain_results |= not rules.is_interpreted

    def translated(goes_on: bool) -> str:
        text = _emit(in_place(config, target, constants, plain_results, attempt := Report(), goes_on), target, attempt)
        report.extend(attempt.diagnostics)
        return text

    try:
        return translated(goes_on=False)
    except Unseen as unseen:
        cause, span = str(unseen), unseen.span
    if has_last_resort:
        text = _emit((interpreted() if interpreted else config)._replace(idiomatic=False), target, report)
        if config.built or rules.reads_results:
            report.warn("unseen-text", f"{cause}, so a reader of {config.dialect}'s escapes comes along", span)
        return text
    if rules.as_data and dialects.fragment_rules(target).is_interpreted:
        return _emit(rules.as_data(config), target, report)
    with suppress(Unseen):
        return translated(goes_on=True)
    report.add("untranslatable-code", Level.DROPPED, f"{cause}, so the prompt's code is left out", span)
    if ir.Role.MAIN in config.built:
        raise lost_prompt(target, in_users_terms(report.diagnostics[-1:], "input"))
    return _emit(_without_code(config), target, report)


def _without_code(config: Config) -> Config:
    """Any other prompt that code builds stays as the new shell has it."""

    def fixed(node: ir.Node) -> ir.Nodes:
        return node.outline if isinstance(node, ir.Reread) else () if isinstance(node, ir.Substitution) else (node,)

    kept = {role: prompt for role, prompt in config.prompts.items() if role not in config.built}
    prompts = {role: prompt._replace(nodes=ir.mapped(prompt.nodes, fixed)) for role, prompt in kept.items()}
    return Config(config.dialect, prompts, config.heading, config.whole, options=config.options)
