# shellcheck shell=bash disable=SC2016,SC2034,SC2154,SC1007
# A prompt that changes while a line is edited. Of the prompt, readline can replace only its mode string, which stands
# at the start of the last line.

# Draws the prompt for vi's command mode too.
_ptrans_follow_mode() {
  local _ptrans_typing=$_ptrans_ps1 _ptrans_commanding=
  if [[ -o vi ]]; then
    # What the hooks print for a mode, such as the shape of the cursor, is learnt once.  # for cursors
    [[ ${_ptrans_cursors-} ]] || _ptrans_cursors=($'\1'"$(_ptrans_prepare_mode '' 2>&1)"$'\2' \  # for cursors
      $'\1'"$(_ptrans_prepare_mode command 2>&1)"$'\2')  # for cursors
    { _ptrans_prepare_mode command; _ptrans_draw; _ptrans_prepare_mode ''; } >/dev/null 2>&1
    _ptrans_commanding=$_ptrans_ps1 _ptrans_ps1=$_ptrans_typing
  fi
  _ptrans_follow_keys "$_ptrans_commanding"
}

# Moves the part of `_ptrans_ps1` that may change into the mode strings. $1 is the prompt for vi's command mode.
_ptrans_follow_keys() {
  local typing command=${1:-$_ptrans_ps1} same=
  [[ ( -o emacs || -o vi ) && $BASH_SUBSHELL == 0 ]] || return 0
  [[ $PS1 == *'${_ptrans_ps1'* ]] || { _ptrans_mode_strings '' ''; return 0; }
  _ptrans_take_front  # for front
  typing=${_ptrans_ps1##*$'\n'} command=${command##*$'\n'}
  same=$typing  # for no-finish
  while [[ $command != *"$same" || ${same%%$'\1'*} == *$'\2'* ]]; do same=${same:1}; done  # for no-finish
  _ptrans_above=${_ptrans_ps1%"$typing"}
  _ptrans_ps1=$_ptrans_above$'\1\2'$same
  _ptrans_style_again  # for styled-above
  _ptrans_mode_strings "${typing%"$same"}" "${command%"$same"}"  # for no-cursors
  _ptrans_mode_strings "${typing%"$same"}${_ptrans_cursors[0]-}" "${command%"$same"}${_ptrans_cursors[1]-}"  # for cursors
  _ptrans_drawn_columns=${COLUMNS:-80}  # for finish
  _ptrans_bind_enter '"\e[990~\e[991~\e[992~\e[993~\e[994~\e[991~"' '"\e[994~": ""'  # for finish
}

# Readline draws the last line again by itself, so that starts with the styles which the lines above have left on.
_ptrans_style_again() {
  local rest=$_ptrans_above style=$'\1'
  while [[ $rest == *$'\e['* ]]; do
    rest=${rest#*$'\e['}
    [[ ${rest%%m*} == *[!0-9\;]* ]] || style+=$'\e['${rest%%m*}m
  done
  typing=$style$'\2'$typing command=$style$'\2'$command
}

# The (name) that venv or conda put in front of PS1 would stand behind the mode string. It stays there, but unseen.
_ptrans_take_front() {
  local front=${PS1%%'${_ptrans_ps1'*} hiding='${_ptrans_none+'
  local rest=${PS1#"$front"}
  front=${front//"$hiding"} front=${front//\}}
  [[ $front == '('*') ' && $front != *[\"\'\\\$\`]* ]] || return 0
  PS1=$hiding$front'}'$rest _ptrans_ps1=$front$_ptrans_ps1 command=$front$command
}

# $1 is shown while text is typed, and $2 in vi's command mode.
_ptrans_mode_strings() {
  set -- "${1//\\/\\\\}" "${2//\\/\\\\}"
  set -- "${1//\"/\\\"}" "${2//\"/\\\"}"
  bind "set emacs-mode-string \"$1\"" "set vi-ins-mode-string \"$1\"" "set vi-cmd-mode-string \"$2\"" \
    'set show-mode-in-prompt on' 2>/dev/null
}

# Binds Enter to $1, in each keymap in which it accepted the line at the first prompt. The rest is bound there too.
# The keys of the macro change the mode strings, have readline notice, draw the line anew, and accept it.
_ptrans_bind_enter() {
  local keymap
  [[ ${_ptrans_keymaps+set} ]] || for keymap in emacs vi-insert vi-command; do
    [[ $(bind -m "$keymap" -q accept-line 2>/dev/null) != *'"\C-m"'* ]] || _ptrans_keymaps+=" $keymap"
    bind -m "$keymap" -x '"\e[990~": _ptrans_finish_line '"$keymap"' "$_"'
    bind -m "$keymap" -x '"\e[992~": _ptrans_replace_above "$_"'
    bind -m "$keymap" '"\e[991~": vi-insertion-mode' '"\e[993~": accept-line' '"\e[994~": ""'
    [[ $keymap != emacs ]] || bind -m emacs '"\e[991~": emacs-editing-mode'
  done 2>/dev/null
  for keymap in emacs vi-insert vi-command; do
    [[ ${_ptrans_keymaps=} != *"$keymap"* ]] || { bind -m "$keymap" "\"\\C-m\": $1"; bind -m "$keymap" "${@:2}"; }
  done
}

_ptrans_finish_line() {
  [[ $1 != vi-command ]] || _ptrans_prepare_mode command >/dev/null 2>&1  # for mode-hooks
  _ptrans_prepare_finish >/dev/null 2>&1
  _ptrans_mode_strings "${_ptrans_ps1##*$'\n'}" "${_ptrans_ps1##*$'\n'}"
  # The last two keys of the macro reach the next prompt. If that is PS2, it must not start with the mode string.
  _ptrans_bind_enter accept-line -x '"\e[994~": _ptrans_mode_strings "" "" "$_"'
}

# Runs when readline has erased the last line of the prompt and what was typed. It draws both again itself.
_ptrans_replace_above() {
  local above=${_ptrans_ps1%"${_ptrans_ps1##*$'\n'}"}
  _ptrans_erase_above
  builtin printf %s "${above//[$'\1\2']}" >&2
  _ptrans_draw_finished  # for finished-right
}

# Erases the lines of the prompt above its last one, unless their rows cannot be counted.
_ptrans_erase_above() {
  local rest=$_ptrans_above rows=0 width
  [[ ${COLUMNS:-80} == "$_ptrans_drawn_columns" ]] || return 0
  rest=${rest//$'\1\eD'*$'\e[A\2\n'/$'\n'}  # a right prompt takes no row of its own
  [[ $rest != *$'\t'* && $rest != *$'\e['[ABH]* && $rest != *$'\e['[0-9][ABH]* ]] || return 0
  while [[ $rest ]]; do
    _ptrans_width "${rest%%$'\n'*}"
    rows=$(( rows + (width > 0 ? (width - 1) / _ptrans_drawn_columns + 1 : 1) )) rest=${rest#*$'\n'}
  done
  (( rows == 0 )) || builtin printf '\e[%dA\e[J' "$rows" >&2
}

# Gets past output that has no newline, which would be erased together with the prompt.
_ptrans_fresh_line() { builtin printf '%*s\r\e[K' "${COLUMNS:-80}" '' >&2; }
