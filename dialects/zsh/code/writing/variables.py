"""The names under which zsh keeps the variables of the code, and its counterparts of other shells' own."""

from __future__ import annotations

from dialects.code.evaluating.patterns import Unsupported
from dialects.code.writing.quoting import concatenate
from dialects.code.writing.writer import Writer

_RENAMED = {
    "HOSTNAME": "HOST",
    "FUNCNAME": "funcstack",
    "GROUPS": "GID",
    **dict.fromkeys(("PIPESTATUS", "pipestatus"), "_ptrans_pipestatus"),
}
# Ordinary names elsewhere that zsh, or its `colors` function, has a use for.
_TAKEN = frozenset(
    """ARGC EGID ERRNO GID HOST LISTMAX PROMPT PROMPT2 PROMPT3 PROMPT4 RPROMPT RPROMPT2 RPS1 RPS2 SPROMPT TTY USERNAME
    BG FG FX aliases argv bg bold_color builtins cdpath color colour commands dirstack fg fignore fpath funcstack
    functions histchars history jobdirs jobstates jobtexts keymaps mailpath manpath modules nameddirs options parameters
    path pipestatus prompt psvar reply reset_color signals status termcap terminfo userdirs watch widgets""".split()
)
_COMPUTED = {"BASH_VERSINFO": "(5 2 0 1 release)", "DIRSTACK": '("$PWD" "${dirstack[@]}")', "HOSTTYPE": "$CPUTYPE"}
BY_PROMPT = {"BASH_SOURCE": "%x", "LINENO": "%I", "EPOCHSECONDS": "%D{%s}", "EPOCHREALTIME": "%D{%s.%6.}"}


def name_of(writer: Writer, name: str) -> str:
    if name in writer.renamed:
        return writer.renamed[name]
    return f"{name}_" if _is_taken(writer, name) and name in writer.survey.written else _RENAMED.get(name, name)


def _is_taken(writer: Writer, name: str) -> bool:
    own = writer.survey.own
    return name in _TAKEN and name not in (*own.special, *own.arrays, *own.module_tables)


def lookup(writer: Writer, name: str) -> str:
    """What stands for the variable between `${` and an operator."""
    own = writer.survey.own
    if name in own.status_variables:
        return writer.status
    if name in writer.survey.written or (name in own.special and name not in _COMPUTED):
        return writer.variable(name)
    if name in own.constants:
        return writer.hoist(concatenate([own.constants[name]]))
    if name in _COMPUTED:
        return writer.hoist(_COMPUTED[name])
    if escape := BY_PROMPT.get(name):
        return f"${{(%){writer.hoist(concatenate([escape]))}}}" if "{" in escape else f"${{(%):-{escape}}}"
    if own.is_unmatched(name):
        raise Unsupported(f"${name}")
    is_unset = _is_taken(writer, name) and name.islower() and name not in own.usual_tables
    return f"{name}_" if is_unset else writer.variable(name)
