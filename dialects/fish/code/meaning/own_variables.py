"""The variables that fish sets by itself, and what any other holds when it starts."""

from __future__ import annotations

import re

from dialects.code import nodes as code
from dialects.fish.code.meaning import forms, tree
from dialects.fish.code.meaning.forms import UNSET, Forms, Kind
from dialects.fish.code.meaning.items import ListItem, Var, literal, one
from dialects.fish.prompt import marks
from dialects.prompt.ir import Role

# No code can set these, or it makes no difference to a prompt.
OWN: dict[str, ListItem] = {
    **{name: one(tree.variable(name)) for name in ("PWD", "HOME", "USER")},
    **{name: one(tree.variable(name), Kind.NUMBER) for name in ("COLUMNS", "LINES", "EUID", "SHLVL")},
    "hostname": one(tree.variable("HOST")),
    "fish_pid": one(tree.variable("$"), Kind.NUMBER),
    "status_generation": one(tree.shown(marks.GENERATION), Kind.NUMBER),
    "_": literal("fish"),
    "PATH": ListItem(
        tree.flagged(tree.variable("PATH"), "@s", tree.word(":")), forms.list_of([Kind.TEXT]), is_list=True
    ),
}
VERSIONS = ("version", "FISH_VERSION")
# Nothing can stand for these in another shell.
UNMATCHED = frozenset(
    """history dirprev dirnext dirstack last_pid fish_kill_signal fish_killring umask IFS fish_terminal_color_theme
    fish_complete_path __fish_data_dir __fish_bin_dir __fish_help_dir __fish_sysconf_dir __fish_user_data_dir
    __fish_cache_dir""".split()
)
# They mean nothing to fish, and other shells would act on them.
TAKEN = frozenset(
    "HOST HOSTNAME IFS MATCH PROMPT PROMPT_COMMAND PROMPT_DIRTRIM RANDOM REPLY RPROMPT SECONDS UID argv fish_prompt "
    "fish_right_prompt match path signals".split()
) | {role.value for role in Role}
_ONLY_IN_FISH = re.compile(r"(_*fish|_ptrans)_\w+|HOST(NAME)?|UID|RANDOM|SECONDS")
SHORT_HOST = tree.operated(OWN["hostname"].word, "%%", tree.word(".", tree.STAR))
LAST_PART = tree.operated(tree.operated(OWN["PWD"].word, "##", tree.word(tree.STAR, "/")), ":-", tree.word("/"))
_MARKS = {
    LAST_PART: marks.LAST_PART,
    OWN["USER"].word: marks.USER,
    OWN["hostname"].word: marks.HOST,
    OWN["PWD"].word: marks.FOLDER,
    OWN["SHLVL"].word: marks.SHELL_LEVEL,
    SHORT_HOST: marks.SHORT_HOST,
}


def is_setting(name: str) -> bool:
    """Whether it is one of fish's own, which the new shell's environment does not have."""
    return bool(_ONLY_IN_FISH.fullmatch(name))


def initial(var: Var) -> Forms:
    if var.owner or is_setting(var.name):
        return frozenset({UNSET})
    if var.name == "CMD_DURATION":
        return forms.one_of(Kind.NUMBER)
    return forms.one_of(Kind.TEXT) | (set() if var.name in ("TERM", "SHELL") else {UNSET})


def is_coloured(word: code.Word) -> bool:
    """Such a text is hardly ever anything but a part of a prompt."""
    return "\x1b" in code.sketch(word)


def with_marks(word: code.Word) -> code.Word:
    """For a prompt: with a mark for each value that other shells have an escape for."""
    return tree.word(*(_marked(part) or (part,) for part in word))


def _marked(part: code.Part) -> str:
    match part:
        case code.Parameter(name="", inner=None, operands=(words,)):
            return code.sketch(words)
        case code.Parameter() if (part,) in _MARKS:
            return marks.mark(_MARKS[part,])
        case code.Output(script=script):
            match script.statements:
                case (code.Statement(command=code.Simple(words=(name, format), assigns=())),):
                    if code.literal(name) == "date" and _CLOCK.fullmatch(text := code.literal(format) or ""):
                        return marks.mark(marks.clock(text[1:]))
    return ""


_CLOCK = re.compile(r"\+(?:[^%}\x00-\x1f]|%[-_0]?[aAbBCdDeFHIjklmMpPRsSTuwyYzZ]|%[rxXc%])+")
