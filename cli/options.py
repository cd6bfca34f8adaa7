"""The arguments that several commands share."""

from enum import Enum
from typing import TYPE_CHECKING, Annotated

import typer

import dialects
from dialects.prompt.ir import Role, Settings

if TYPE_CHECKING:

    class Shell(str, Enum): ...

    class Origin(str, Enum): ...

else:
    Shell = Enum("Shell", {name: name for name in dialects.NAMES}, type=str)
    Origin = Enum("Origin", {name: name for name in (*dialects.NAMES, *dialects.ENGINES)}, type=str)


class ZshVersion(str, Enum):
    two = "2"
    three = "3"
    five = "5"


Prompt = Annotated[
    str | None,
    typer.Argument(
        metavar="[PROMPT|FILE]",
        help="A prompt, a piece of an rc file, or a file's name. Read from standard input if absent or -.",
        show_default=False,
    ),
]
From = Annotated[Origin | None, typer.Option("--from", help="The shell or engine it is for. Detected if absent.")]
To = Annotated[
    Shell | None, typer.Option("--to", help="The shell to translate to. If absent, zsh for bash and bash for others.")
]
NoPromptSubst = Annotated[bool, typer.Option("--no-prompt-subst", help="zsh has PROMPT_SUBST off.")]
NoPromptPercent = Annotated[bool, typer.Option("--no-prompt-percent", help="zsh has PROMPT_PERCENT off.")]
PromptBang = Annotated[bool, typer.Option("--prompt-bang", help="zsh has PROMPT_BANG on.")]
Version = Annotated[ZshVersion, typer.Option("--zsh-version", help="The major version of zsh it was written for.")]
NoPromptvars = Annotated[bool, typer.Option("--no-promptvars", help="bash has promptvars off.")]
Dirtrim = Annotated[int, typer.Option("--dirtrim", metavar="N", help="bash's PROMPT_DIRTRIM.", show_default=False)]
Rprompt = Annotated[str | None, typer.Option("--rprompt", metavar="TEXT", help="The right prompt.")]
Ps2 = Annotated[str | None, typer.Option("--ps2", metavar="TEXT", help="The prompt for continued lines.")]
Ps4 = Annotated[str | None, typer.Option("--ps4", metavar="TEXT", help="The prompt for traced commands.")]
Idiomatic = Annotated[bool, typer.Option("--idiomatic", help="Use the nearest native escapes, and no helpers.")]
PlainResults = Annotated[
    bool, typer.Option("--plain-results", help="Take what unknown functions and variables yield for plain text.")
]
Raw = Annotated[bool, typer.Option("--raw", help="As --idiomatic, but print the value alone, unquoted.")]
Run = Annotated[bool, typer.Option("--run", help="Let the real shell load the file. This executes it.")]
Strict = Annotated[bool, typer.Option("--strict", help="Exit with 1 if anything is lost.")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object on standard output.")]
Quiet = Annotated[bool, typer.Option("--quiet", "-q", help="Print no report.")]
Verbose = Annotated[bool, typer.Option("--verbose", "-v", help="Show the place of each emulation too.")]


def settings(
    no_prompt_subst: bool = False,
    no_prompt_percent: bool = False,
    prompt_bang: bool = False,
    zsh_version: ZshVersion = ZshVersion.five,
    no_promptvars: bool = False,
    dirtrim: int = 0,
) -> Settings:
    return Settings(
        not no_prompt_subst, prompt_bang, not no_prompt_percent, int(zsh_version), not no_promptvars, dirtrim
    )


def more_prompts(rprompt: str | None, ps2: str | None = None, ps4: str | None = None) -> dict[Role, str]:
    given = {Role.RIGHT: rprompt, Role.CONTINUATION: ps2, Role.TRACE: ps4}
    return {role: text for role, text in given.items() if text is not None}
