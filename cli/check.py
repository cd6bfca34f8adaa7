"""`ptrans check`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

import dialects
from cli import options, output
from cli.reading import engine_of, read
from dialects.code.writing.quoting import visible
from dialects.plan.checks import Examination
from translator.checking.examining import examine_code, examine_prompt
from translator.input.given import Given
from translator.installation.unsafe_files import files_nearby, warnings_about


def check(
    prompt: Annotated[
        str | None,
        typer.Argument(
            metavar="[PROMPT|FILE]", help="A prompt or an rc file. Standard input if absent or -.", show_default=False
        ),
    ] = None,
    file: Annotated[Path | None, typer.Option("--file", metavar="FILE", help="An rc file, whatever its name.")] = None,
    source: options.From = None,
    fix: Annotated[bool, typer.Option("--fix", help="Print the repaired prompt. No file is changed.")] = False,
    no_prompt_subst: options.NoPromptSubst = False,
    no_prompt_percent: options.NoPromptPercent = False,
    prompt_bang: options.PromptBang = False,
    zsh_version: options.Version = options.ZshVersion.five,
    no_promptvars: options.NoPromptvars = False,
    as_json: options.Json = False,
    quiet: options.Quiet = False,
) -> None:
    """Find the faults in a prompt, or in the prompts of an rc file. Nothing is run.

    \b
    Example:
      ptrans check --fix '\\e[32m\\u\\e[0m\\$ '
    """
    settings = options.settings(no_prompt_subst, no_prompt_percent, prompt_bang, zsh_version, no_promptvars)
    given = read(prompt, file)
    dialect = given.dialect(source.value if source else None)
    if dialect in dialects.ENGINES:
        found = Examination([], [], (), ())
    elif given.is_code:
        found = examine_code(given.source, dialect, settings, is_file=bool(given.path))
    else:
        found = examine_prompt(given.source, dialect, settings)
    if engine := engine_of(given, dialect):
        from translator.engines.looking import faults

        found = found._replace(
            diagnostics=[*found.diagnostics, *faults(engine)], checked=(f"{engine.engine.name}'s settings",)
        )
    if given.is_code and dialect in dialects.NAMES:
        nearby = files_nearby(given.path) if given.path and dialects.profile(dialect).drop_in else ()
        found = found._replace(diagnostics=[*warnings_about((given.source, *nearby)), *found.diagnostics])
    if not quiet and not as_json:
        output.report(given.diagnostics)
    if as_json:
        output.write_json(found.diagnostics, repairs=found.repairs if found.diagnostics else [])
    elif fix:
        output.report([] if quiet else found.diagnostics)
        output.write("".join(f"{repair}\n" for repair in found.repairs))
    elif not quiet:
        output.report(found.diagnostics, sys.stdout)
    if found.diagnostics:
        raise typer.Exit(1)
    if not quiet and not as_json:
        output.say(visible(_all_clear(found, given, dialect)))


def _all_clear(found: Examination, given: Given, dialect: str) -> str:
    place = str(given.path or "this code")
    if not given.is_code and dialect in dialects.NAMES:
        return f"Checked this {dialect} prompt's escapes, colours and zero-width marks: no fault found."
    lines = ", ".join(dict.fromkeys(f"{span.source.name}:{span.line}" for span in found.unread[:3]))
    if len(found.unread) > 3:
        lines += " and more"
    unread = f" Not followed: {lines}." if lines else ""
    if not found.checked:
        return f"Nothing to check: no line in {place} sets a {dialect} prompt.{unread}"
    return f"Checked {', '.join(found.checked)} in {place}, as {dialect}: no fault found.{unread}"
