"""tcsh's variables under the names that the shared tree has for them."""

from __future__ import annotations

from dialects.code import nodes as code
from dialects.prompt.ir import Role

OWN = {
    "cwd": "PWD", "owd": "OLDPWD", "home": "HOME", "user": "USER", "euser": "USER", "uid": "UID", "euid": "EUID",
    "gid": "GID", "shlvl": "SHLVL", "term": "TERM", "status": "?", "argv": "@", "*": "@",
}  # fmt: skip
NUMERIC = frozenset(("status", "?", "#", "$", "uid", "euid", "gid", "shlvl"))
# Nothing can stand for these in another shell.
UNMATCHED = frozenset(
    ("loginsh", "version", "tcsh", "dirstack", "HOSTTYPE", "MACHTYPE", "VENDOR", "GROUP", "group", "<")
)
ALWAYS_SET = frozenset(
    ("tcsh", "version", "shell", "prompt", "tty", "path", "HOST", "HOSTTYPE", "OSTYPE", *OWN, *OWN.values())
)
ONE_WORD = ALWAYS_SET | UNMATCHED | {"LOGNAME", "HOSTNAME", "REMOTEHOST", "SHELL", "LANG", "DISPLAY", "WINDOW", "STY"}
# They mean nothing to tcsh, or something else, and other shells would act on them.
_TAKEN = frozenset(
    "PROMPT RPROMPT PROMPT_COMMAND PROMPT_DIRTRIM IFS HOSTNAME path cdpath fignore history watch mail commands options "
    "functions aliases".split()
) | {role.value for role in Role}
EVERY, JOINED = (code.Subscript((code.Literal(sign, quoted=False),)) for sign in "@*")


def shared_name(name: str) -> str:
    return f"csh_{name}" if name in _TAKEN else OWN.get(name, name)


def value_of(name: str, is_list: bool = False) -> code.Part:
    """The words of a list have blanks between them."""
    if name in UNMATCHED:
        return code.Unreadable(f"only tcsh has ${name}", f"${name}")
    if name == "tty":
        return code.Parameter("TTY", operator="#", operands=((code.Literal("/dev/"),),))
    if name == "OSTYPE":  # linux and darwin, for linux-gnu and darwin23
        return code.Parameter(name, operator="%%", operands=((code.Literal("[0-9-]*", quoted=False),),))
    return code.Parameter(shared_name(name), subscripts=(JOINED,) if is_list and name != "argv" else ())
