"""`ptrans zsh-to-bash` and `ptrans bash-to-zsh`."""

from cli import options, output
from dialects.ir import Role, Settings
from translator.pasted import read_pasted
from translator.translating import translate_prompts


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
    strict: options.Strict = False,
    as_json: options.Json = False,
    quiet: options.Quiet = False,
) -> None:
    """Translate a zsh prompt into code for bash.

    \b
    Example:
      ptrans zsh-to-bash '%F{blue}%2~%f %# ' >> ~/.bashrc
    """
    settings = options.settings(no_prompt_subst, no_prompt_percent, prompt_bang, zsh_version)
    more = options.more_prompts(rprompt, ps2, ps4)
    _translate(prompt, more, "zsh", "bash", settings, idiomatic, raw, strict, as_json, quiet)


def bash_to_zsh(
    prompt: options.Prompt = None,
    ps2: options.Ps2 = None,
    ps4: options.Ps4 = None,
    no_promptvars: options.NoPromptvars = False,
    dirtrim: options.Dirtrim = 0,
    idiomatic: options.Idiomatic = False,
    raw: options.Raw = False,
    strict: options.Strict = False,
    as_json: options.Json = False,
    quiet: options.Quiet = False,
) -> None:
    """Translate a bash prompt into code for zsh.

    \b
    Example:
      ptrans bash-to-zsh '\\u@\\h:\\w\\$ ' >> ~/.zshrc
    """
    settings = options.settings(no_promptvars=no_promptvars, dirtrim=dirtrim)
    more = options.more_prompts(None, ps2, ps4)
    _translate(prompt, more, "bash", "zsh", settings, idiomatic, raw, strict, as_json, quiet)


def _translate(
    prompt: str | None,
    more: dict[Role, str],
    source: str,
    target: str,
    settings: Settings,
    idiomatic: bool,
    raw: bool,
    strict: bool,
    as_json: bool,
    quiet: bool,
) -> None:
    pasted = read_pasted(options.prompt_text(prompt), source)
    translation = translate_prompts(pasted.texts | more, source, target, settings, idiomatic=idiomatic, raw=raw)
    translation = translation._replace(diagnostics=pasted.diagnostics + translation.diagnostics)
    output.show_translation(translation, as_json=as_json, quiet=quiet)
    output.exit_on_loss(translation, strict)
