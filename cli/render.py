"""`ptrans render`."""

import re
import sys
from dataclasses import replace
from datetime import datetime
from enum import Enum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from cli import options, output
from cli.reading import engine_of, read
from translator import InputError, Situation
from translator.rendering.previewing import Preview, preview_of

if TYPE_CHECKING:
    from translator.engines.looking import EnginePreview


class Mode(str, Enum):
    insert = "insert"
    command = "command"
    visual = "visual"
    overwrite = "replace"


def render(
    prompt: options.Prompt = None,
    source: options.From = None,
    rprompt: options.Rprompt = None,
    no_prompt_subst: options.NoPromptSubst = False,
    no_prompt_percent: options.NoPromptPercent = False,
    prompt_bang: options.PromptBang = False,
    zsh_version: options.Version = options.ZshVersion.five,
    no_promptvars: options.NoPromptvars = False,
    dirtrim: options.Dirtrim = 0,
    user: Annotated[str | None, typer.Option(help="The user name.")] = None,
    uid: Annotated[int | None, typer.Option(help="The user id; 0 is root.")] = None,
    gid: Annotated[int | None, typer.Option(help="The group id.")] = None,
    host: Annotated[str | None, typer.Option(help="The full host name.")] = None,
    home: Annotated[str | None, typer.Option(help="The home folder.")] = None,
    cwd: Annotated[str | None, typer.Option(help="The working directory.")] = None,
    status: Annotated[int | None, typer.Option(help="The last exit status.")] = None,
    jobs: Annotated[int | None, typer.Option(help="The number of jobs.")] = None,
    history: Annotated[int | None, typer.Option(help="The history and command number.")] = None,
    shlvl: Annotated[int | None, typer.Option(help="SHLVL.")] = None,
    tty: Annotated[str | None, typer.Option(help="The terminal's device.")] = None,
    columns: Annotated[int | None, typer.Option(min=1, max=10_000, help="The window's width.")] = None,
    time: Annotated[str | None, typer.Option(help="The local time, in ISO 8601.")] = None,
    mode: Annotated[Mode, typer.Option(help="vi's mode.")] = Mode.insert,
    finished: Annotated[bool, typer.Option("--finished", help="Show it on a line that has been entered.")] = False,
    var: Annotated[list[str] | None, typer.Option(metavar="NAME=VALUE", help="Set a variable. Repeatable.")] = None,
    run: Annotated[bool, typer.Option("--run", help="Run the prompt's commands.")] = False,
    scenes: Annotated[bool, typer.Option("--scenes", help="Show it in several telling situations.")] = False,
    svg: Annotated[Path | None, typer.Option(metavar="FILE", help="Save the picture as SVG.")] = None,
    quiet: options.Quiet = False,
) -> None:
    """Draw a prompt as its shell would, without the shell.

    \b
    Example:
      ptrans render --status 1 '%(?.ok.%?) %~ %# '
    """
    given = read(prompt)
    dialect = given.dialect(source and source.value)
    settings = options.settings(no_prompt_subst, no_prompt_percent, prompt_bang, zsh_version, no_promptvars, dirtrim)
    preview: Preview | EnginePreview
    if found := engine_of(given, dialect):
        from translator.engines import looking

        preview = looking.preview(found, run)
    else:
        preview = preview_of(given, dialect, settings, options.more_prompts(rprompt))
    parts = {
        "user": user, "uid": uid, "gid": gid, "host": host, "home": home, "cwd": cwd, "status": status, "jobs": jobs,
        "history": history, "shlvl": shlvl, "tty": tty, "columns": columns, "time": _moment(time),
        "mode": "" if mode is Mode.insert else mode.value, "finished": finished,
    }  # fmt: skip
    chosen: dict[str, Any] = {name: value for name, value in parts.items() if value is not None}
    situation = Situation(**chosen)
    situation = replace(situation, variables={**situation.variables, **dict(map(_variable, var or ()))})
    if scenes or svg:
        from cli.gallery import show_gallery

        show_gallery(preview, dialect, situation, scenes=scenes, svg=svg, run=run)
    else:
        output.write(preview.drawn(situation, run) + ("\x1b[0m\n" if sys.stdout.isatty() else ""))
    if not quiet:
        output.report(preview.diagnostics)


def _moment(text: str | None) -> datetime | None:
    if text is None:
        return None
    # Python 3.10 reads no Z, and a fraction only of 3 or 6 digits.
    plain = re.sub(r"[.,](\d+)", lambda fraction: f".{fraction[1]:0<6.6}", re.sub("Z$", "+00:00", text))
    try:
        return datetime.fromisoformat(plain).astimezone()
    except (ValueError, OverflowError):
        raise InputError(f"--time wants ISO 8601, such as 2026-03-05T09:08:03, not {text!r}") from None


def _variable(setting: str) -> tuple[str, str]:
    name, equals, value = setting.partition("=")
    if not (equals and name.isidentifier()):
        raise InputError(f"--var wants NAME=VALUE, not {setting!r}")
    return name, value
