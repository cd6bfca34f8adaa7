"""The passes of a migration, in order."""

from __future__ import annotations

from pathlib import Path

import dialects
from dialects.reporting import limits
from dialects.reporting.diagnostics import Diagnostic, Level, Report, Source, Span
from dialects.reporting.limits import InputError
from translator.engines.finding import engine_in
from translator.engines.translating import translate_settings
from translator.input.files import dialect_by_words
from translator.input.given import given_file
from translator.input.parsing import foreign_escapes
from translator.migration.extracting.extraction import extract
from translator.migration.extracting.original import original
from translator.migration.loading import frameworks
from translator.migration.loading.loaded import Loaded
from translator.migration.loading.rc_file import load
from translator.migration.loading.settings import with_settings
from translator.migration.reading_back import check_can_be_mended, check_prompt_is_kept
from translator.migration.reporting.meaning import changes_of_meaning
from translator.migration.reporting.omissions import fixed_names, omissions
from translator.migration.reporting.privacy import discreet
from translator.migration.selecting.choosing import Chosen, choose
from translator.migration.selecting.selection import Selection, select
from translator.migration.selecting.standing_in import StoodIn, with_stand_ins
from translator.migration.setups import Setup, setup_of
from translator.migration.simplifying.rounds import simplify
from translator.migration.withholding.secrets import select_without_secrets
from translator.output import stored
from translator.output.writing import sealed
from translator.translation.emitting import emitted
from translator.translation.translating import Translation, check_pair, nearest_assignments
from translator.translation.wording import in_users_terms

SECONDS = 20.0
_HELPED_BY_RUNNING = ("needs-run", "unreadable-statement")  # their advice is to add --run


def migrate(
    path: Path, source: str | None = None, target: str | None = None, *, run: bool = False, seconds: float = SECONDS
) -> Translation:
    """A standalone file for `target` that draws the prompt which the rc file or theme at `path` sets up.

    Nothing is executed, unless `run` lets the source shell load the file for at most `seconds`.
    """
    given = given_file(path)
    return migrate_setup(setup_of(given, given.dialect_between(source, target)), target, run=run, seconds=seconds)


def migrate_setup(
    setup: Setup,
    target: str | None = None,
    *,
    run: bool = False,
    seconds: float = SECONDS,
    idiomatic: bool = False,
    raw: bool = False,
    plain_results: bool = False,
) -> Translation:
    """`idiomatic`, `raw` and `plain_results` are as for `translate`."""
    source, report = setup.dialect, Report()
    target = target or dialects.usual_target(source)
    if found := engine_in(setup):
        return translate_settings(found, target, is_snippet=setup.is_snippet)
    check_pair(source, target)
    report.extend(setup.diagnostics)
    with limits.room_to_nest():
        loaded = _loaded(setup, report, seconds if run else None)
        if earlier := loaded.own_output:
            if earlier.dialect not in dialects.NAMES or earlier.dialect in (source, target):
                return Translation(source, target, earlier, report.diagnostics)
            again = Setup(setup.file._replace(text=str(earlier)), earlier.dialect, diagnostics=report.diagnostics)
            return migrate_setup(again, target, idiomatic=idiomatic, raw=raw, plain_results=plain_results)
        if loaded.drawn_by:
            raise InputError(loaded.drawn_by)
        stood_in, selection, withheld, notes = select_without_secrets(with_stand_ins(with_settings(loaded)), _selected)
        report.extend(notes)
        heading = () if setup.is_snippet else stored.heading(Path(setup.file.name).name, source, target)
        config, constants, interpreted = extract(selection, heading, report)
        _report_on(setup, stood_in, selection, report, run)
        if (idiomatic or raw) and not config.has_code:
            text = nearest_assignments(config.prompts, target, raw, report)
            return Translation(source, target, text, _for_the_user(report, selection, setup, run))
        if raw:
            raise InputError("--raw prints one value, but this prompt needs code around it: leave --raw out")
        text = emitted(
            config._replace(idiomatic=idiomatic, is_snippet=setup.is_snippet), target, report,
            plain_results=plain_results or idiomatic, constants=constants, interpreted=interpreted,
        )  # fmt: skip
        result = Translation(source, target, text, _for_the_user(report, selection, setup, run))
        check_can_be_mended(result, setup.file.name)
        check_prompt_is_kept(selection, result, may_run=run)
        if setup.is_snippet:
            return result
        way_back = original(stood_in.as_written(selection), config.options, withheld)
        return result._replace(code=sealed(stored.with_original(text, way_back)))


def _for_the_user(report: Report, selection: Selection, setup: Setup, has_run: bool) -> tuple[Diagnostic, ...]:
    found = discreet(in_users_terms(report.diagnostics, setup.file.name), selection)
    if not has_run:
        return found
    by_hand = "If the prompt needs it, port that part by hand."
    return tuple(each._replace(own_advice=by_hand) if each.code in _HELPED_BY_RUNNING else each for each in found)


def chosen_in(setup: Setup, report: Report) -> Chosen:
    """The first passes alone, for a look at the prompts: nothing is run, and nothing stands in."""
    return choose(with_settings(load(setup, report)))


def _selected(loaded: Loaded) -> Selection:
    return select(simplify(choose(loaded)))


def _loaded(setup: Setup, report: Report, seconds: float | None) -> Loaded:
    if seconds is None:
        return load(setup, report)
    from translator.migration.running.real_shell import load_by_running  # what drives a shell is slow to import

    return load_by_running(setup, report, seconds)


def _report_on(setup: Setup, stood_in: StoodIn, selection: Selection, report: Report, has_run: bool) -> None:
    """Raises `InputError` if there is no prompt."""
    whole_file = Span(Source(setup.file.name, ""), 0, 0)
    if not selection.has_prompt:
        if not (has_run and selection.loaded.assigned & frameworks.theme_variables(setup.dialect)):
            raise no_prompt(setup, selection, report, can_run=not has_run)
        report.warn("needs-run", "the theme set no prompt, so this is the shell's default", whole_file)
    for role, prompt in selection.prompts.items():
        report.extend(() if role in selection.built else foreign_escapes(prompt.source, setup.dialect))
        report.extend(prompt.diagnostics)
    report.extend(
        (*omissions(selection), *changes_of_meaning(selection, stood_in.supplied), *stood_in.losses(selection))
    )
    if has_run and (names := fixed_names(selection)):
        message = f"these keep the values that they had after loading here: {', '.join(names)}"
        report.add("fixed-value", Level.NOTE, message, whole_file)


def no_prompt(setup: Setup, selection: Selection, report: Report, *, can_run: bool) -> InputError:
    unknown = [(found.message, found.span) for found in report.diagnostics if found.is_loss]
    unknown += selection.loaded.doubts.unknown
    doubt = " as far as can be told without running it" if unknown else ""
    lines = [f"no prompt is set in {setup.file.name}{doubt}"]
    lines += [f"  {span.source.name}:{span.line}: {message}" for message, span in unknown[:5]]
    if (guess := dialect_by_words(setup.file)) not in (None, setup.dialect):
        lines.append(f"It was read as {setup.dialect} code, but looks like {guess}'s.")
    if unknown and can_run:
        lines.append("Add --run to let the shell load the file.")
    return InputError("\n".join(lines))
