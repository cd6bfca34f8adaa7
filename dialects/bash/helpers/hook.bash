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
