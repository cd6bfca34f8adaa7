"""The lines that put the hook to work in somebody's shell."""

import re

from dialects.code.writing.quoting import quote

_NEW_ENOUGH = "(( BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1] >= 404 ))"
# What bash 3.2 lacks, or does otherwise: it counts the bytes of a character, for one.
_NEWER_THAN_3 = re.compile(
    r"@[PQaA]\}|\b(local|declare) (_ptrans_code=\$\? )?-( |$|\w*[gnAlu])|%\(.*\)T|(\^\^|,,|[\w\]]\^)\}"
    r"""|\[-\d|;;?&|\bmapfile\b|-v "?\w+\[|%d "'|\[\[ -v|test -v|\$HISTCMD|:-?\d+:-\d""",
    re.M,
)
# A prompt file that was loaded earlier in the same shell may have left a hook under this name.
NO_HOOK = "_ptrans_prompt() { return; }"


def needs_bash_4(text: str) -> bool:
    return bool(_NEWER_THAN_3.search(re.sub(r"(?m)^ *#.*", "", text)))


def installing(needs_status: bool, has_preexec: bool, hook_sets_prompt: bool) -> list[str]:
    before = r'[[ ${_ptrans_trapped-} ]] || _ptrans_trap "$(trap -p DEBUG)"\n' * has_preexec
    shown = "PS1" if hook_sets_prompt else "_ptrans_own"
    alone = f"""{"_ptrans_enter && :; " * needs_status}_ptrans_prompt >&2 && :; printf "%s\\[\\]" "${{{shown}@P}}\""""
    return [
        "# Adds the hook, once. If PROMPT_COMMAND is read-only, a subshell draws the prompt.",
        "[[ ${PROMPT_COMMAND[@]-} == *[[:space:]]'_ptrans_prompt && :'* ]] ||",
        rf"  export -n PROMPT_COMMAND+=$'\n{before}_ptrans_prompt && :' 2>/dev/null ||",
        f"  {'_ptrans_own=$PS1 ' * (not hook_sets_prompt)}PS1={quote(f'$({alone})')}",
        *["_ptrans_go_first || :"] * needs_status,
    ]


def if_new_enough(command: str) -> str:
    return f"{_NEW_ENOUGH} && {command}"


def for_older_bash(assignments: list[str], has_hook: bool) -> list[str]:
    return [
        "# Needs bash 4.4. An older one gets the nearest plain prompt.",
        f"{_NEW_ENOUGH} ||",
        f"  {{ {'; '.join([*[NO_HOOK] * has_hook, *assignments])}; }}",
    ]
