from dialects.plan.profile import Profile
from dialects.prompt.ir import Fact, Role, Settings

_GUARD = "if [[ $- == *i* && -r {file} ]]; then source {file}; fi"


def _option_lines(settings: Settings, substitutes: bool) -> list[str]:
    lines = {
        "setopt prompt_subst": settings.prompt_subst and substitutes,
        "setopt prompt_bang": settings.prompt_bang,
        "unsetopt prompt_percent": not settings.prompt_percent,
    }
    return [line for line, applies in lines.items() if applies]


PROFILE = Profile(
    variables={
        **dict.fromkeys(("PS1", "PROMPT", "prompt"), Role.MAIN),
        **dict.fromkeys(("RPS1", "RPROMPT"), Role.RIGHT),
        **dict.fromkeys(("PS2", "PROMPT2"), Role.CONTINUATION),
        **dict.fromkeys(("RPS2", "RPROMPT2"), Role.RIGHT_CONTINUATION),
        **dict.fromkeys(("PS4", "PROMPT4"), Role.TRACE),
        "SPROMPT": Role.CORRECTION,
    },
    defaults={Role.MAIN: "%m%# ", Role.CONTINUATION: "%_> ", Role.TRACE: "+%N:%i> "},
    signs=r"%(?:-?\d*[~/nmMcC#?!*TtBbUuSfkjyhD](?![\w'\"])|[nm~#]|[FK]\{|D\{|\(\d*[^\s\w]|\(\d+\w|\{|-?\d+[<>])",
    own_words=r"\b(?:(?:un)?setopt|autoload|zstyle|add-zsh-hook) |\b(?:[RS]?PROMPT[24]?|RPS[12]|ZSH_THEME\w*)\+?=",
    identity={Fact.SCRIPT: "zsh", Fact.FILE: "zsh"},
    named_controls={"\t": "\\t", "\n": "\\n"},
    sign_in_results="%",
    script_arguments=("-f",),
    rc_name=".zshrc",
    rc_folder_variable="ZDOTDIR",
    first_files=("/etc/zshenv", "/etc/zsh/zshenv", ".zshenv"),
    early_login_files=(".zprofile",),
    login_files=(".zlogin",),
    login_reads_rc=True,
    rc_guard=_GUARD,
    login_guard=_GUARD,
    version_checks={},
    taken_for_granted={r"\$\{?(?:[fb]g(?:_\w+)?\[|(?:reset|bold)_color)": "autoload -Uz colors; colors"},
    theme_signs=r"\$\{?(?:FG|BG|FX)\[|\bZSH_THEME_|\$\(git_prompt_(?:info|status)\)",
    file_names=r"zsh|zprofile|zlogin|^prompt_.*_setup$",
    start_arguments=("-d", "-i"),
    start_environment={"ZDOTDIR": "{folder}"},
    bare_arguments=("-f", "-i", "+m", "-c"),
    system_files=(),
    snapshot_call="_ptrans_snapshot {file}",
    register={
        "PROMPT": "precmd_functions+=({name})",
        "COMMAND": "preexec_functions+=({name})",
        "FOLDER": "chpwd_functions+=({name})",
    },
    clears_line=True,
    option_lines=_option_lines,
    redraws=True,
    vi_keys="bindkey -v",
    take_over="unsetopt prompt_sp correct; bindkey -e",
)
