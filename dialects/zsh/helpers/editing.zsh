# A prompt that changes while a line is edited.

# Adds widgets beside those that are there. A later prompt file ends them by removing the functions that they call.
_ptrans_follow_keys() {
  [[ -o zle ]] && zmodload zsh/zle || return 0
  autoload -Uz add-zle-hook-widget
  add-zle-hook-widget keymap-select _ptrans_notice_mode  # for mode
  add-zle-hook-widget line-pre-redraw _ptrans_notice_mode  # for mode
  add-zle-hook-widget line-finish _ptrans_finish_line  # for finish
}

# Draws the prompt again when vi's mode has changed. Visual and replace mode have no keymap of their own.
_ptrans_notice_mode() {
  local _ptrans_was=${_ptrans_mode-}
  case $KEYMAP:${REGION_ACTIVE:-0}:$ZLE_STATE in
    vicmd:0:*) typeset -g _ptrans_mode=command ;;
    vicmd:*) typeset -g _ptrans_mode=visual ;;
    *overwrite*) typeset -g _ptrans_mode=replace ;;
    *) typeset -g _ptrans_mode= ;;
  esac
  [[ $_ptrans_mode != "$_ptrans_was" ]] && (( ${+functions[_ptrans_prepare_mode]} )) || return 0
  _ptrans_prepare_mode
  zle .reset-prompt
}

# Draws the prompt again for a line that is finished.
_ptrans_finish_line() {
  [[ $CONTEXT == start ]] && (( ${+functions[_ptrans_prepare_finish]} )) || return 0
  _ptrans_prepare_finish
  zle .reset-prompt
}
