# shellcheck shell=bash
# Writes the state of the shell to the file $1, as fields that end in NUL. See translator/migration/snapshot.py.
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
    builtin printf '%s\0' code 1 "$(builtin shopt -p promptvars; builtin alias -p)" code 1 "$2"
    [[ $(builtin bind -v 2>/dev/null) == *'show-mode-in-prompt on'* ]] && builtin printf '%s\0' code 1 "bind 'set show-mode-in-prompt on'"
    builtin printf '%s\0' end 0
  } >| "$1"
}
