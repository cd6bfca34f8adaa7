"""Finds the prompt files of an earlier release that can run what is typed."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

import dialects
from dialects.reporting.diagnostics import Diagnostic, Level, Report, Source, Span
from dialects.reporting.limits import InputError
from translator.input.files import read_source
from translator.installation.installing import prompt_file
from translator.output import stored

_MESSAGE = "ptrans 0.1 wrote this prompt with a helper that can run parts of the line that you type: migrate again"


def warnings_about(sources: Iterable[Source]) -> tuple[Diagnostic, ...]:
    unsafe = dict.fromkeys(source.name for source in sources if stored.runs_typed_text(source.text))
    return tuple(Diagnostic("unsafe-result", Level.WARNING, _MESSAGE, Span(Source(name, ""), 0, 0)) for name in unsafe)


def files_nearby(given: Path | None, *more: Path) -> Iterator[Source]:
    """The installed prompts, and what a shell loads by itself beside the file that was given."""
    paths = list(more)
    for dialect in dialects.NAMES:
        profile = dialects.profile(dialect)
        if not profile.drop_in:
            continue
        installed = prompt_file(dialect)
        folders = [installed.parent.parent, *([given.parent] if given and given.name == profile.rc_name else [])]
        for folder in folders:
            paths += [folder / name for name in (profile.rc_name, *profile.prompt_files)]
            paths += sorted((folder / profile.drop_in.name).parent.glob(f"*{installed.suffix}"))
    for real, path in {path.resolve(): path for path in paths}.items():
        if real.is_file() and not (given and real == given.resolve()):
            with suppress(InputError):
                yield read_source(path, Report())
