precmd() { print -Pn '\e]0;%n: %~\a' }
preexec() { print -n "\e]0;${1%% *}\a" }
if [[ -n $SSH_CONNECTION ]]; then
  PROMPT='%F{magenta}%m%f %1~ %# '
else
  PROMPT='%1~ %# '
fi
