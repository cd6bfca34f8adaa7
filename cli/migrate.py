"""`ptrans migrate`."""

import re
from pathlib import Path
from typing import Annotated

import typer

import dialects
from cli import options, output
from cli.reading import read
from dialects.reporting.diagnostics import Diagnostic, Level, Source, Span
from translator import InputError
from translator.engines.finding import usual_settings
from translator.input.given import Given, given_file
from translator.installation import installing, places
from translator.installation.unsafe_files import files_nearby, warnings_about
from translator.migration import migrating
from translator.migration.setups import setup_of
from translator.output import saving


def migrate(
    file: Annotated[
        str | None,
        typer.Argument(
            metavar="[FILE]",
            help="An rc file or a theme, a piece of one, or - for standard input. Your own start-up file if absent.",
            show_default=False,
        ),
    ] = None,
    source: options.From = None,
    target: options.To = None,
    run: options.Run = False,
    idiomatic: options.Idiomatic = False,
    plain_results: options.PlainResults = False,
    timeout: Annotated[
        float, typer.Option(metavar="SECONDS", min=0, help="How long --run may take.")
    ] = migrating.SECONDS,
    out: Annotated[Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write the result there.")] = None,
    install: Annotated[bool, typer.Option("--install", help="Make the new shell use the result.")] = False,
    uninstall: Annotated[bool, typer.Option("--uninstall", help="Undo --install.")] = False,
    always: Annotated[
        bool, typer.Option("--always", help="With --install: replace the prompt engine even where it is installed.")
    ] = False,
    yes: Annotated[bool, typer.Option("--yes", "-y", help="Do not ask before changing files.")] = False,
    strict: options.Strict = False,
    as_json: options.Json = False,
    quiet: options.Quiet = False,
    verbose: options.Verbose = False,
) -> None:
    """Carry the whole prompt of an rc file or theme to another shell.

    \b
    Example:
      ptrans migrate ~/.zshrc --install
    """
    if install + uninstall + bool(out) > 1:
        raise InputError("choose one of --install, --uninstall and --output")
    old, new = source and source.value, target and target.value
    if uninstall:
        from cli.install import uninstall as take_away

        take_away([new] if new else [dialects.usual_target(old)] if old else dialects.NAMES, yes=yes)
        return
    if file is None and old in dialects.ENGINES:
        given, dialect = usual_settings(dialects.engine(old)), old
    elif file is None:
        given, dialect = _chosen([old] if old else [name for name in dialects.NAMES if name != new])
    else:
        given, dialect = _named(file, old, new)
    if out:
        if given.path and out.exists() and out.samefile(given.path):
            raise InputError(f"--output would overwrite {given.path}, which is being migrated")
        saving.check_output(out)
    unsafe = warnings_about((given.source, *files_nearby(given.path, *([out] if out else []))))
    if not (quiet or as_json):  # they hold even if the migration is refused
        output.report(unsafe)
    setup = setup_of(given, dialect)
    setup = setup._replace(is_snippet=not (given.path or file == "-" or out or install))
    if dialect in dialects.NAMES:
        setup = setup._replace(file=installing.without_echo(setup.file, dialect))
    has_echo = given.is_code and setup.file != given.source
    translation = migrating.migrate_setup(
        setup, new, run=run, seconds=timeout, idiomatic=idiomatic, plain_results=plain_results
    )
    if as_json:
        translation = translation._replace(diagnostics=unsafe + translation.diagnostics)
    output.show_translation(translation, as_json=as_json, quiet=quiet, verbose=verbose, with_code=not (out or install))
    output.exit_on_loss(translation, strict)
    if out:
        output.say_backup(saving.save(out, translation.code))
    if install:
        from cli.install import install as put_in_place

        removals = installing.plan_uninstall(dialect) if has_echo and translation.source == dialect else ()
        put_in_place(translation, setup, run=run, yes=yes, removals=removals, always=always)


def _chosen(shells: list[str]) -> tuple[Given, str]:
    path, dialect = places.file_with_prompt(shells)
    given = given_file(path)
    note = Diagnostic(
        "read-as-file", Level.NOTE, "no file was named, so this one was read", Span(Source(str(path), ""), 0, 0)
    )
    if path.name != dialects.profile(dialect).rc_name:
        given = given._replace(diagnostics=(note, *given.diagnostics))
    return given, dialect


def _named(argument: str, source: str | None, target: str | None) -> tuple[Given, str]:
    """Here a file is what is expected: text counts as a prompt only if it has a sign of one."""
    given = read(argument)
    if given.path:
        given = given._replace(diagnostics=tuple(found for found in given.diagnostics if found.code != "read-as-file"))
    elif not (given.is_code or given.engine() or source in dialects.ENGINES) and not re.search(
        r"[%\\$`]", given.source.text
    ):
        given = given._replace(is_code=True) if argument == "-" else given_file(Path(argument))
    return given, given.dialect_between(source, target)
