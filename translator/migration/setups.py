"""The code that sets up a prompt: what was given, and what the command line adds to it."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import NamedTuple

import dialects
from dialects.code.nodes import Block
from dialects.prompt import ir
from dialects.reporting.diagnostics import Diagnostic, Source
from translator.input.given import Given
from translator.translation.translating import source_lines


class Setup(NamedTuple):
    """`before` and `after` are code that runs around `file`. `diagnostics` are from reading it."""

    file: Source
    dialect: str
    before: str = ""
    after: str = ""
    diagnostics: tuple[Diagnostic, ...] = ()
    is_snippet: bool = False  # whether the result is to be pasted, and so is no prompt file

    @property
    def whole(self) -> str:
        return "\n".join(filter(None, (self.before, self.file.text, self.after)))

    @property
    def is_theme(self) -> bool:
        return self.file.name.endswith(dialects.startup(self.dialect).theme_suffixes)

    def before_theme(self) -> Block:
        """What a framework has done by the time it loads a theme's file."""
        return dialects.startup(self.dialect).before_theme() if self.is_theme else ()

    def theme_prelude(self) -> str:
        """The same, for the real shell."""
        return dialects.startup(self.dialect).theme_prelude() if self.is_theme else ""


def setup_of(
    given: Given, dialect: str, settings: ir.Settings | None = None, more: Mapping[ir.Role, str] | None = None
) -> Setup:
    """A file is complete. A prompt or a snippet is taken to come from one that sets the usual options and colours."""
    settings, text = settings or ir.Settings(), given.source.text
    if dialect in dialects.ENGINES:
        return Setup(given.source, dialect, diagnostics=given.diagnostics)
    profile = dialects.profile(dialect)
    if as_function := profile.as_function:
        bodies = {**({} if given.path else {ir.Role.MAIN: text}), **(more or {})}
        functions = (as_function(profile.variable(role) or "", body) for role, body in bodies.items())
        whole = "\n".join((text, *functions) if given.path else functions)
        return Setup(given.source._replace(text=whole), dialect, diagnostics=given.diagnostics)
    after = "\n".join(source_lines(more, dialect, settings) if more else ())
    if given.is_code and given.path:
        return Setup(
            given.source, dialect, "", after or "\n".join(source_lines({}, dialect, settings)), given.diagnostics
        )
    *before, assignment = source_lines({ir.Role.MAIN: text}, dialect, settings)
    before += [code for sign, code in profile.taken_for_granted.items() if re.search(sign, text)]
    if profile.theme_signs and re.search(profile.theme_signs, text):
        before.append(dialects.startup(dialect).theme_prelude())
    file = given.source if given.is_code else given.source._replace(text=assignment)
    return Setup(file, dialect, "\n".join(before), after, given.diagnostics)
