"""Picks a theme's settings out of all that an rc file defines, and writes them as code again."""

from __future__ import annotations

import re

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.variables import variable_statement
from dialects.code.writing.verbatim import verbatim
from dialects.prompt.ir import Role
from dialects.reporting.diagnostics import Diagnostic, Level, Report, Source, Span
from dialects.segments.engine import OWN_PROMPT, Engine, Settings, Theme, Value
from translator.engines.loading import EngineLoader


def settings_of(theme: Theme, loader: EngineLoader, file: Source, report: Report) -> Settings:
    """With the functions that the settings name, and the variables that either of them reads."""
    memory = loader.memory
    assigned = {**loader.globals_assigned, **dict.fromkeys(sorted(memory.assigned))}  # in order, and however it was set
    names = [name for name in assigned if name.startswith(theme.prefix) or name in theme.other_variables]
    texts = " ".join(str(memory.values.get(name)) for name in names)
    mentioned = set(re.findall(r"[A-Za-z_][\w-]*", texts))
    called = [name for name in loader.functions if name in mentioned or re.fullmatch(theme.functions, name)]
    calls = tuple(map(code.call, called))
    functions = {each.name: loader.functions[each.name][-1] for each in loader.call_graph.reachable(calls)}
    reads = set(re.findall(r"\$[{(]*(?:\([^()]*\))?[#+=~^]?(\w+)", texts))
    reads |= {name for function in functions.values() for name in loader.call_graph.direct(function.body).reads}
    # What is exported may be a secret, and is the new shell's to set.
    names += sorted((reads & loader.globals_assigned.keys()) - memory.exported - set(names))
    names += _additions(theme, loader)
    places = {name: span for name, (_, span) in loader.globals_assigned.items()} | loader.function_places
    settings = Settings(file, places=places)
    values = {
        name: value for name in names if (value := _value(name, loader, settings.place(name), report)) is not None
    }
    _report_doubts(theme, loader, report)
    styles = tuple(style for style in loader.styles.values() if _may_apply(style.pattern, theme))
    return settings._replace(values=values, functions=functions, styles=styles)


def _report_doubts(theme: Theme, loader: EngineLoader, report: Report) -> None:
    report.extend(tuple(each for each in loader.report.diagnostics if each.code == "unreadable-statement"))
    for text, reason, span in loader.doubts.unread:
        if theme.prefix in text or (theme.context and theme.context in text):
            report.add("unreadable-statement", Level.DROPPED, f"this cannot be read: {reason}", span)
    for span in loader.unknown_styles:
        if theme.context and theme.context in span.text:
            _report_unknown("this style cannot be worked out without running the file", span, report)
    for span in loader.guesses:
        message = "the settings depend on this condition, and those were taken that seem to hold on this machine"
        advice = "Migrate again where the condition is different."
        report.extend((Diagnostic("needs-run", Level.APPROXIMATED, message, span, own_advice=advice),))


def _value(name: str, loader: EngineLoader, span: Span, report: Report) -> Value | None:
    if name in loader.memory.values or name.endswith("_CONFIG_FILE"):  # that is only where a wizard saves settings
        return loader.memory.values.get(name)
    if value := loader.commands.paths.noted.get(name):
        report.add("fixed-value", Level.APPROXIMATED, f"{name} keeps the value that it has on this machine", span)
        return value
    _report_unknown(
        f"{name.replace(effects.ANYTHING, '…')} cannot be worked out without running the file", span, report
    )
    return None


def _additions(theme: Theme, loader: EngineLoader) -> list[str]:
    """The prompts that were added to, once the theme had set them."""
    changed = [role.value for role in (Role.MAIN, Role.RIGHT) if role.value in loader.globals_assigned]
    values = loader.memory.values
    return [] if theme.keeps_prompt else [name for name in changed if values.get(name, "?") not in (OWN_PROMPT, None)]


def has_settings(theme: Theme, loader: EngineLoader) -> bool:
    if any(name.startswith(theme.prefix) for name in loader.globals_assigned):
        return True
    return bool(theme.context) and any(pattern.startswith(theme.context) for pattern, _ in loader.styles)


def _may_apply(pattern: str, theme: Theme) -> bool:
    fixed = re.split(r"[*?(\[]", pattern)[0]
    return bool(theme.context) and (fixed.startswith(theme.context) or theme.context.startswith(fixed))


def _report_unknown(message: str, span: Span, report: Report) -> None:
    advice = "Write the value itself there, and migrate again."
    report.extend((Diagnostic("needs-run", Level.DROPPED, f"{message}, so it is left out", span, own_advice=advice),))


def as_code(engine: Engine, settings: Settings) -> str:
    """A file from which the same settings are read."""
    if not isinstance(engine.kind, Theme):
        return settings.file.text
    statements = [variable_statement(name, value) for name, value in settings.values.items()]
    for style in settings.styles:
        words = ((code.Literal(text),) for text in (style.pattern, style.name, *style.values))
        statements.append(code.Statement(code.call("zstyle", *words)))
    statements += map(code.Statement, settings.functions.values())
    return verbatim(tuple(statements), engine.kind.shell)
