"""Refuses a result that has lost the prompt itself."""

from __future__ import annotations

from collections.abc import Sequence

from dialects.prompt import ir
from dialects.reporting.diagnostics import LOST_PROMPT, Diagnostic, Level, Report, Source
from dialects.reporting.limits import InputError
from translator.migration.loading.rc_file import load
from translator.migration.reporting.blank import is_blank
from translator.migration.selecting.choosing import choose
from translator.migration.selecting.selection import Selection, sliced
from translator.migration.setups import Setup
from translator.translation.refusing import lost_prompt


def check_prompt_is_kept(selection: Selection, text: str, target: str, diagnostics: Sequence[Diagnostic]) -> None:
    """`text` is what `selection` became. A prompt may be blank on purpose, so there must be a cause as well."""
    if causes := [found for found in diagnostics if found.code == LOST_PROMPT]:
        raise lost_prompt(target, causes)
    causes = [found for found in diagnostics if found.level is Level.DROPPED or found.code == "needs-run"]
    if causes and _sets_prompt(selection) and (is_blank(selection) or _shows_nothing(text, target)):
        raise lost_prompt(target, causes)


def _sets_prompt(selection: Selection) -> bool:
    return ir.Role.MAIN.value in selection.loaded.prompt_places or ir.Role.MAIN in selection.built


def _shows_nothing(text: str, target: str) -> bool:
    try:
        result = sliced(choose(load(Setup(Source("the result", text), target), Report())))
    except InputError:  # it is past the limits for reading, so there is plenty of it
        return False
    return not _sets_prompt(result) or is_blank(result)
