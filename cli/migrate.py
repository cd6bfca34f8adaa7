"""`ptrans migrate`."""

import os
import sys
from pathlib import Path
from typing import Annotated

import typer

import dialects
from cli import options, output
from dialects.quoting import visible
from translator import InputError
from translator.migration import installing, migrating
from translator.migration.files import usual_rc
from translator.parsing import other_dialect
from translator.writing import write_atomically


def migrate(
    file: Annotated[
        Path | None,
        typer.Argument(
            metavar="[FILE]", help="An rc file or a theme. The usual rc file if absent.", show_default=False
        ),
    ] = None,
    source: options.From = None,
    target: options.To = None,
    run: options.Run = False,
    timeout: Annotated[
        float, typer.Option(metavar="SECONDS", min=0, help="How long --run may take.")
    ] = migrating.SECONDS,
    out: Annotated[Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write the result there.")] = None,
    install: Annotated[bool, typer.Option("--install", help="Make the other shell use the result.")] = False,
    uninstall: Annotated[bool, typer.Option("--uninstall", help="Undo --install.")] = False,
    yes: Annotated[bool, typer.Option("--yes", help="Do not ask before changing files.")] = False,
    strict: options.Strict = False,
    as_json: options.Json = False,
    quiet: options.Quiet = False,
) -> None:
    """Carry the whole prompt of an rc file or theme to the other shell.

    \b
    Example:
      ptrans migrate ~/.zshrc --install
    """
    if install + uninstall + bool(out) > 1:
        raise InputError("choose one of --install, --uninstall and --output")
    old = options.source_shell(source, target)
    if uninstall:
        shells = [other_dialect(old)] if old else dialects.NAMES
        _change(
            [change for shell in shells for change in installing.plan_uninstall(shell)], yes, "Nothing is installed."
        )
        return
    path = file or usual_rc(old := old or _shell_in_use())
    if out and out.exists() and path.exists() and out.samefile(path):
        raise InputError(f"--output would overwrite {path}, which is being migrated")
    translation = migrating.migrate(path, old, target and target.value, run=run, seconds=timeout)
    output.show_translation(translation, as_json=as_json, quiet=quiet, with_code=not (out or install))
    if out or install:
        output.exit_on_loss(translation, strict)
    if out:
        write_atomically(out, translation.code.encode(errors="surrogateescape"))
    if install:
        _change(installing.plan_install(translation.target, translation.code), yes, "This prompt is installed already.")
    output.exit_on_loss(translation, strict)


def _shell_in_use() -> str:
    """The only shell that has an rc file, or else the login shell."""
    present = [name for name in dialects.NAMES if usual_rc(name).exists()]
    if len(present) == 1:
        return present[0]
    if (login := os.path.basename(os.environ.get("SHELL", ""))) in present:
        return login
    files = " and ".join(str(usual_rc(name)) for name in dialects.NAMES)
    raise InputError(
        f"{'both' if present else 'found neither of'} {files}{' exist' * bool(present)}: name a file, or use --from"
    )


def _change(changes: list[installing.Change], yes: bool, if_none: str) -> None:
    if not changes:
        output.say(if_none)
        return
    for line in "\n".join(change.diff() for change in changes).split("\n"):
        output.say(output.painted(visible(line), {"+": "32", "-": "31"}.get(line[:1], "0"), sys.stderr))
    if not yes:
        print("Make these changes? [y/N] ", end="", file=sys.stderr, flush=True)
        answer = sys.stdin.readline()
        if not answer:
            raise InputError("no answer came, so nothing was changed: add --yes to go ahead without asking")
        if answer.strip().lower() not in ("y", "yes"):
            output.say("Nothing was changed.")
            return
    for backup in installing.apply(changes):
        output.say(f"Kept a backup in {backup}")
    output.say("Done. Start a new shell to see it.")
