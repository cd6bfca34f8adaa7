"""Parses prompts, and tells which shell they were written for."""

from __future__ import annotations

import re

import dialects
from dialects.prompt import ir
from dialects.reporting import limits
from dialects.reporting.diagnostics import Diagnostic, Level, Source, Span


def parse(text: str, dialect: str, settings: ir.Settings | None = None, *, role: ir.Role = ir.Role.MAIN) -> ir.Prompt:
    """Reads a prompt as the shell `dialect` would. Raises `InputError` past the limits of size and nesting."""
    source = Source(role.value, text)
    with limits.room_to_nest():
        prompt = dialects.parser(dialect).parse(source, settings or ir.Settings(), role, None)
    return prompt._replace(diagnostics=foreign_escapes(source, dialect) + prompt.diagnostics)


def say_which() -> str:
    *others, last = (f"--from {name}" for name in dialects.NAMES)
    return f"say which with {', '.join(others)} or {last}"


def without_code(text: str) -> str:
    """`text` with its time formats and substitutions blanked: they are full of % and \\ that mean something else."""
    code = r"(?<=D\{)[^}]*|\$\((?:[^()]|\([^()]*\))*\)|`[^`]*`|\$\{(?![fb]g|reset_color)[^}]*\}"
    return re.sub(code, lambda found: " " * len(found[0]), text)


def _signs(text: str, dialect: str) -> list[re.Match[str]]:
    return list(re.finditer(dialects.profile(dialect).signs, without_code(text)))


def detect(text: str) -> str | None:
    """The dialect that three in four of the prompt's escapes belong to, if there is one."""
    counts = {name: len(_signs(text, name)) for name in dialects.NAMES}
    return next((name for name, count in counts.items() if count and 4 * count >= 3 * sum(counts.values())), None)


def foreign_escapes(source: Source, dialect: str) -> tuple[Diagnostic, ...]:
    other = dialects.usual_target(dialect)
    if detect(source.text) != other:
        return ()
    message = f"this is a {other} escape, like most in this prompt: is it a {other} prompt?"
    return (Diagnostic("wrong-dialect", Level.WARNING, message, Span(source, *_signs(source.text, other)[0].span())),)
