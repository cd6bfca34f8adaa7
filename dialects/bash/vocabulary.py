from dialects.plan.vocabulary import Vocabulary

VOCABULARY = Vocabulary(
    prefixes=("BASH", "COMP", "READLINE"),
    variables=("BASH", "BASHOPTS", "BASHPID", "DIRSTACK", "FUNCNAME", "MAPFILE", "SHELLOPTS"),
    read_only=("BASH_REMATCH", "PIPESTATUS"),
    numbers=("BASHPID",),
    statuses=("PIPESTATUS",),
    matches=("BASH_REMATCH",),
    written_in_prompts=("EUID", "SHLVL", "SECONDS", "GROUPS"),
    setup_commands=("shopt",),
    changing_commands=("mapfile", "readarray", "shopt"),
    predictable_commands=("shopt",),
    frameworks=("oh-my-bash", "bash[-_]it"),
    startup_files=("bash_profile", "bash_login", "bash_logout"),
)
