# What the shared segments need and each shell spells in its own way.

# Adds to the prompt as printf does. Control characters in the values become question marks.
_ptrans_put() {
  printf -v _ptrans_out "%s$1" "$_ptrans_out" "${(@)argv[2,-1]//[[:cntrl:]]/?}"
}

# Whether a line of git's report starts with one of these patterns.
_ptrans_reports() {
  local start lines=()
  for start; do lines+=(${(M)${(f)_ptrans_report}:#$~start*}); done
  _ptrans_count=$#lines _ptrans_rest=${lines[-1]#$~start}
  (( _ptrans_count ))
}

# Finds the regular expression $2 in the text $1, and keeps its first groups.
_ptrans_find() {
  local MATCH MBEGIN MEND match=() mbegin=() mend=() newline=$'\n'
  _ptrans_found=
  [[ $1 =~ ${2//\\n/$newline} ]] || return
  _ptrans_found=$match[1]
  _ptrans_found2=$match[2]  # for found2
  _ptrans_found3=$match[3]  # for found3
  _ptrans_found4=$match[4]  # for found4
}

# Reads the first of these files that there is.
_ptrans_file() {
  local file
  _ptrans_text=
  for file; do
    [[ -f $file && -r $file ]] && _ptrans_text=$(<$file) && return
  done
}

# Finds the files whose path starts with $1 and ends with $2, and counts them.
_ptrans_list() {
  local names=($1*$2(N))
  _ptrans_listed=$#names _ptrans_names=$names
  (( _ptrans_listed ))
}

# Lists the folder's files, folders/ and *.extensions, and finds whether _ptrans_has was ever asked about one of them.
_ptrans_look_around() {
  local files=(*.*(N-^/))
  _ptrans_is_known=$#_ptrans_signs
  _ptrans_here=(*(DN-^/) *(DN-/M) \*.${(u)^files##*.} \*.${(u)^files#*.})
  _ptrans_listing=/${(j:/:)files}/  # for listing
  _ptrans_may_be_project=${_ptrans_here:*_ptrans_signs}
  (( _ptrans_is_known )) || _ptrans_may_be_project=1
}

_ptrans_signs=()

# Whether the folder has one of these signs.
_ptrans_has() {
  (( _ptrans_is_known )) || _ptrans_signs+=($@)
  [[ -n ${argv:*_ptrans_here} ]]
}

# Runs the command $2, unless that was done under the key $1. It fails if the command gave no answer.
_ptrans_ask() {
  typeset -gA _ptrans_answers
  local key="$1 $2"
  if [[ -z ${_ptrans_answers[$key]+set} ]]; then
    _ptrans_answer=$(command $=2 2>&1 </dev/null) || _ptrans_answer=
    _ptrans_answers[$key]=$_ptrans_answer
  fi
  _ptrans_answer=${_ptrans_answers[$key]}
  [[ -n $_ptrans_answer ]]
}

# Hands the text $1 to the program that the other arguments start, and keeps its answer.
_ptrans_run() {
  _ptrans_answer=$(command "${@:2}" 2>/dev/null <<<$1)
}

# Repeats the text $1, and cuts it at $2 characters.
_ptrans_repeat() {
  _ptrans_repeated=${(pr:$2::$1:)}
}

# Counts the columns that the last line of $1 takes.
_ptrans_measure() {
  setopt local_options extended_glob
  _ptrans_columns=${(m)#${${1##*$'\n'}//($'\e'\[[0-9;]#m|$'\4')}}
}

# Makes prompt text of what has been drawn: a percent sign is doubled, and a colour code takes no room.
_ptrans_mark() {
  setopt local_options extended_glob
  local MATCH MBEGIN MEND
  _ptrans_out=${_ptrans_out//$'\4'}  # for look_back
  _ptrans_out=${${_ptrans_out//\%/%%}//(#m)$'\e'[^m]#m/"%{$MATCH%}"}
}

# Spells the time in the format $1, in the time zone $2 if there is one.
_ptrans_clock() {
  [[ -n $2 ]] && local -x TZ=$2
  zmodload zsh/datetime
  strftime -s _ptrans_time $1 $EPOCHSECONDS
}

# Finds the value of the variable $1, if it is in the environment.
_ptrans_exported() {
  _ptrans_value=${(P)1}
  [[ ${(Pt)1} == *export* ]]
}

_ptrans_host=$HOST

_ptrans_has_stopped_job() { [[ -n ${(M)jobstates:#suspended:*} ]] }

# Makes the window's title of what the function $1 draws.
_ptrans_show_title() {
  emulate -L zsh
  _ptrans_out=
  $1
  [[ -z $_ptrans_out ]] || printf '\e]0;%s\a' $_ptrans_out
}
