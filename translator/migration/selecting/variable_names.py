"""What the name of a variable tells about who sets it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable

import dialects

_OWN = dialects.vocabulary()
# The shells set these by themselves, or act on an assignment to them.
_SHELLS_OWN = re.compile(
    rf"\W+|\d+|_|({'|'.join(_OWN.prefixes)}|LC)_[A-Z_]+(?<!_PREFIX)(?<!_SUFFIX)|HIST[A-Z]+|EPOCH[A-Z]+|[EP]?[UGP]ID"
    r"|(OLD)?PWD|COLUMNS|GROUPS|HOME|HOST(NAME|TYPE)?|IFS|LANG|LINE(NO|S)|LOGNAME|OPT(ARG|IND)|OSTYPE|[A-Z]*PATH"
    r"|S?RANDOM|REPLY|SECONDS|SHELL|SHLVL|TERM|TTY|TZ|USER(NAME)?|[a-z]*path"
    rf"|{'|'.join((*_OWN.variables, *_OWN.statuses, *_OWN.matches))}"
)
# Programs that keep their state in the environment, where a prompt looks for it.
_PROGRAMS = re.compile(
    r"_*(ANSIBLE|ASDF|AWS|AZURE|BUNDLE|CARGO|CHRUBY|CLOUDSDK|COLORTERM|CONDA|DIRENV|DISPLAY|DOCKER|EMACS|GEM|GIT|GO"
    r"|GOOGLE|HG|IN|INSIDE|ITERM|JAVA|JENV|KITTY|KUBE[A-Z]*|MISE|NIX|NODE|NVIM|NVM|OLD|OS|P4|PERLBREW|PIPENV|POETRY"
    r"|PYENV|PYTHON|RAILS|RANGER|RBENV|RBFU|RUBY|RUSTUP|RVM|SDKMAN|SPACK|SSH|STY|SUDO|SVN|TERM|TF|TMUX|VAULT|VIM"
    r"|VIRTUAL|VSCODE|VTE|WSL|XDG)(_\w*)?"
)
_THEME = re.compile(r"(^|_)THEME_\w")
_SETTING = re.compile(
    r"(?i)(^|_)(chars?|colou?rs?|disabled?|enabled?|format|hide|icon|prefix|prompt|separator|show|suffix|symbol)(_|$)"
)


def belongs_to_shell(name: str) -> bool:
    return bool(_SHELLS_OWN.fullmatch(name)) and not _THEME.search(name)


def belongs_to_program(name: str) -> bool:
    return bool(_PROGRAMS.fullmatch(name)) and not (_THEME.search(name) or name.endswith(("_CHAR", "_ICON", "_SYMBOL")))


def sounds_like_setting(name: str) -> bool:
    return bool(_THEME.search(name) or _SETTING.search(name)) and not belongs_to_program(name)


def unset_settings(assigned: Iterable[str]) -> Callable[[str], bool]:
    """Tells the settings of a framework that are not among `assigned`, by the likeness of their names to those."""
    known = set(assigned)
    families = Counter(map(_family, known))

    def is_unset(name: str) -> bool:
        is_setting = sounds_like_setting(name) and (bool(_THEME.search(name)) or families[_family(name)] > 1)
        return is_setting and name not in known and not belongs_to_shell(name)

    return is_unset


def _family(name: str) -> str:
    return name.lstrip("_").partition("_")[0].lower()
