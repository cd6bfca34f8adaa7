# shellcheck shell=bash disable=SC2016
# Substitutions in a prompt that code has built, in the part of the language that bash and zsh share.

_ptrans_return() { return "$1"; }

# Sets the variable $1 to $2 with the substitutions made that stood in it when it was translated.
_ptrans_substitute() {
  local _ptrans_rest=$2 _ptrans_done='' _ptrans_piece _ptrans_last=${_ptrans_status-0}
  while :; do
    _ptrans_piece=${_ptrans_rest%%[\\\$]*} _ptrans_rest=${_ptrans_rest:${#_ptrans_piece}}
    _ptrans_done+=$_ptrans_piece
    case $_ptrans_rest in
      '') break ;;
      \\$'\n'*) _ptrans_rest=${_ptrans_rest:2} ;;
      \\[\\\$\`]*) _ptrans_done+=${_ptrans_rest:1:1} _ptrans_rest=${_ptrans_rest:2} ;;
      \\\"*) _ptrans_done+=\" _ptrans_rest=${_ptrans_rest:2} ;;  # for zsh
      '${_ptrans_late_'*'}'*)  # for late
        _ptrans_piece=${_ptrans_rest%%\}*} _ptrans_rest=${_ptrans_rest#*\}}  # for late
        _ptrans_take_held  # for held
        _ptrans_late "${_ptrans_piece##*_}"  # for late
        _ptrans_done+=$_ptrans_piece ;;  # for late
      *) _ptrans_done+=${_ptrans_rest:0:1} _ptrans_rest=${_ptrans_rest:1} ;;
    esac
  done
  builtin printf -v "$1" %s "$_ptrans_done"
}

# Moves the values that follow a token into _ptrans_held_1, _ptrans_held_2 and so on.
_ptrans_take_held() {
  [[ $_ptrans_rest == $'\037'* ]] || return
  local values=${_ptrans_rest%%$'\036'*} number=1 _ptrans_held
  _ptrans_rest=${_ptrans_rest#*$'\036'}
  while [[ -n $values ]]; do
    values=${values:1}
    _ptrans_held=${values%%$'\037'*} values=${values:${#_ptrans_held}}
    [[ $_ptrans_held != *'${_ptrans_late_'* ]] || _ptrans_substitute _ptrans_held "$_ptrans_held"
    builtin printf -v "_ptrans_held_$(( number++ ))" %s "$_ptrans_held"
  done
}
