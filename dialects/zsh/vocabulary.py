from dialects.plan.vocabulary import Vocabulary

VOCABULARY = Vocabulary(
    prefixes=("ZSH", "ZLE"),
    variables=("KEYMAP", "PSVAR", "argv", "hook_com", "psvar", "reply", "ret"),
    statuses=("status", "pipestatus"),
    matches=("MATCH", "MBEGIN", "MEND", "match", "mbegin", "mend"),
    written_in_prompts=("ZSH_NAME", "PWD"),
    setup_commands=("add-zsh-hook", "autoload", "setopt", "unsetopt", "zmodload", "zstyle"),
    changing_commands=(
        "add-zle-hook-widget", "add-zsh-hook", "autoload", "colors", "disable", "getln", "regexp-replace", "sched",
        "setopt", "sysread", "unfunction", "unsetopt", "vcs_info", "zformat", "zle", "zmodload", "zpty", "zregexparse",
        "zselect", "zstat", "zsystem",
    ),
    predictable_commands=(
        "add-zsh-hook", "autoload", "colors", "echoti", "emulate", "is-at-least", "print", "setopt", "unsetopt",
        "zstyle",
    ),
    frameworks=(
        "oh-my-zsh", "prezto", r"\bzim", "antigen", "antidote", "zinit", "zplug", "zgen", "zcomet", "znap",
        "promptinit", "powerlevel",
    ),
    startup_files=("zshenv", "zprofile", "zlogin", "zlogout"),
)  # fmt: skip
