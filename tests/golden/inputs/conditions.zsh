PROMPT='%(?.%F{green}.%F{red}%? )%(!.#.❯)%f %(4~|…/%2~|%~) %(1j.[%j] .)'
RPROMPT='%F{8}%*%f'
PROMPT2='%_> '
