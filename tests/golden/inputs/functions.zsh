setopt prompt_subst
git_part() {
  local ref
  ref=$(git symbolic-ref --short HEAD 2>/dev/null) || return 0
  if [[ -n $(git status --porcelain 2>/dev/null) ]]; then
    echo " %F{red}$ref ✗%f"
  else
    echo " %F{green}$ref%f"
  fi
}
venv_part() {
  [[ -n $VIRTUAL_ENV ]] && print -n "(${VIRTUAL_ENV:t}) "
}
PROMPT='$(venv_part)%F{cyan}%c%f$(git_part) » '
