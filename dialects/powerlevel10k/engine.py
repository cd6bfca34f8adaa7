"""How powerlevel10k is loaded, and which variables and functions are its settings."""

from dialects.segments.engine import Engine, Theme

_LOADING = Theme(
    shell="zsh",
    repository="romkatv/powerlevel10k",
    files=("powerlevel10k.zsh-theme", "prompt_powerlevel10k_setup"),
    function="p10k",
    prefix="POWERLEVEL9K_",
    functions=r"prompt_\w+|p10k-on-[\w-]+",
    other_variables=("DEFAULT_USER", "ZLE_RPROMPT_INDENT"),
    keeps_prompt=True,
    at_once="POWERLEVEL9K_VCS_MAX_SYNC_LATENCY_SECONDS=10",
    stop="{ p10k clear-instant-prompt; prompt_powerlevel9k_teardown; }",
)
ENGINE = Engine("powerlevel10k", _LOADING, ".p10k.zsh")
