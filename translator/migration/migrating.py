"""The steps of a migration, in order."""

from __future__ import annotations

from pathlib import Path

import dialects
from dialects import limits
from dialects.diagnostics import Level, Report, Source, Span
from dialects.limits import InputError
from translator.migration import frameworks, stored
from translator.migration.extraction import extract
from translator.migration.files import dialect_of_file, read_source
from translator.migration.gaps import gaps
from translator.migration.loading import Loader
from translator.migration.opening import fixed_names, load
from translator.migration.original import original
from translator.migration.selection import Selection
from translator.parsing import other_dialect
from translator.translating import Translation, check_pair

SECONDS = 20.0


def migrate(
    path: Path, source: str | None = None, target: str | None = None, *, run: bool = False, seconds: float = SECONDS
) -> Translation:
    """A standalone file for `target` that draws the prompt which the rc file or theme at `path` sets up.

    Nothing is executed, unless `run` lets the source shell load the file for at most `seconds`.
    """
    report = Report()
    file = read_source(path, report)
    source = source or (other_dialect(target) if target else dialect_of_file(file))
    target = target or other_dialect(source)
    check_pair(source, target)
    with limits.room_to_nest():
        loader, residue = load(file, source, target, report, seconds if run else None)
        if loader.commands.own_output:
            return Translation(source, target, loader.commands.own_output, ())
        if loader.commands.program:
            raise InputError(loader.commands.program)
        residue = (*residue, *loader.block(loader.commands.aliases_as_functions()))
        selection = Selection(loader, residue, target)
        config = extract(selection, stored.heading(path.name, source, target), report)
        whole_file = Span(Source(file.name, ""), 0, 0)
        if not selection.has_prompt:
            if not (run and loader.memory.assigned & frameworks.THEME_VARIABLES):
                raise _no_prompt(file, loader, report, run)
            report.warn("needs-run", "the theme set no prompt, so this is the shell's default", whole_file)
        for prompt in config.prompts.values():
            report.extend(prompt.diagnostics)
        report.extend(tuple(gaps(selection, target)))
        if run and (names := fixed_names(selection)):
            message = f"these keep the values that they had after loading here: {', '.join(names)}"
            report.add("fixed-value", Level.NOTE, message, whole_file)
        text = stored.with_original(dialects.emitter(target).emit(config, report), original(selection, config.options))
    return Translation(source, target, text, report.diagnostics)


def _no_prompt(file: Source, loader: Loader, report: Report, has_run: bool) -> InputError:
    unknown = [(found.message, found.span) for found in report.diagnostics if found.is_loss] + loader.commands.unknown
    lines = [f"no prompt is set in {file.name}" + " as far as can be told without running it" * bool(unknown)]
    lines += [f"  {span.source.name}:{span.line}: {message}" for message, span in unknown[:5]]
    return InputError(
        "\n".join(lines + ["Add --run to let the shell load the file."] * (bool(unknown) and not has_run))
    )
