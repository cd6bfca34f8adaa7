"""Checks each value of a prompt as a whole, for a shell whose words cannot be repaired piece by piece."""

from __future__ import annotations

import dialects
from dialects.code import nodes as code
from dialects.plan.checks import BY_HAND, Examination
from dialects.prompt import ir
from dialects.reporting.diagnostics import Diagnostic, Level, Source, Span
from translator.checking.changing import changes
from translator.checking.checked_file import CheckedFile
from translator.checking.prompts import check_prompt, fixed

_UNKNOWN = "?"


def examine_prompt(source: Source, dialect: str, settings: ir.Settings) -> Examination:
    faults, repair = _faults(source.text, dialect, settings, is_whole=True, is_mended=True)
    return Examination([fault._replace(span=fault.span._replace(source=source)) for fault in faults], [repair])


def examine_code(file: CheckedFile, settings: ir.Settings) -> Examination:
    phrases, checked = file.loaded.profile.phrases, tuple(filter(file.assignments.get, file.prompts))
    found = Examination([], [], checked, tuple(file.unread))
    assigns = [given for name in checked for given in file.assignments[name]]
    for assign, placed in sorted(assigns, key=lambda given: given[0].span.start):
        name, parts = assign.name, list(code.flattened(assign.value or ()))
        choices = (file.texts(part, placed.function) for part in parts)
        # A reader may mark the end of a prompt with an escape for NUL, which is no part of what the user wrote.
        text = "".join(texts[0] if len(texts) == 1 else "\0" for texts in choices).removesuffix("\\0")
        text, is_fixed = text.replace("\0", _UNKNOWN), code.literal(assign.value) is not None
        faults, repair = _faults(text, file.dialect, settings, not file.uses[name], is_fixed)
        found.diagnostics.extend(fault._replace(span=_within(assign.span, fault.span.text)) for fault in faults)
        if repair != text:
            found.repairs.append(phrases.assign.format(name=name, value=phrases.quote(repair)))
        is_set_once = not any(other.function for _, other in file.assignments[name])
        if is_set_once and any(changes(part, file, may_build=True) for part in parts):
            message = f"this is worked out once, when the line is read{BY_HAND}"
            frozen = Diagnostic("frozen-substitution", Level.WARNING, message, assign.span)
            found.diagnostics.append(_advised(frozen, file.dialect))
    return found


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


def _within(span: Span, text: str) -> Span:
    at = span.text.find(text)
    return span._replace(start=span.start + at, end=span.start + at + len(text)) if text and at >= 0 else span
