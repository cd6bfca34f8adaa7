autoload -Uz vcs_info add-zsh-hook
zstyle ':vcs_info:*' enable git
zstyle ':vcs_info:git:*' check-for-changes true
zstyle ':vcs_info:git:*' unstagedstr '*'
zstyle ':vcs_info:git:*' formats ' %F{yellow}%b%u%f'
zstyle ':vcs_info:git:*' actionformats ' %F{red}%b|%a%f'
add-zsh-hook precmd vcs_info
setopt prompt_subst
PROMPT='%2~${vcs_info_msg_0_} %# '
