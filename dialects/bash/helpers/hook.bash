# shellcheck shell=bash disable=SC2016,SC2128,SC2034,SC2154,SC2178,SC2179
# Living in somebody's shell: the hook, the exit status and the user's options.

# Runs before the other hooks, which may change $?, and hands the status on.
_ptrans_enter() {
  _ptrans_status=$? _ptrans_pipestatus=("${PIPESTATUS[@]}")  # for pipestatus
  _ptrans_status=$?  # for no-pipestatus
  return "$_ptrans_status"
}

# Puts _ptrans_prompt behind the other hooks, once, and PS1 in its hands. Fails before bash 4.4.
_ptrans_install() {
  (( BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1] >= 404 )) || return
  local - first='_ptrans_enter && :' last='_ptrans_prompt && :' IFS=$'\n'
  last='[[ ${_ptrans_trapped-} ]] || _ptrans_trap "$(trap -p DEBUG)"'$'\n'$last  # for preexec
  set +u
  shopt -s promptvars
  [[ $COLUMNS || $- != *i* ]] || bind -l >/dev/null 2>&1  # bash 4 sets COLUMNS only once readline has started
  PS1='${_ptrans_ps1-\$ }'
  if [[ ${PROMPT_COMMAND@a} == *r* ]]; then
    _ptrans_ps1=
    PS1='${_ptrans_ps1+$('"$first; _ptrans_prompt >&2"' && :; builtin printf "%s\[\]" "$_ptrans_ps1")}'
  elif [[ $'\n'"${PROMPT_COMMAND[*]}"$'\n' == *$'\n'"$last"$'\n'* ]]; then
    return 0
  elif [[ ${PROMPT_COMMAND@a} == *a* ]] && (( BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1] >= 501 )); then
    PROMPT_COMMAND=("$first" "${PROMPT_COMMAND[@]}" "$last")
  else
    # A child shell that inherited the hook would not have its functions.
    declare -g +x PROMPT_COMMAND=$first$'\n'${PROMPT_COMMAND:+$PROMPT_COMMAND$'\n'}$last
  fi
}

# Runs a command under the options in which code from zsh keeps its meaning.
_ptrans_as_zsh() {
  local - IFS=$' \t\n' _ptrans_case=-u
  local -a _ptrans_rematch=(${BASH_REMATCH[@]+"${BASH_REMATCH[@]}"})  # for regex
  set -f +u
  shopt -q nocasematch && _ptrans_case=-s
  shopt -u nocasematch
  "$@"
  shopt "$_ptrans_case" nocasematch
  [[ ${BASH_REMATCH@a} == *r* ]] || BASH_REMATCH=("${_ptrans_rematch[@]}")  # for regex
}

# Calls _ptrans_preexec once per command line, keeping the DEBUG trap whose listing is $1.
_ptrans_trap() {
  _ptrans_trapped=1
  eval "set -- $1"
  # PS0 is expanded only when a command is about to run.
  PS0='${_ptrans_trapped:0:(_ptrans_armed=1, 0)}'${PS0-}
  trap -- "${3:+$3$'\n'}"'(( ! ${_ptrans_armed-0} )) || { _ptrans_armed=0; _ptrans_as_zsh _ptrans_preexec "$BASH_COMMAND"; } || :' DEBUG
}

# Sets _ptrans_line to the line being run. A line that history left out is known by its first command, $1.
_ptrans_command_line() {
  _ptrans_line=$(HISTTIMEFORMAT='' builtin history 1)
  _ptrans_line=${_ptrans_line#*[0-9][ *] }
  [[ $_ptrans_line == *"${1%% *}"* ]] || _ptrans_line=$1
}
