"""What is known of text that comes from outside the code: the environment, and the output of programs."""

from __future__ import annotations

import re

import dialects
from dialects.prompt.ir import Content

_OWN = dialects.vocabulary()
_HARMLESS_VARIABLES = frozenset(
    """? $ # ! - COLUMNS EGID EPOCHSECONDS EUID GID HISTCMD LINENO LINES LOGNAME OSTYPE PPID RANDOM SECONDS SHLVL TTY
    UID USER USERNAME terminfo""".split()
).union(_OWN.numbers, _OWN.statuses)
_WELL_KNOWN = re.compile(
    r"0|(OLD)?PWD|HOME|HOST(NAME)?|SHELL|TERM\w*|DISPLAY|LANG|STY|WINDOW|TMUX\w*|debian_chroot|VIRTUAL_ENV\w*|IN_NIX_SHELL"
    rf"|(SSH|SUDO|CONDA|AWS|KUBE|PYENV|RBENV|NVM|DOCKER|CONTAINER|SCHROOT|XDG|WSL|{'|'.join(_OWN.prefixes)})_(?!THEME)\w+"
    r"|MATCH|match|KEYMAP"
)
# The calls that print only numbers and plain names, whatever stands in the place of an expansion (NUL).
_HARMLESS_CALLS = re.compile(
    r"(?s)(bc|id|nproc|tput|tty|uname|whoami|arch)( .*)?|wc( -\w+)*|seq( -w)?( -?[\d\0]+)*"
    r"|expr (\( )?[\d\0]+( \))?( [-+*/%] (\( )?[\d\0]+( \))?)+"
)
_KNOWN_PROGRAMS = frozenset(
    (
        "acpi awk aws basename bzr cat cksum cut date df dirname dirs docker du egrep fgrep find fossil free gawk "
        "gcloud getent git go grep gsed head hexdump hg history hostname ifconfig ioreg ip java jj jobs kubectl "
        "logname ls node nvm p4 paste pgrep pmset printenv ps pwd pyenv rbenv readlink realpath rev rustc rvm "
        "rvm-prompt scutil sed sort stat strftime svn sysctl tail terraform tmux tr type uniq upower uptime whence "
        "which who xargs expr seq wc"
    ).split()
)
_INTERPRETERS = re.compile(r"(python[\d.]*|ruby|perl|php|node|lua)")
# Programs that are made to print prompts say so in their name, or are told which shell to print for.
_DRAWS_PROMPTS = re.compile(
    rf"(?i)prompt|ps1|powerline|radar|starship|posh|\b({'|'.join(dialects.NAMES)})\b|\.(sh|py|pl|rb)\b"
)


def variable_content(name: str, is_whole_config: bool) -> Content | None:
    """For a variable that the code does not set. None if it may hold prompt text that some other code has set."""
    if name in _HARMLESS_VARIABLES:
        return Content.HARMLESS
    return Content.DATA if is_whole_config or _WELL_KNOWN.fullmatch(name) else None


def output_content(words: list[str], is_whole_config: bool) -> Content | None:
    """For a command that the code does not define. None if it may print prompt text."""
    name = words[0].rpartition("/")[2]
    is_harmless = _HARMLESS_CALLS.fullmatch(" ".join([name, *words[1:]]))
    if is_harmless or (name == "date" and not re.search(r"[$`\\\0!]|%%", " ".join(words))):
        return Content.HARMLESS
    asks_version = bool(_INTERPRETERS.fullmatch(name)) and bool({"-v", "-V", "--version"} & set(words))
    if name in _KNOWN_PROGRAMS or asks_version:
        return Content.DATA
    is_missing_function = bool(re.fullmatch(r"\w*_\w*", words[0]))  # that is reported where it matters
    is_plain = is_missing_function or not _DRAWS_PROMPTS.search(" ".join(words))
    return Content.DATA if is_whole_config and is_plain else None
