"""Puts the commands together."""

import sys
from collections.abc import Callable
from importlib import import_module
from typing import Annotated

import typer

from cli import output
from translator import InputError, __version__

# Each command's module and function. Only the one that is asked for is loaded, which keeps the start quick.
COMMANDS = {
    "translate": ("translate", "translate"),
    "zsh-to-bash": ("translate", "zsh_to_bash"),
    "bash-to-zsh": ("translate", "bash_to_zsh"),
    "render": ("render", "render"),
    "migrate": ("migrate", "migrate"),
    "verify": ("verify", "verify"),
    "explain": ("explain", "explain"),
    "check": ("check", "check"),
}


def _show_version(asked: bool) -> None:
    if asked:
        print(f"ptrans {__version__}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    """Translate shell prompts from one shell to another, cell for cell.

    \b
    Example:
      ptrans zsh-to-bash '%n@%m:%~> '
    """


def build(first_argument: str = "") -> typer.Typer:
    app = typer.Typer(
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        no_args_is_help=True,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_options)
    for name in [first_argument] if first_argument in COMMANDS else COMMANDS:
        module, function = COMMANDS[name]
        command: Callable[..., None] = getattr(import_module(f"cli.{module}"), function)
        # A summary that is given is wrapped; one that typer takes itself is cut off.
        app.command(name, short_help=(command.__doc__ or "").partition("\n")[0])(command)
    return app


def main() -> None:
    try:
        build("".join(sys.argv[1:2]))(prog_name="ptrans")
    except InputError as error:
        output.fail(str(error))
