"""Reads the prompts of an input that needs no migration: a bare prompt, or nothing but assignments of prompts."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, NamedTuple

import dialects
from dialects.plan.phrases import BOURNE
from dialects.prompt import ir
from dialects.reporting import limits
from dialects.reporting.diagnostics import Diagnostic, Level, Report, Source, Span
from translator.input.parsing import detect, say_which

if TYPE_CHECKING:
    from dialects.code.reading.word_reader import WordReader

_ASSIGNMENT = re.compile(r"(?:[\s;]|#.*\n)*(?:(?:export|typeset|declare|local)[ \t]+(?:-\w+[ \t]+)*)?(\w+)(\+?)=")


class BarePrompts(NamedTuple):
    texts: dict[ir.Role, str]
    diagnostics: tuple[Diagnostic, ...] = ()


def assigned_variables() -> dict[str, list[str]]:
    """The prompt variables that NAME=VALUE sets, each with the shells in which it does."""
    shells: dict[str, list[str]] = {}
    for name in dialects.NAMES:
        profile = dialects.profile(name)
        for variable in profile.variables if profile.phrases.assign == BOURNE.assign else ():
            shells.setdefault(variable, []).append(name)
    return shells


def is_assignment(text: str) -> bool:
    found = _ASSIGNMENT.match(text)
    return found is not None and found[1] in assigned_variables()


def dialect_by_variable(text: str) -> str | None:
    """The only shell that has the variable which `text` sets."""
    found = _ASSIGNMENT.match(text)
    knowing = assigned_variables().get(found[1], []) if found else []
    return knowing[0] if len(knowing) == 1 else None


def assigned_prompts(text: str, dialect: str) -> BarePrompts | None:
    """None for code that does more than set prompts."""
    if len(text) > limits.PROMPT_BYTES or not is_assignment(text):
        return None
    if dialects.profile(dialect).phrases.assign != BOURNE.assign:
        return None
    from dialects.code.reading.brackets import Unclosed

    source, report = Source("input", text), Report()
    reader = dialects.reader(dialect).word_reader(text, Span(source, 0, len(text)))
    texts: dict[ir.Role, str] = {}
    while found := _ASSIGNMENT.match(text, reader.at):
        role = dialects.profile(dialect).variables.get(found[1])
        if not role:
            return None
        reader.at = found.end()
        try:
            with limits.room_to_nest():
                value = _value(reader, dialect, texts.get(role, ""), report)
        except Unclosed as error:
            raise limits.InputError(f"in the value of {found[1]}, {error} is not closed") from None
        texts[role] = texts.get(role, "") + value if found[2] else value
    rest = text[reader.at :]
    if re.fullmatch(r"(?:[\s;]|#.*(?!.)|export +\w+)*", rest):
        return BarePrompts(texts, report.diagnostics)
    if re.match(r"[ \t]+[^\s#;&|]", rest):
        raise limits.InputError("something follows the assignment on its line: put the whole value in quotes")
    return None


def _value(reader: WordReader, dialect: str, earlier: str, report: Report) -> str:
    """The value with its quotes undone. What the shell would expand right there is left for each prompt to expand."""
    from dialects.code import nodes as code

    value = ""
    for part in code.flattened(reader.word(" \t\n;")):
        if isinstance(part, code.Literal):
            value += part.text
            continue
        start, end = reader.places.get(id(part), (0, 0))
        if isinstance(part, code.Parameter) and part.name in dialects.profile(dialect).variables and earlier:
            value += earlier
            continue
        written = reader.text[start:end] or "~"
        value += f"${{{written[1:]}}}" if re.fullmatch(r"\$\w+", written) else written
        if not re.match(r"\$\{?(fg|bg|FG|BG|FX|reset_color|terminfo)|\$\(tput |~", written):
            message = "the shell expands this once, when the line is read; the translation does so at each prompt"
            report.add("frozen-substitution", Level.WARNING, message, Span(reader.span.source, start, end))
    return value


def dialect_of(text: str, given: str | None) -> str:
    """The shell that a prompt is for. Raises `InputError` where a guess could change the result."""
    if dialect := given or dialect_by_variable(text) or detect(text):
        return dialect
    if re.search(r"[%\\$`]", text):
        raise limits.InputError(f"this could be a prompt for more than one shell: {say_which()}")
    return dialects.NAMES[0]
