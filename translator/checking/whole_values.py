"""Checks each value of a prompt as a whole, for a shell whose words cannot be repaired piece by piece."""

from __future__ import annotations

import re
from collections.abc import Iterator

import dialects
from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.plan.checks import BY_HAND, Examination
from dialects.prompt import ir
from dialects.reporting.diagnostics import Diagnostic, Level, Source, Span
from translator.checking.prompts import check_prompt, fixed

_UNKNOWN = "?"
_CHANGES = re.compile(r"\s*(pwd|date|dirs|git|hg|svn|uptime)\b")


def examine_prompt(source: Source, dialect: str, settings: ir.Settings) -> Examination:
    faults, repair = _faults(source.text, dialect, settings, is_whole=True, is_mended=True)
    return Examination([fault._replace(span=fault.span._replace(source=source)) for fault in faults], [repair])


def examine_code(source: Source, dialect: str, settings: ir.Settings) -> Examination:
    profile, statements = dialects.profile(dialect), dialects.reader(dialect).read_file(source)
    at_load = [node for node in code.walk(statements, effects.outside_functions) if isinstance(node, code.Assign)]
    in_functions = (node for node in code.walk(statements) if isinstance(node, code.Assign) and node not in at_load)
    later = [assign for assign in in_functions if assign.name in profile.variables]
    texts: dict[str, str] = {}
    found = Examination([], [], unread=tuple(_unread(statements)))
    for assign in (*at_load, *later):
        parts = list(code.flattened(assign.value or ()))
        # A reader may mark the end of a prompt with a NUL, which is no part of what the user wrote.
        text = "".join(_text(part, texts) for part in parts).removesuffix("\\0")
        if assign.name not in profile.variables:
            texts[assign.name] = text
            continue
        is_whole = not re.search(rf"\$\{{?{assign.name}\b", source.text)
        faults, repair = _faults(text, dialect, settings, is_whole, code.literal(assign.value) is not None)
        found.diagnostics.extend(fault._replace(span=_within(assign.span, fault.span.text)) for fault in faults)
        if repair != text:
            found.repairs.append(profile.phrases.assign.format(name=assign.name, value=profile.phrases.quote(repair)))
        if any(map(_changes, parts)) and not any(other.name == assign.name for other in later):
            message = f"this is worked out once, when the line is read{BY_HAND}"
            found.diagnostics.append(
                _advised(Diagnostic("frozen-substitution", Level.WARNING, message, assign.span), dialect)
            )
    names = {assign.name for assign in (*at_load, *later)}
    return found._replace(checked=tuple(name for name in profile.variables if name in names))


def _faults(
    text: str, dialect: str, settings: ir.Settings, is_whole: bool, is_mended: bool
) -> tuple[list[Diagnostic], str]:
    faults = check_prompt(text, dialect, settings, is_whole)
    repair = fixed(text, dialect, settings, is_whole) if faults and is_mended else text
    left = {fault.code for fault in check_prompt(repair, dialect, settings, is_whole)}
    faults = [fault._replace(message=fault.message + BY_HAND) if fault.code in left else fault for fault in faults]
    return [_advised(fault, dialect) for fault in faults], repair


def _advised(fault: Diagnostic, dialect: str) -> Diagnostic:
    return fault._replace(own_advice=dialects.checks(dialect).advice.get(fault.code, ""))


def _text(part: code.Part, texts: dict[str, str]) -> str:
    if isinstance(part, code.Parameter) and part == code.Parameter(part.name):
        return texts.get(part.name, _UNKNOWN)
    return part.text if isinstance(part, code.Literal) else _UNKNOWN


def _changes(part: code.Part) -> bool:
    if isinstance(part, code.Output):
        return bool(_CHANGES.match(part.script.source))
    return isinstance(part, code.Parameter) and part.name == "PWD"


def _within(span: Span, text: str) -> Span:
    at = span.text.find(text)
    return span._replace(start=span.start + at, end=span.start + at + len(text)) if text and at >= 0 else span


def _unread(statements: code.Block) -> Iterator[Span]:
    for node in code.walk(statements, effects.outside_functions):
        if isinstance(node, code.Statement) and (
            isinstance(node.command, code.Unreadable) or code.command_name(node.command) in ("source", "eval")
        ):
            yield node.span
