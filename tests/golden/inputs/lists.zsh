setopt prompt_subst
typeset -A marks=(ok '✓' bad '✗')
precmd() {
  local code=$? part
  local -a parts shown
  parts=(${(s:/:)${PWD/#$HOME/home}})
  for part in $parts[1,-2]; do
    shown+=(${part[1]})
  done
  shown+=($parts[-1])
  place=${(j:/:)shown}
  case $code in
    0) mark=$marks[ok] ;;
    130) mark='^C' ;;
    *) mark="$marks[bad] $code" ;;
  esac
}
PROMPT='${(U)USER[1]} $place $mark > '
