# shellcheck shell=bash disable=SC2016,SC2034,SC2154,SC1007
# A prompt that changes while a line is edited. Of the prompt, readline can replace only its mode string, which stands
# at the start of the last line.

# Moves the part of `_ptrans_ps1` that may change into the mode strings. $1 is the prompt for vi's command mode.
_ptrans_follow_keys() {
  local typing command=${1:-$_ptrans_ps1} same=
  # What venv has put in front of PS1 would stand behind the mode string, so it is taken out until Enter.  # for short
  [[ $PS1 != ?*'${_ptrans_ps1'* ]] || _ptrans_front=${PS1%%'${_ptrans_ps1'*} PS1=${PS1#"$_ptrans_front"}  # for short
  [[ -z ${_ptrans_front-} ]] || _ptrans_ps1=${_ptrans_front@P}$_ptrans_ps1 command=${_ptrans_front@P}$command  # for short
  typing=${_ptrans_ps1##*$'\n'} command=${command##*$'\n'}
  same=$typing  # for no-short
  while [[ $command != *"$same" || ${same%%$'\1'*} == *$'\2'* ]]; do same=${same:1}; done  # for no-short
  _ptrans_above=${_ptrans_ps1%"$typing"}
  _ptrans_ps1=$_ptrans_above$'\1\2'$same
  _ptrans_mode_strings "${typing%"$same"}${_ptrans_cursors[0]-}" "${command%"$same"}${_ptrans_cursors[1]-}"
  _ptrans_columns=${COLUMNS:-80}  # for finish
  _ptrans_bind_enter '"\e[990~\e[991~\e[992~"' '"\e[992~": ""'  # for finish
}

# $1 is shown while text is typed, and $2 in vi's command mode.
_ptrans_mode_strings() {
  set -- "${1//\\/\\\\}" "${2//\\/\\\\}"
  set -- "${1//\"/\\\"}" "${2//\"/\\\"}"
  bind "set emacs-mode-string \"$1\"" "set vi-ins-mode-string \"$1\"" "set vi-cmd-mode-string \"$2\"" \
    'set show-mode-in-prompt on' 2>/dev/null
}

# Binds Enter to $1, in each keymap in which it accepted the line at the first prompt. The rest is bound there too.
_ptrans_bind_enter() {
  local keymap
  [[ ${_ptrans_keymaps+set} ]] || for keymap in emacs vi-insert vi-command; do
    [[ $(bind -m "$keymap" -q accept-line 2>/dev/null) == *'"\C-m"'* ]] || continue
    _ptrans_keymaps+=" $keymap"
    bind -m "$keymap" -x '"\e[990~": _ptrans_finish_line "$_"'
    bind -m "$keymap" '"\e[991~": accept-line'
  done
  for keymap in ${_ptrans_keymaps=}; do
    bind -m "$keymap" "\"\\C-m\": $1"
    bind -m "$keymap" "${@:2}"
  done
}

# Runs on Enter, when readline has erased the last line of the prompt and what was typed. It draws both again itself.
_ptrans_finish_line() {
  _ptrans_erase_above
  local _ptrans_same=${_ptrans_ps1#"$_ptrans_above"$'\1\2'}
  PS1=${_ptrans_front-}$PS1 _ptrans_front=  # for short
  _ptrans_prepare_finish
  local last=${_ptrans_ps1##*$'\n'}
  local above=${_ptrans_ps1%"$last"}
  builtin printf %s "${above//[$'\1\2']}" >&2
  _ptrans_mode_strings "${last%"$_ptrans_same"}" "${last%"$_ptrans_same"}"
  # The last key of the macro reaches the next prompt. If that is PS2, it must not start with the mode string.
  _ptrans_bind_enter accept-line -x '"\e[992~": _ptrans_mode_strings "" "" "$_"'
}

# Erases the lines of the prompt above its last one, unless their rows cannot be counted.
_ptrans_erase_above() {
  local rest=$_ptrans_above rows=0 width
  [[ ${COLUMNS:-80} == "$_ptrans_columns" ]] || return 0
  rest=${rest//$'\1\eD'*$'\e[A\2\n'/$'\n'}  # a right prompt takes no row of its own
  [[ $rest != *$'\t'* && $rest != *$'\e['[ABH]* && $rest != *$'\e['[0-9][ABH]* ]] || return 0
  while [[ $rest ]]; do
    _ptrans_width "${rest%%$'\n'*}"
    rows=$(( rows + (width > 0 ? (width - 1) / _ptrans_columns + 1 : 1) )) rest=${rest#*$'\n'}
  done
  (( rows == 0 )) || builtin printf '\e[%dA\e[J' "$rows" >&2
}

# Gets past output that has no newline, which would be erased together with the prompt.
_ptrans_fresh_line() { builtin printf '%*s\r\e[K' "${COLUMNS:-80}" '' >&2; }
