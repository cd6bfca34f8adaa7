# ptrans prompt file, format 1
# The zsh prompt of .zshrc, for bash.

# Runs before the other hooks, which may change $?, and hands the status on.
_ptrans_enter() {
  _ptrans_status=$?
  return "$_ptrans_status"
}

# Puts _ptrans_prompt behind the other hooks, once, and PS1 in its hands. Fails before bash 4.4.
_ptrans_install() {
  (( BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1] >= 404 )) || return
  local - first='_ptrans_enter && :' last='_ptrans_prompt && :' IFS=$'\n'
  set +u
  shopt -s promptvars
  PS1='${_ptrans_ps1-\$ }'
  if [[ ${PROMPT_COMMAND@a} == *r* ]]; then
    _ptrans_ps1=
    PS1='${_ptrans_ps1+$('"$first; _ptrans_prompt >&2"' && :; builtin printf "%s\[\]" "$_ptrans_ps1")}'
  elif [[ $'\n'${PROMPT_COMMAND[*]}$'\n' == *$'\n'"$last"$'\n'* ]]; then
    return 0
  elif [[ ${PROMPT_COMMAND@a} == *a* ]] && (( BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1] >= 501 )); then
    PROMPT_COMMAND=("$first" "${PROMPT_COMMAND[@]}" "$last")
  else
    # A child shell that inherited the hook would not have its functions.
    declare -g +x PROMPT_COMMAND=$first$'\n'${PROMPT_COMMAND:+$PROMPT_COMMAND$'\n'}$last
  fi
}

# Appends $1, with what cannot be printed spelled out.
_ptrans_show() {
  [[ $1 == *[^[:print:]]* ]] || { out+=$1; return; }
  local char code i
  for (( i = 0; i < ${#1}; i++ )); do
    char=${1:i:1}
    if [[ $char != [[:print:]] ]]; then
      builtin printf -v code %d "'$char"
      (( code >= 0 && code < 128 )) || out+='\M-'
      case $(( code &= 127 )) in
        9) char='\t' ;;
        10) char='\n' ;;
        *)
          (( code < 32 || code == 127 )) && out+=^ && (( code ^= 64 ))
          builtin printf -v char '\\%03o' "$code"
          builtin printf -v char %b "$char" ;;
      esac
    fi
    out+=$char
  done
}

# Sets `path` to the working directory, with ~ for the home folder if $1 is ~.
_ptrans_path() {
  path=$PWD
  [[ $1 == '~' ]] || return 0
  [[ ${HOME-} == /?* && $PWD/ == "$HOME"/* ]] && path='~'${PWD#"$HOME"}
}

# Appends the last $2 parts of the working directory; if negative, the first; if 0, all. $1 is ~ or /.
_ptrans_directory() {
  local path rest count=$2
  _ptrans_path "$1"
  if (( count > 0 )); then
    rest=$path
    while (( count )) && [[ $rest == ?*/* ]]; do rest=${rest%/*} count=$(( count - 1 )); done
    (( count )) || path=${path:${#rest}+1}
  elif (( count < 0 )); then
    rest=${path:1}
    while (( count )) && [[ $rest == */* ]]; do rest=${rest#*/} count=$(( count + 1 )); done
    (( count )) || path=${path%/"$rest"}
  fi
  _ptrans_show "$path"
}

_ptrans_draw() {
  local out=''
  if (( _ptrans_status != 0 )); then out+="$_ptrans_status "; fi
  _ptrans_directory '~' 1
  out+='> '
  _ptrans_ps1=$out
}

_ptrans_prompt() {
  local now="|$_ptrans_status|$PWD|${HOME-}"
  [[ $now == "$_ptrans_drawn_for" ]] || { _ptrans_draw; _ptrans_drawn_for=$now; }
  return "$_ptrans_status"
}

# For a bash that is too old for the code above:
PS1='\W> '
if _ptrans_install; then
  _ptrans_drawn_for=
fi

# The original, which `ptrans migrate` gives back for this file:
#| PS1='%(?..%? )%1~> '
