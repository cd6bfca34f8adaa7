"""What a command is for, as far as its name tells: to print, to change the shell, or to do something elsewhere."""

from __future__ import annotations

import re
from enum import Enum, IntEnum

import dialects
from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.effects import program_of
from dialects.code.reading.comments import CREDENTIAL


class Purpose(Enum):
    PRINTS = "prints"
    STEERS = "changes how the rest of its function runs"
    CHANGES_SHELL = "changes the shell in a way that no assignment shows"
    CHANGES_FILES = "changes the files that it is given"
    QUIET = "does nothing that a prompt shows, but for its status and the variables that it names"
    UNKNOWN = "may print"


class Outlet(IntEnum):
    """Where the output of a command goes."""

    NOWHERE = 0
    TERMINAL = 1
    CAPTURED = 2


_NAMES = {
    Purpose.PRINTS: """awk basename cat clear column cut date df dirname dirs echo echotc echoti egrep expr fc figlet
        fold fortune free git grep head hg hostname id jobs ls paste print printenv printf ps pwd readlink realpath rev
        sed seq sort svn tail tee tput tr tty type uname uniq uptime wc whence which who whoami xargs""",
    Purpose.STEERS: "break continue emulate getopts read return set shift zparseopts",
    Purpose.CHANGES_SHELL: ". cd enable eval exec exit hash kill popd pushd source stty trap wait",
    Purpose.CHANGES_FILES: "chmod chown cp ln mkdir mkfifo mv rm rmdir touch",
    Purpose.QUIET: """: [ alias bind bindkey compdef complete disown false launchctl logger notify-send rehash sleep
        ssh-add sync test true ulimit unalias unset zstyle""",
}
_PURPOSES = {name: purpose for purpose, names in _NAMES.items() for name in names.split()}
_PURPOSES |= dict.fromkeys(dialects.vocabulary().changing_commands, Purpose.CHANGES_SHELL)
# The options with which a command that prints does something else.
_QUIET_OPTIONS = {"print": "vsz", "printf": "v", "history": "acdnrsw", "fc": "AIRW", "strftime": "s", "shopt": "q"}
# The commands that print unless they are given a value.
_SETTING = {"alias": re.compile(r"[=\0]"), "ulimit": re.compile(r"^[^-]")}
_QUIET_TMUX = re.compile(r"(set|rename|refresh|select|source)")
_PLAIN_ARGUMENT = re.compile(r"[-+]{0,2}[A-Za-z][a-z-]*|-?\d{1,3}|-")


def purpose_of(command: code.Simple) -> Purpose:
    name, arguments = program_of(command)
    if name is None:
        return Purpose.CHANGES_SHELL
    name, first = name.rpartition("/")[2], code.sketch(arguments[0]) if arguments else ""
    if effects.split_options(arguments, "v")[0].keys() & set(_QUIET_OPTIONS.get(name, "")):
        return Purpose.QUIET
    if name in _SETTING and not any(_SETTING[name].search(code.sketch(word)) for word in arguments):
        return Purpose.PRINTS
    if name == "tmux" and _QUIET_TMUX.match(first):
        return Purpose.QUIET
    if (name, first) in (("unset", "-f"), ("git", "fetch"), ("git", "update-index"), ("git", "\0")):
        return Purpose.CHANGES_SHELL
    return _PURPOSES.get(name, Purpose.PRINTS if name in (*_QUIET_OPTIONS, "command") else Purpose.UNKNOWN)


def is_given_data(command: code.Simple) -> bool:
    """Whether a command is given more than options and subcommands."""
    texts = [code.sketch(word) for word in program_of(command)[1]]
    return bool(command.assigns) or any(CREDENTIAL.search(t) or not _PLAIN_ARGUMENT.fullmatch(t) for t in texts)


def evaluated_program(command: code.Simple) -> code.Simple | None:
    """The command in `eval "$(command)"`."""
    name, arguments = program_of(command)
    match [part for word in arguments for part in code.flattened(word)]:
        case [code.Output(script=script)] if name in ("eval", "source", ".") and len(script.statements) == 1:
            inner = script.statements[0].command
            return inner if isinstance(inner, code.Simple) else None
    return None
