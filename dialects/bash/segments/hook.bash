# shellcheck shell=bash disable=SC2016,SC2034,SC2154,SC1007,SC2178,SC2128,SC2317

# Draws the prompt, after the other hooks have had their turn.
_ptrans_prompt() {
  local - 2>/dev/null && set +uf
  local matches=("${BASH_REMATCH[@]}")  # for find
  [[ $_ptrans_began || ${BASH_VERSINFO[0]}${BASH_VERSINFO[1]} -lt 44 ]] || _ptrans_status=0  # for forgetting
  [[ -n $_ptrans_began ]] || _ptrans_pipestatus=0  # for pipestatus
  [[ $_ptrans_pipestatus == *' '* ]] && _ptrans_typed=$(HISTTIMEFORMAT= builtin history 1)  # for statuses
  [[ -z ${_ptrans_is_first+set} || $_ptrans_word == clear || $_ptrans_word == reset ]] &&  # for is_first
    _ptrans_is_first=1 || _ptrans_is_first=  # for is_first
  local now=${EPOCHREALTIME:-${SECONDS}000000}  # for duration
  _ptrans_duration=${_ptrans_began:+$(( (${now/[.,]} - _ptrans_began) / 1000 ))}  # for duration
  _ptrans_jobs='\j'  # for jobs
  [[ ${BASH_VERSINFO[0]}${BASH_VERSINFO[1]} -lt 44 ]] && _ptrans_jobs=0 || _ptrans_jobs=${_ptrans_jobs@P}  # for jobs
  _ptrans_history=$HISTCMD  # for history
  _ptrans_read_git  # for repository
  _ptrans_look_around  # for has
  [[ $PWD == "$_ptrans_was_in" ]] && _ptrans_has_moved= || _ptrans_has_moved=1 _ptrans_was_in=$PWD  # for has_moved
  _ptrans_show_title _ptrans_title >&2  # for title
  _ptrans_fresh_line  # for finished_side
  _ptrans_out= _ptrans_began=
  _ptrans_left_side
  _ptrans_mark _ptrans_ps1
  local left=$_ptrans_ps1 right _ptrans_out=  # for right_side
  _ptrans_right_side  # for right_side
  _ptrans_mark right  # for right_side
  _ptrans_right  # for right_side
  _ptrans_ps1=$left  # for right_side
  _ptrans_whole=$_ptrans_ps1  # for has_moved
  [[ -o vi && ${BASH_VERSINFO[0]}${BASH_VERSINFO[1]} -ge 44 ]] && _ptrans_vi_modes  # for mode
  [[ ${BASH_VERSINFO[0]}${BASH_VERSINFO[1]} -lt 44 || $_ptrans_ps1 == *$'\1\2' ]] || _ptrans_follow_keys  # for finished_side
  [[ ${BASH_VERSINFO[0]}${BASH_VERSINFO[1]} -lt 51 ]] || BASH_REMATCH=("${matches[@]}")  # for find
  return "$_ptrans_status"
}

# Draws the prompt of a line that is finished.  # for finished_side
_ptrans_prepare_finish() {  # for finished_side
  _ptrans_ps1=$_ptrans_whole  # for has_moved
  _ptrans_out=  # for finished_side
  _ptrans_finished_side && _ptrans_mark _ptrans_ps1  # for finished_side
}  # for finished_side
  # for finished_side
# Runs before the other hooks, which may change $?, and hands the status on.
_ptrans_enter() { _ptrans_status=$?; return "$_ptrans_status"; }  # for no-pipestatus
_ptrans_enter() { _ptrans_status=$? _ptrans_pipestatus=${PIPESTATUS[*]} _ptrans_word=$_; return "$_ptrans_status"; }  # for pipestatus

PS1='${_ptrans_ps1-\$ }' VIRTUAL_ENV_DISABLE_PROMPT=1
# PS0 is expanded only when a line is about to run.
[[ ${PS0-} == *_ptrans_began* ]] || PS0+='${_ptrans_none[_ptrans_began = 1, 0]-}'  # for no-duration
[[ ${EPOCHREALTIME-} ]] && _ptrans_now='${EPOCHREALTIME/[.,]}' || _ptrans_now='${SECONDS}000000'  # for duration
[[ ${PS0-} == *"began = $_ptrans_now"* ]] || PS0+='${_ptrans_none[_ptrans_began = '$_ptrans_now', 0]-}'  # for duration
[[ ${PS0-} == *_ptrans_running_title* ]] || PS0+='$(set +u; _ptrans_read_typed; _ptrans_show_title _ptrans_running_title)'  # for running_title
# If PROMPT_COMMAND is read-only, a subshell draws the prompt.
[[ ${PROMPT_COMMAND[*]-} == *'_ptrans_prompt && :'* ]] ||
  export -n PROMPT_COMMAND=$'_ptrans_enter && :\n'"${PROMPT_COMMAND-}"$'\n_ptrans_prompt && :' \
    2>/dev/null || PS1='$(_ptrans_enter && :; _ptrans_prompt && :; printf %s "$_ptrans_ps1")'
