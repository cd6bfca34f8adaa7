HISTFILE=~/.histfile
setopt autocd extended_glob
bindkey -e
autoload -Uz compinit && compinit
PROMPT='%B%F{green}%n@%m%f%b %F{blue}%~%f %# '
