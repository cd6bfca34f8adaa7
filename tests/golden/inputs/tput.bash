bold=$(tput bold)
reset=$(tput sgr0)
if [ "$(id -u)" -eq 0 ]; then
  user_colour=$(tput setaf 1)
else
  user_colour=$(tput setaf 4)
fi
host=
[ -n "$SSH_CONNECTION" ] && host='@\h'
dirty() {
  git rev-parse --is-inside-work-tree >/dev/null 2>&1 || return
  [ -z "$(git status --porcelain)" ] || echo '*'
}
PS1="\[$bold$user_colour\]\u$host\[$reset\] \w\$(dirty) [\j] \\$ "
