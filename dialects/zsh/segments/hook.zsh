# What draws the segments at the right time.

# Draws the prompt.
_ptrans_precmd() {
  _ptrans_status=$?  # for no-pipestatus
  _ptrans_status=$? _ptrans_pipestatus=${(j: :)pipestatus[@]}  # for pipestatus
  emulate -L zsh
  [[ -n $_ptrans_began ]] || _ptrans_status=0  # for forgetting
  [[ -n $_ptrans_began ]] || _ptrans_pipestatus=0  # for pipestatus
  _ptrans_duration=${_ptrans_began:+${$(( (EPOCHREALTIME - _ptrans_began) * 1000 ))%.*}}  # for duration
  _ptrans_jobs=${(%):-%j}  # for jobs
  _ptrans_history=${(%):-%h}  # for history
  [[ ${+_ptrans_is_first} == 0 || -n $_ptrans_began && $_ptrans_typed == (clear|reset) ]] &&  # for is_first
    _ptrans_is_first=1 || _ptrans_is_first=  # for is_first
  [[ $PWD == "${_ptrans_was_in#.}" ]] && _ptrans_has_moved= || _ptrans_has_moved=1 _ptrans_was_in=.$PWD  # for has_moved
  _ptrans_began=
  _ptrans_mode=  # for mode
  _ptrans_read_git  # for repository
  _ptrans_look_around  # for has
  _ptrans_show_title _ptrans_title  # for title
  _ptrans_sides
  return 0
}

_ptrans_sides() {
  emulate -L zsh
  _ptrans_out=
  _ptrans_left_side
  _ptrans_mark
  _ptrans_ps1=$_ptrans_out _ptrans_out=
  _ptrans_right_side  # for right_side
  _ptrans_mark  # for right_side
  _ptrans_rps1=$_ptrans_out
}

_ptrans_preexec() { _ptrans_began=$EPOCHREALTIME; }  # for no-typed
_ptrans_preexec() {  # for typed
  _ptrans_began=$EPOCHREALTIME _ptrans_typed=$1  # for typed
  _ptrans_show_title _ptrans_running_title  # for running_title
}  # for typed

zmodload zsh/datetime
autoload -Uz add-zsh-hook
add-zsh-hook precmd _ptrans_precmd
add-zsh-hook preexec _ptrans_preexec
  # for mode
# Draws it again when vi's mode changes.  # for mode
_ptrans_prepare_mode() {  # for mode
  local _ptrans_mode=${${(M)KEYMAP:#vicmd}:+command}  # for two_modes
  _ptrans_sides  # for mode
}  # for mode
  # for finished_side
# Draws it for a line that is finished.  # for finished_side
_ptrans_prepare_finish() {  # for finished_side
  emulate -L zsh  # for finished_side
  _ptrans_out=  # for finished_side
  _ptrans_finished_side && _ptrans_mark && _ptrans_ps1=$_ptrans_out _ptrans_rps1=  # for finished_side
}  # for finished_side
_ptrans_follow_keys  # for keys

(( ! ${+prompt_theme} )) || prompt off
setopt prompt_subst prompt_percent no_prompt_bang
PS1='${_ptrans_ps1-%# }' RPS1='${_ptrans_rps1-}' VIRTUAL_ENV_DISABLE_PROMPT=1
