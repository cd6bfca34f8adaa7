# shellcheck shell=bash
# Writes the state of the shell to the file $1, as fields that end in NUL. See translator/migration/running/snapshot.py.
_ptrans_snapshot() {
  set +eu
  local IFS=$' \t\n' _ptrans_name _ptrans_kind _ptrans_key _ptrans_values _ptrans_keys
  {
    for _ptrans_name in $(builtin compgen -v); do
      [[ $_ptrans_name == _ptrans_* || $_ptrans_name == BASH_[AC]* ]] && continue
      eval "_ptrans_values=(\"\${${_ptrans_name}[@]}\") _ptrans_keys=(\"\${!${_ptrans_name}[@]}\")"
      if (( BASH_VERSINFO[0] > 4 && ${#_ptrans_values[@]} )); then # @a tells nothing of an empty array
        eval "_ptrans_kind=\${${_ptrans_name}[*]@a}"
      else
        _ptrans_kind=$(builtin declare -p "$_ptrans_name" 2>/dev/null) _ptrans_kind=${_ptrans_kind#* }
      fi
      _ptrans_kind=${_ptrans_kind%% *}
      if [[ $_ptrans_kind == *A* ]]; then
        _ptrans_values=()
        for _ptrans_key in "${_ptrans_keys[@]}"; do eval "_ptrans_values+=(\"\$_ptrans_key\" \"\${${_ptrans_name}[\$_ptrans_key]}\")"; done
      fi
      builtin printf '%s\0' variable $(( ${#_ptrans_values[@]} + 2 )) "$_ptrans_name" "$_ptrans_kind" "${_ptrans_values[@]}"
    done
    for _ptrans_name in $(builtin compgen -A function); do
      builtin printf '%s\0' definition 3 "$_ptrans_name"
      builtin declare -f -- "$_ptrans_name"
      builtin printf '\0'
      builtin shopt -s extdebug # for the line and the file behind the name
      builtin declare -F -- "$_ptrans_name"
      builtin shopt -u extdebug
      builtin printf '\0'
    done
    builtin printf '%s\0' code 1 "$(
      builtin shopt -p promptvars nullglob dotglob failglob nocaseglob nocasematch xpg_echo
      builtin shopt -po posix physical pipefail vi
      builtin alias -p
    )" code 1 "$2"
    builtin bind -v 2>/dev/null | while IFS= builtin read -r _ptrans_key; do
      [[ $_ptrans_key == *' show-mode-in-prompt on' || $_ptrans_key == *'-mode-string '* ]] || continue
      _ptrans_key=${_ptrans_key//\\/\\\\} _ptrans_key=${_ptrans_key//\"/\\\"}
      builtin printf '%s\0%s\0bind %q\0' code 1 "${_ptrans_key/-string /-string \"}"
    done
    builtin printf '%s\0' end 0
  } >| "$1"
}

# Notes in the file $1 each command that a sourced file runs by itself. See translator/migration/running/load_log.py.
_ptrans_watch() {
  _ptrans_log=$1 _ptrans_file='' _ptrans_lists_due=0 _ptrans_lists=0 _ptrans_own_trap=-
  _ptrans_note 0 '' 0 '' yes
  # There is one DEBUG trap, so that of the file waits until it is loaded.
  # shellcheck disable=SC2064,SC2317,SC2329
  trap() {
    [[ ${1-} == -- ]] && shift
    if [[ " ${*:2} " != *' DEBUG '* ]]; then
      builtin trap "$@"
    elif [[ $1 != -p ]]; then
      _ptrans_own_trap=$1
    elif [[ $_ptrans_own_trap != - ]]; then
      builtin printf 'trap -- %q DEBUG\n' "$_ptrans_own_trap"
    fi
  }
  set -T
  builtin trap '_ptrans_step "$_"' DEBUG
}

_ptrans_step() {
  [[ ${FUNCNAME[1]-}$BASH_SUBSHELL == source0 ]] || return 0
  local _ptrans_list='' _ptrans_path=${BASH_SOURCE[1]}
  # The commands inside an eval look like those of the file, so it is not known here which is the first behind it.
  [[ $BASH_COMMAND == eval\ *[\`\$]* ]] && _ptrans_lists_due=30
  (( _ptrans_lists_due-- > 0 )) || [[ ${#BASH_SOURCE[@]}$_ptrans_path != "$_ptrans_file" ]] && _ptrans_list=yes
  _ptrans_file=${#BASH_SOURCE[@]}$_ptrans_path
  [[ $_ptrans_path == /* ]] || _ptrans_path=$PWD/$_ptrans_path
  _ptrans_note "${#BASH_SOURCE[@]}" "$_ptrans_path" "${BASH_LINENO[0]}" "${BASH_COMMAND:0:40}" "$_ptrans_list"
}

_ptrans_note() {
  {
    builtin printf '%s\0' step 5 "$1" "$2" "$3" "$4"
    [[ $5 ]] && (( ++_ptrans_lists < 600 )) && builtin declare -p
    builtin printf '\0'
  } >> "$_ptrans_log"
}

_ptrans_unwatch() {
  unset -f trap
  trap - DEBUG
  _ptrans_note 0 '' 0 '' yes
  # shellcheck disable=SC2064
  trap -- "$_ptrans_own_trap" DEBUG
  set +T
}
