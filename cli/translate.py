"""`ptrans translate`, and its short forms `zsh-to-bash` and `bash-to-zsh`."""

from collections.abc import Mapping
from typing import NamedTuple

import dialects
from cli import options, output
from cli.reading import read
from dialects.prompt.ir import Role, Settings
from translator.input.files import dialect_by_name
from translator.input.given import Given
from translator.translation.routing import translate_given


class _Flags(NamedTuple):
    idiomatic: bool
    raw: bool
    plain_results: bool
    run: bool
    strict: bool
    as_json: bool
    quiet: bool
    verbose: bool


def translate(
    prompt: options.Prompt = None,
    source: options.From = None,
    target: options.To = None,
    rprompt: options.Rprompt = None,
    ps2: options.Ps2 = None,
    ps4: options.Ps4 = None,
    no_prompt_subst: options.NoPromptSubst = False,
    no_prompt_percent: options.NoPromptPercent = False,
    prompt_bang: options.PromptBang = False,
    zsh_version: options.Version = options.ZshVersion.five,
    no_promptvars: options.NoPromptvars = False,
    dirtrim: options.Dirtrim = 0,
    idiomatic: options.Idiomatic = False,
    raw: options.Raw = False,
    plain_results: options.PlainResults = False,
    run: options.Run = False,
    strict: options.Strict = False,
    as_json: options.Json = False,
    quiet: options.Quiet = False,
    verbose: options.Verbose = False,
) -> None:
    """Translate a prompt into code for another shell.

    \b
    Example:
      ptrans translate --from zsh --to bash '%n@%m:%~> ' >> ~/.bashrc
    """
    given = read(prompt)
    dialect = given.dialect_between(source and source.value, target and target.value)
    settings = options.settings(no_prompt_subst, no_prompt_percent, prompt_bang, zsh_version, no_promptvars, dirtrim)
    flags = _Flags(idiomatic, raw, plain_results, run, strict, as_json, quiet, verbose)
    other = target.value if target else dialects.usual_target(dialect)
    _translate(given, dialect, other, settings, options.more_prompts(rprompt, ps2, ps4), flags)


def zsh_to_bash(
    prompt: options.Prompt = None,
    rprompt: options.Rprompt = None,
    ps2: options.Ps2 = None,
    ps4: options.Ps4 = None,
    no_prompt_subst: options.NoPromptSubst = False,
    no_prompt_percent: options.NoPromptPercent = False,
    prompt_bang: options.PromptBang = False,
    zsh_version: options.Version = options.ZshVersion.five,
    idiomatic: options.Idiomatic = False,
    raw: options.Raw = False,
    plain_results: options.PlainResults = False,
    run: options.Run = False,
    strict: options.Strict = False,
    as_json: options.Json = False,
    quiet: options.Quiet = False,
    verbose: options.Verbose = False,
) -> None:
    """Translate a zsh prompt into code for bash.

    \b
    Example:
      ptrans zsh-to-bash '%F{blue}%2~%f %# ' >> ~/.bashrc
    """
    settings = options.settings(no_prompt_subst, no_prompt_percent, prompt_bang, zsh_version)
    flags = _Flags(idiomatic, raw, plain_results, run, strict, as_json, quiet, verbose)
    _translate(_read(prompt, "bash"), "zsh", "bash", settings, options.more_prompts(rprompt, ps2, ps4), flags)


def bash_to_zsh(
    prompt: options.Prompt = None,
    ps2: options.Ps2 = None,
    ps4: options.Ps4 = None,
    no_promptvars: options.NoPromptvars = False,
    dirtrim: options.Dirtrim = 0,
    idiomatic: options.Idiomatic = False,
    raw: options.Raw = False,
    plain_results: options.PlainResults = False,
    run: options.Run = False,
    strict: options.Strict = False,
    as_json: options.Json = False,
    quiet: options.Quiet = False,
    verbose: options.Verbose = False,
) -> None:
    """Translate a bash prompt into code for zsh.

    \b
    Example:
      ptrans bash-to-zsh '\\u@\\h:\\w\\$ ' >> ~/.zshrc
    """
    settings = options.settings(no_promptvars=no_promptvars, dirtrim=dirtrim)
    flags = _Flags(idiomatic, raw, plain_results, run, strict, as_json, quiet, verbose)
    _translate(_read(prompt, "zsh"), "bash", "zsh", settings, options.more_prompts(None, ps2, ps4), flags)


def _translate(
    given: Given, source: str, target: str, settings: Settings, more: Mapping[Role, str], flags: _Flags
) -> None:
    translation = translate_given(
        given, source, target, settings, more,
        idiomatic=flags.idiomatic, raw=flags.raw, plain_results=flags.plain_results, run=flags.run,
    )  # fmt: skip
    output.show_translation(translation, as_json=flags.as_json, quiet=flags.quiet, verbose=flags.verbose)
    output.exit_on_loss(translation, flags.strict)


def _read(argument: str | None, target: str) -> Given:
    given = read(argument)
    if dialect_by_name(given.source) == target:
        raise given.is_already_for(target)
    return given
