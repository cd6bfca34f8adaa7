"""Translates prompts from one shell to another."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import dialects
from dialects.code.writing.quoting import indented
from dialects.emitting.config import Config, substitutions_in
from dialects.prompt import ir
from dialects.reporting import limits
from dialects.reporting.diagnostics import Diagnostic, Level, Report
from translator.input.parsing import parse
from translator.translation.emitting import emitted, for_an_emitter
from translator.translation.wording import in_users_terms


class Translation(NamedTuple):
    """`code` is for the shell `target`."""

    source: str
    target: str
    code: str
    diagnostics: tuple[Diagnostic, ...]

    @property
    def is_exact(self) -> bool:
        return not any(diagnostic.is_loss for diagnostic in self.diagnostics)


def translate(
    prompt: str,
    source: str,
    target: str,
    settings: ir.Settings | None = None,
    *,
    rprompt: str | None = None,
    ps2: str | None = None,
    ps4: str | None = None,
    idiomatic: bool = False,
    raw: bool = False,
    plain_results: bool = False,
) -> Translation:
    """Shell code that shows in `target` what `prompt` shows in `source`. Nothing is run.

    `idiomatic` gives assignments of the nearest native escapes instead, and `raw` the main prompt's value alone.
    With `plain_results`, what an unknown function or variable yields is taken for plain text.
    """
    texts = {ir.Role.MAIN: prompt, ir.Role.RIGHT: rprompt, ir.Role.CONTINUATION: ps2, ir.Role.TRACE: ps4}
    given = {role: text for role, text in texts.items() if text is not None}
    return translate_prompts(given, source, target, settings, idiomatic=idiomatic, raw=raw, plain_results=plain_results)


def translate_prompts(
    texts: Mapping[ir.Role, str],
    source: str,
    target: str,
    settings: ir.Settings | None,
    *,
    idiomatic: bool,
    raw: bool,
    plain_results: bool = False,
) -> Translation:
    check_pair(source, target)
    for role in texts:
        if not dialects.profile(source).variable(role):
            raise limits.InputError(f"{source} has no {role.value}")
    prompts = {role: parse(text, source, settings, role=role) for role, text in texts.items()}
    report = Report()
    for prompt in prompts.values():
        report.extend(prompt.diagnostics)
    with limits.room_to_nest():
        if idiomatic or raw:
            code = nearest_assignments(prompts, target, raw, report)
        else:
            lines = source_lines(texts, source, settings or ir.Settings())
            heading = (f"Translated by ptrans from {source}:", *indented(lines))
            config = Config(source, prompts, heading)
            if any(substitutions_in(prompt.nodes) for prompt in prompts.values()):
                from dialects.standing_in.lone import with_stand_ins  # a prompt of escapes starts faster without it

                config = with_stand_ins(config)
            code = emitted(config, target, report, plain_results=plain_results)
    found = in_users_terms(report.diagnostics, next(iter(texts)).value)
    in_order = sorted(found, key=lambda each: (each.span.source.name, each.span.start))
    return Translation(source, target, code, tuple(in_order))


def source_lines(texts: Mapping[ir.Role, str], source: str, settings: ir.Settings) -> list[str]:
    """Code that sets the prompts in their own shell, with the options that they rely on."""
    substitutes = any(char in text for text in texts.values() for char in "$`\\")
    profile = dialects.profile(source)
    values = [*settings.variables, *((profile.variable(role) or role.value, text) for role, text in texts.items())]
    return profile.option_lines(settings, substitutes) + [
        profile.phrases.assign.format(name=name, value=profile.phrases.quote(value)) for name, value in values
    ]


def check_pair(source: str, target: str) -> None:
    if dialects.profile(source) is dialects.profile(target):
        raise limits.InputError(f"there is nothing to translate from {source} to {target}")


def nearest_assignments(prompts: Mapping[ir.Role, ir.Prompt], target: str, raw: bool, report: Report) -> str:
    emitter, lines = dialects.emitter(target), list[str]()
    source = next(iter(prompts.values())).dialect
    for role, prompt in for_an_emitter(Config(source, prompts, ())).prompts.items():
        if dialects.profile(target).variable(role) and not (raw and lines):
            value = emitter.nearest(prompt, role, report)
            lines.append(value if raw else emitter.assignment(role, value))
        elif prompt.source.text:
            report.add("near-twin", Level.DROPPED, f"{role.value} is left out", prompt.span)
    return "\n".join(lines) + "\n"
