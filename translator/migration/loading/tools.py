"""The tools whose start-up code is loaded with `eval`, and which are known to set no prompt."""

import re

# By a sign of the command, the variables that the code which it prints sets.
_VARIABLES = {
    r"g?dircolors": "LS_COLORS",
    r"lesspipe|lessfile": r"LESS\w+",
    r"ssh-agent|keychain|gpg-agent": r"SSH_A\w+|GPG_\w+",
    r"brew\S* shellenv|path_helper": r"HOMEBREW_\w+|\w*PATH",
    r"(?:py|rb|nod|j|go|pl|php|any)env\S* init": r"PATH|\w+ENV_\w+",
    r"fnm\S* env|(?:mise|rtx)\S* activate": r"PATH|_*(?:FNM|MISE|RTX)_\w+",
    r"opam\S* (?:config )?env": r"\w*PATH|OPAM\w+|O?CAML\w+",
    r"luarocks\S* path|perl\S* .*local::lib": r"PATH|LUA_\w+|PERL\w+",
    r"direnv\S* hook": r"DIRENV_\w+",
    r"(?:zoxide|atuin|mcfly)\S* init|fasd\S* --init|thefuck\S* --alias|fzf\S* --\w*sh": r"ATUIN_\w+|MCFLY_\w+",
    r"completions?|register-python-argcomplete|generate-shell-completion|_COMPLETE=\w+": "(?!)",
}


def variables_set_by(command: str) -> str | None:
    """A regular expression for all that the code which `command` prints may set. None for any other program."""
    return next((names for sign, names in _VARIABLES.items() if re.search(rf"(?<![^\W_])(?:{sign})\b", command)), None)
