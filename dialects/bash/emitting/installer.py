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


def arming(starts_programs: bool) -> list[str]:
    """What has the preexec hooks called. A program of theirs may read the clock, so it must not start late."""
    lines = [
        "# PS0 is expanded only when a line is about to run. The trap is set at the first prompt, after any other.",
        "[[ ${PS0-} == *'= SECONDS + 1'* ]] || PS0=${PS0-}'${_ptrans_if[_ptrans_armed = SECONDS + 1, 0]-}'",
        r"""_ptrans_trapping=$'_ptrans_set_trap $? "${_ptrans_trapped-$(trap -p DEBUG)}" && :\n'""",
        'export -n PROMPT_COMMAND="$_ptrans_trapping${PROMPT_COMMAND-}" 2>/dev/null || :',
    ]
    signal = [
        "# No DEBUG trap runs before a ( … ) line, but that of a signal does.",
        """trap '_ptrans_command "" "$_" || : "$_"' URG""",
        "[[ $PS0 == *URG* ]] ||",
        """  PS0+='$([[ ${_ptrans_trapped-} && $(HISTTIMEFORMAT= history 1) != *"  ("* ]] || kill -URG $$)'""",
    ]
    return lines + signal if starts_programs else lines


def installing(needs_status: bool, hook_sets_prompt: bool) -> list[str]:
    shown, saving = ("PS1", "") if hook_sets_prompt else ("_ptrans_own", "_ptrans_own=$PS1 ")
    entering = "_ptrans_enter && :; " if needs_status else ""
    alone = f"""{entering}_ptrans_prompt >&2 && :; printf "%s\\[\\]" "${{{shown}@P}}\""""
    return [
        "# Adds the hook once: to bash-preexec's, or to PROMPT_COMMAND. If that is read-only, a subshell runs it.",
        '[[ " ${PROMPT_COMMAND[*]-} ${precmd_functions[@]-}" == *[[:space:]]_ptrans_prompt* ]] ||',
        "  { [[ ${__bp_imported-} ]] && precmd_functions+=(_ptrans_prompt); } ||",
        r"  export -n PROMPT_COMMAND+=$'\n_ptrans_prompt && :' 2>/dev/null ||",
        f"  {saving}PS1={quote(f'$({alone})')}",
    ]


def if_new_enough(command: str) -> str:
    return f"{_NEW_ENOUGH} && {command}"


def for_older_bash(assignments: list[str], has_hook: bool) -> list[str]:
    if not (assignments or has_hook):  # functions alone, for the segments of a prompt engine
        return []
    return [
        "# Needs bash 4.4. An older one gets a simpler prompt.",
        f"{_NEW_ENOUGH} ||",
        f"  {{ {'; '.join([NO_HOOK, *assignments] if has_hook else assignments)}; }}",
    ]
