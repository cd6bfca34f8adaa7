"""The variables and commands through which a start-up file learns where it is."""

import re

import dialects

_OWN = dialects.vocabulary()
# Who and where the user is. A prompt that is wrong about these is dangerous.
_IDENTITY = (
    r"USER|USERNAME|LOGNAME|E?[UG]ID|GROUPS|HOST|HOSTNAME|REMOTEHOST|SSH2?_(?:CLIENT|CONNECTION|TTY)|SUDO_(?:USER|UID)"
    r"|TTY|whoami|id|groups|hostname|hostnamectl|scutil|who|logname|tty"
)
IDENTITY = re.compile(_IDENTITY)
ASKS_IDENTITY = re.compile(rf"(?:\$[{{(]?|`|\(\( *!? *)(?:{_IDENTITY})\b")
SESSION = re.compile(
    rf"{_IDENTITY}|SSH_\w+|TERM\w*|COLORTERM|NO_COLOR|TMUX\w*|STY|WINDOW|(?:WAYLAND_)?DISPLAY|LANG|LC_\w+|HOME|PATH|PWD"
    r"|SHELL|SHLVL|(?:OS|MACH|HOST)TYPE|COLUMNS|LINES|VIRTUAL_ENV|CONDA_DEFAULT_ENV|XDG_\w+|WSL_\w+|INSIDE_EMACS"
    r"|debian_chroot|container"
)
# What a shell sets by itself, or a tool while it is in use.
PROVIDED = re.compile(
    rf"_|(?:_ptrans|{'|'.join(_OWN.prefixes)}|EPOCH|HIST|FUNC|OPT|TTY|vcs_info_msg_)\w*|OLDPWD|PPID|S?RANDOM|SECONDS"
    r"|LINENO|PIPESTATUS|DIRSTACK|IFS|REPLY|MATCH|M(?:BEGIN|END)|KEYMAP|WIDGET|[LR]?BUFFER|CURSOR|VENDOR|CPUTYPE|TMPDIR"
    r"|PROMPT_(?:COMMAND|DIRTRIM)|(?:pipe)?status|commands|functions|aliases|options|parameters|widgets|job\w+|history"
    r"|dirstack|signals|terminfo|termcap|langinfo|sysparams|epochtime|f?path|psvar|reply|match|m(?:begin|end)|argv"
    r"|hook_com|vcs_comm|user_data|nameddirs|userdirs|\w+_functions|(?:VIRTUAL_ENV|CONDA|AWS|KUBE|NIX|DIRENV)\w*"
    r"|IN_NIX_SHELL|PIPENV_ACTIVE|POETRY_ACTIVE|(?:PY|RB)ENV_VERSION|RANGER_LEVEL|VIM\w*|MC_SID|EDITOR|ZELLIJ\w*"
)
# What these print follows from their arguments and their input.
PREDICTABLE = frozenset(
    """: [ awk basename break builtin continue cut dirname echo eval expr false grep hash head let printf read return
    rev sed seq set shift sort tail test tr true unset wc""".split()
).union(_OWN.predictable_commands)
