zmodload zsh/datetime
autoload -Uz add-zsh-hook
note_start() { began=$EPOCHSECONDS }
show_time() {
  RPROMPT=
  (( ${+began} )) || return
  local -i seconds=$(( EPOCHSECONDS - began ))
  (( seconds > 4 )) && RPROMPT="%F{yellow}${seconds}s%f"
  unset began
}
add-zsh-hook preexec note_start
add-zsh-hook precmd show_time
PROMPT=$'%F{blue}%~%f\n%(?..%F{red})❯%f '
