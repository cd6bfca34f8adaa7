# shellcheck shell=bash disable=SC2034,SC2154,SC2059,SC1007,SC2086,SC2295
# What the shared segments need and each shell spells in its own way. All of it runs in bash 3.2 too.

# Adds to the prompt as printf does. Control characters in the values become question marks.
_ptrans_put() {
  local values=("${@:2}")
  printf -v _ptrans_out "%s$1" "$_ptrans_out" "${values[@]//[[:cntrl:]]/?}"
}

# Whether a line of git's report starts with one of these patterns. The rest of a heading is kept.
_ptrans_reports() {
  local start
  _ptrans_count=0  # for count
  for start; do  # for count
    while IFS= read -r _ptrans_rest; do [[ $_ptrans_rest == $start* ]] && (( ++_ptrans_count )); done <<<"$_ptrans_report"  # for count
  done  # for count
  _ptrans_rest=
  for start; do [[ $'\n'$_ptrans_report == *$'\n'$start* ]] && break; done || return
  [[ $1 != '#'* ]] || _ptrans_rest=${_ptrans_report#*$1} _ptrans_rest=${_ptrans_rest%%$'\n'*}
}

# Finds the regular expression $2 in the text $1, and keeps its first groups.
_ptrans_find() {
  local pattern=${2//\\n/$'\n'}
  _ptrans_found=
  [[ $1 =~ $pattern ]] || return
  _ptrans_found=${BASH_REMATCH[1]}
  _ptrans_found2=${BASH_REMATCH[2]}  # for found2
  _ptrans_found3=${BASH_REMATCH[3]}  # for found3
  _ptrans_found4=${BASH_REMATCH[4]}  # for found4
}

# Reads the first of these files that there is.
_ptrans_file() {
  local file
  _ptrans_text=
  for file; do
    [[ -f $file && -r $file ]] && { IFS=$' \n' read -rd '' _ptrans_text <"$file"; return 0; }
  done
}

# Finds the files whose path starts with $1 and ends with $2, and counts them.
_ptrans_list() {
  local names
  if shopt -q failglob; then shopt -u failglob; names=("$1"*"$2"); shopt -s failglob; else names=("$1"*"$2"); fi
  [[ -e ${names[0]} ]] || names=()
  _ptrans_names=${names[*]}; (( _ptrans_listed = ${#names[@]} ))
}

# Lists the folder, and finds whether it has anything that _ptrans_has is ever asked about. The first prompt tells.
_ptrans_look_around() {
  local name names before=$_ptrans_listing
  if shopt -q failglob; then shopt -u failglob; names=(* .*); shopt -s failglob; else names=(* .*); fi
  _ptrans_is_known=${_ptrans_signs:+1}
  printf -v _ptrans_listing '%s/' "$_ptrans_is_known$PWD" "${names[@]}"
  [[ $_ptrans_listing == "$before" ]] && return
  _ptrans_may_be_project=1
  for name in "${names[@]}"; do
    case ${_ptrans_signs:- $name } in *" $name"[/\ ]* | *"*.${name##*.} "* | *"*.${name#*.} "*) return ;; esac
  done
  _ptrans_may_be_project=
}

_ptrans_signs=

# Whether the folder has one of these: a file, a folder/ or an *.extension.
_ptrans_has() {
  local sign file
  [[ $_ptrans_is_known ]] || _ptrans_signs+=" $* "
  for sign; do
    [[ $_ptrans_listing == *"${sign//[*\/]}"/* ]] || continue
    for file in $sign; do [[ -f $file || $file == */ && -d $file ]] && return; done
  done
  return 1
}

# Runs the command $2, unless that was done under the key $1. It fails if the command gave no answer.
_ptrans_ask() {
  local index=${#_ptrans_keys[@]} IFS=' '
  while (( index-- )) && [[ ${_ptrans_keys[index]} != "$1 $2" ]]; do :; done
  if (( index < 0 )); then
    index=${#_ptrans_keys[@]} _ptrans_keys+=("$1 $2")
    _ptrans_answers[index]=$(set -f; command $2 2>&1 </dev/null) || _ptrans_answers[index]=
  fi
  _ptrans_answer=${_ptrans_answers[index]}
  [[ $_ptrans_answer ]]
}

# Hands the text $1 to the program that the other arguments start, and keeps its answer.
_ptrans_run() {
  _ptrans_answer=$(command "${@:2}" 2>/dev/null <<<"$1")
}

# Repeats the text $1, and cuts it at $2 characters.
_ptrans_repeat() {
  printf -v _ptrans_repeated '%*s' "$2" ''
  _ptrans_repeated=${_ptrans_repeated// /"$1"} _ptrans_repeated=${_ptrans_repeated:0:$2}
}

# Counts the columns that the last line of $1 takes.
_ptrans_measure() {
  local text=${1##*$'\n'} width
  text=${text//$'\4'}  # for look_back
  while [[ $text == *$'\e'*m* ]]; do text=${text%%$'\e'*}${text#*$'\e'*m}; done
  width=${#text}; _ptrans_add_wide "${text//[[:ascii:]]}"; _ptrans_columns=$width
}

# Sets the variable $1 to what has been drawn, with the marks that tell readline what takes no room.
_ptrans_mark() {
  local rest=${_ptrans_out//$'\4'} front=  # for look_back
  local rest=$_ptrans_out front=  # for no-look_back
  while [[ $rest == *$'\e'* ]]; do
    front+=${rest%%$'\e'*}$'\1\e' rest=${rest#*$'\e'} rest=${rest/m/m$'\2'}
  done
  printf -v "$1" %s "$front$rest"
}

# Spells the time in the format $1, in the time zone $2 if there is one.
_ptrans_clock() {
  [[ $2 ]] && local -x TZ=$2
  printf -v _ptrans_time "%($1)T" -1 2>/dev/null || _ptrans_time=$(date "+$1")
}

# Finds the value of the variable $1, if it is in the environment.
_ptrans_exported() {
  _ptrans_value=${!1}
  [[ ${!1+set} && ( ${BASH_VERSINFO[0]}${BASH_VERSINFO[1]} -lt 44 || ${!1@a} == *x* ) ]]
}

_ptrans_host=$HOSTNAME

_ptrans_has_stopped_job() { jobs %% &>/dev/null && [[ $(jobs -s) ]]; }

# Finds the line that was typed last. Only the history has it, and only a subshell can be told.
_ptrans_read_typed() {
  _ptrans_typed=$(HISTTIMEFORMAT= builtin history 1)
  _ptrans_typed=${_ptrans_typed#*[0-9][ *] }
}

# Makes the window's title of what the function $1 draws.
_ptrans_show_title() {
  _ptrans_out=
  "$1"
  [[ $_ptrans_out ]] && printf '\e]0;%s\a' "$_ptrans_out"
}

# Draws the prompt for vi's command mode too, since readline changes between the two while a line is edited.
_ptrans_vi_modes() {
  local insert=${_ptrans_ps1##*$'\n'} command _ptrans_mode=command _ptrans_out=
  _ptrans_ps1=${_ptrans_ps1%"$insert"}$'\1\2'  # for no-finished_side
  _ptrans_left_side
  _ptrans_mark command
  _ptrans_follow_keys "$command"  # for finished_side
  command=${command##*$'\n'} command=${command//\\/\\\\} insert=${insert//\\/\\\\}  # for no-finished_side
  bind 'set show-mode-in-prompt on' "set vi-ins-mode-string \"${insert//\"/\\\"}\""  # for no-finished_side
  bind "set vi-cmd-mode-string \"${command//\"/\\\"}\""  # for no-finished_side
}
