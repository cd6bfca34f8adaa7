# shellcheck shell=bash disable=SC2016,SC2128,SC2034,SC2154,SC2178,SC2179,SC2317
# Living in somebody's shell: the hook, the exit status and the user's options.

# Runs before the other hooks, which may change $?, and hands the status on.
_ptrans_enter() { _ptrans_status=$?; return "$_ptrans_status"; }  # for no-pipestatus
_ptrans_enter() { _ptrans_status=$? _ptrans_pipestatus=("${PIPESTATUS[@]}"); return "$_ptrans_status"; }  # for pipestatus

# Puts _ptrans_enter in front of the other hooks, also of one that has got ahead of it.
_ptrans_go_first() {
  local first=$'_ptrans_enter && :\n' hooks=${PROMPT_COMMAND-}
  [[ $hooks == "$first"* ]] || export -n PROMPT_COMMAND="$first${hooks//"$first"}" 2>/dev/null
}

# Runs a command under the options in which code from zsh keeps its meaning.
_ptrans_as_zsh() {
  local _ptrans_code=$? - IFS=$' \t\n' _ptrans_case=-u
  local -a _ptrans_rematch=(${BASH_REMATCH[@]+"${BASH_REMATCH[@]}"})  # for regex
  set -f +u
  shopt -q nocasematch && _ptrans_case=-s && shopt -u nocasematch
  _ptrans_return "$_ptrans_code"  # for status
  "$@"
  shopt "$_ptrans_case" nocasematch
  [[ ${BASH_REMATCH@a} == *r* ]] || BASH_REMATCH=("${_ptrans_rematch[@]}")  # for regex
}

# Runs the preexec hooks if a line has been entered since the last call. The last argument keeps $_ as it is.
_ptrans_command() {
  local _ptrans_code=$?
  local _ptrans_late=0  # for timer
  (( ${_ptrans_armed-0} )) || return "$_ptrans_code"
  # No trap runs before a ( … ) line. The hooks run after it, and see the time at which it began.  # for timer
  [[ ${PROMPT_COMMAND[*]} == *"${1-}"* ]] && _ptrans_late=$(( SECONDS + 1 - _ptrans_armed ))  # for timer
  (( _ptrans_late )) && SECONDS=$(( SECONDS - _ptrans_late ))  # for timer
  (( _ptrans_late && BASH_VERSINFO > 4 )) && local EPOCHSECONDS=$(( EPOCHSECONDS - _ptrans_late )) &&  # for epoch
    local EPOCHREALTIME=$EPOCHSECONDS${EPOCHREALTIME: -7}  # for epoch
  _ptrans_armed=0
  _ptrans_as_zsh _ptrans_preexec "${1-}" || :
  (( _ptrans_late )) && SECONDS=$(( SECONDS + _ptrans_late ))  # for timer
  return "$_ptrans_code"
}

# Has _ptrans_command called by bash-preexec, or else by the DEBUG trap, ahead of the one whose listing is $2.
_ptrans_set_trap() {
  local earlier=${2#"trap -- '"} quote="'"
  [[ $earlier == "$2" ]] && earlier=''
  earlier=${earlier%"' DEBUG"} earlier=${earlier//"'\\''"/$quote}
  PROMPT_COMMAND=${PROMPT_COMMAND//"$_ptrans_trapping"}
  if [[ ${_ptrans_trapped-} ]]; then
    return "$1"
  elif [[ ${bash_preexec_imported-}${__bp_imported-} ]]; then
    _ptrans_trapped=1 preexec_functions+=(_ptrans_command)
  elif [[ ${FUNCNAME[1]-} ]]; then
    PROMPT_COMMAND=$_ptrans_trapping$PROMPT_COMMAND  # a function does not see the trap, so try the next prompt
  else
    _ptrans_trapped=1
    trap -- '_ptrans_command "$BASH_COMMAND" "$_" && : "$_"'$'\n'"${earlier:-: \"\$_\"}" DEBUG
  fi
  return "$1"
}

# Sets _ptrans_line to the line being run. A line that history left out is known by its first command, $1.
_ptrans_command_line() {
  _ptrans_line=$(HISTTIMEFORMAT='' builtin history 1)
  _ptrans_line=${_ptrans_line#*[0-9][ *] }
  [[ $_ptrans_line == *"${1%% *}"* ]] || _ptrans_line=$1
}
