autoload -U colors && colors
PROMPT="%{$fg[cyan]%}%25<..<%~%<<%{$reset_color%} %D{%H:%M} %# "
