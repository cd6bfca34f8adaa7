"""`ptrans check`."""

import os
import re
import sys
from pathlib import Path
from typing import Annotated

import typer

from cli import options, output
from dialects.diagnostics import Report, Source
from dialects.quoting import CONTROL, quote
from translator import InputError
from translator.checking.assignments import Finding, check_file
from translator.checking.prompts import check_prompt, fixed
from translator.migration.files import dialect_of_file, read_source
from translator.pasted import dialect_of, is_assignment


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
    given = source.value if source else None
    settings = options.settings(no_prompt_subst, no_prompt_percent, prompt_bang, zsh_version, no_promptvars)
    if file and prompt is not None:
        raise InputError("give a prompt or --file, not both")
    if file or (prompt and _names_a_file(prompt)):
        rc = read_source(file or Path(prompt or ""), Report())
        findings = check_file(rc, given or dialect_of_file(rc))
    else:
        text = options.prompt_text(prompt)
        dialect = dialect_of(text, given)
        if is_assignment(text):
            findings = check_file(Source("input", text), dialect, settings)
        else:
            repair = fixed(text, dialect, settings)
            findings = [
                Finding(
                    check_prompt(text, dialect, settings), f"PS1={quote(repair)}" if CONTROL.search(repair) else repair
                )
            ]
    diagnostics = [found for finding in findings for found in finding.diagnostics]
    if as_json:
        output.write_json(diagnostics, repairs=[finding.repair for finding in findings if finding.diagnostics])
    elif fix:
        output.report([] if quiet else diagnostics)
        output.write("".join(f"{finding.repair}\n" for finding in findings))
    elif not quiet:
        output.report(diagnostics, sys.stdout)
    if diagnostics:
        raise typer.Exit(1)


def _names_a_file(argument: str) -> bool:
    """A path that is not there is meant as a file too: no prompt looks like one."""
    looks_like_path = bool(re.fullmatch(r"[\w~.-]*(/[\w.-]+)+|[\w-]*\.[\w.-]+", argument))
    return looks_like_path or os.path.isfile(argument)
