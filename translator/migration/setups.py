"""The code that sets up a prompt: what was given, and what the command line adds to it."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import NamedTuple

import dialects
from dialects.code.nodes import Block
from dialects.code.reading.scripts import read_file
from dialects.prompt import ir
from dialects.reporting.diagnostics import Diagnostic, Report, Source
from translator.input.given import Given
from translator.migration.loading import frameworks
from translator.migration.loading.loader import Loader
from translator.migration.opening import load, with_settings
from translator.migration.selecting.selection import Selection
from translator.translation.translating import source_lines


class Setup(NamedTuple):
    """`before` and `after` are code that runs around `file`. `diagnostics` are from reading it."""

    file: Source
    dialect: str
    before: str = ""
    after: str = ""
    diagnostics: tuple[Diagnostic, ...] = ()

    @property
    def whole(self) -> str:
        return "\n".join(filter(None, (self.before, self.file.text, self.after)))

    def selection(self, target: str, report: Report, seconds: float | None = None) -> Selection:
        return Selection(*self.loaded(target, report, seconds), target)

    def loaded(self, target: str, report: Report, seconds: float | None = None) -> tuple[Loader, Block]:
        """With `seconds`, the real shell loads the code. Call it where there is room to nest."""
        if seconds is not None:
            loader, residue = load(self.file._replace(text=self.whole), self.dialect, target, report, seconds)
        elif self.before:
            loader = Loader(self.dialect, report)
            residue = (
                *loader.block(read_file(Source("", self.before), self.dialect)),
                *loader.commands.file(self.file),
            )
        else:
            loader, residue = load(self.file, self.dialect, target, report, None)
        if self.after and seconds is None:
            residue = (*residue, *loader.block(read_file(Source("options", self.after), self.dialect)))
        return loader, with_settings(loader, (*residue, *loader.block(loader.commands.aliases_as_functions())))


def setup_of(
    given: Given, dialect: str, settings: ir.Settings | None = None, more: Mapping[ir.Role, str] | None = None
) -> Setup:
    """A file is complete. A prompt or a snippet is taken to come from one that sets the usual options and colours."""
    settings, text = settings or ir.Settings(), given.source.text
    after = "\n".join(source_lines(more, dialect, settings) if more else ())
    if given.is_code and given.path:
        return Setup(
            given.source, dialect, "", after or "\n".join(source_lines({}, dialect, settings)), given.diagnostics
        )
    *before, assignment = source_lines({ir.Role.MAIN: text}, dialect, settings)
    profile = dialects.profile(dialect)
    before += [code for sign, code in profile.taken_for_granted.items() if re.search(sign, text)]
    if profile.theme_signs and re.search(profile.theme_signs, text):
        before.append(frameworks.theme_prelude())
    file = given.source if given.is_code else given.source._replace(text=assignment)
    return Setup(file, dialect, "\n".join(before), after, given.diagnostics)
