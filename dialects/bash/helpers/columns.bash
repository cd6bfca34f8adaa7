# shellcheck shell=bash disable=SC2016,SC2034,SC2154
# Columns: measuring, truncating and aligning text in which bytes 001 and 002 enclose what takes no room.

# The code points that take two columns.
_ptrans_wide=(
  1100-115f 231a-231b 2329-232a 23e9-23ec 23f0 23f3 25fd-25fe 2614-2615 2648-2653 267f 2693 26a1 26aa-26ab 26bd-26be
  26c4-26c5 26ce 26d4 26ea 26f2-26f3 26f5 26fa 26fd 2705 270a-270b 2728 274c 274e 2753-2755 2757 2795-2797 27b0 27bf
  2b1b-2b1c 2b50 2b55 2e80-3029 302e-303e 3041-3096 309b-a4c6 a960-a97c ac00-d7a3 f900-fad9 fe10-fe19 fe30-fe6b
  ff01-ff60 ffe0-ffe6 16fe0-16fe3 16ff0-1b2fb 1f004 1f0cf 1f18e 1f191-1f19a 1f200-1f320 1f32d-1f335 1f337-1f37c
  1f37e-1f393 1f3a0-1f3ca 1f3cf-1f3d3 1f3e0-1f3f0 1f3f4 1f3f8-1f43e 1f440 1f442-1f4fc 1f4ff-1f53d 1f54b-1f54e
  1f550-1f567 1f57a 1f595-1f596 1f5a4 1f5fb-1f64f 1f680-1f6c5 1f6cc 1f6d0-1f6d2 1f6d5-1f6df 1f6eb-1f6ec 1f6f4-1f6fc
  1f7e0-1f7f0 1f90c-1f93a 1f93c-1f945 1f947-1f9ff 1fa70-1faf6 20000-3134a
)

# The code points that take none: accents, joiners, and the marks of the most used scripts.
_ptrans_zero=(
  300-36f 483-489 591-5bd 5bf 5c1-5c2 5c4-5c5 5c7 610-61a 61c 64b-65f 670 6d6-6dc 6df-6e4 6e7-6e8 6ea-6ed 900-902
  93a 93c 941-948 94d 951-957 962-963 e31 e34-e3a e47-e4e eb1 eb4-ebc ec8-ecd 1160-11ff 1ab0-1ace 1dc0-1dff
  200b-200f 202a-202e 2060-206f 20d0-20f0 302a-302d 3099-309a fe00-fe0f fe20-fe2f feff fff9-fffb e0001-e01ef
)

# Sets `cells` to the width of the character $1.
_ptrans_cells() {
  local code range
  builtin printf -v code %d "'$1"
  (( code < 0x300 )) && { cells=1; return; }
  if [[ ! ${_ptrans_measured[code]-} ]]; then
    _ptrans_measured[code]=1
    for range in "${_ptrans_wide[@]/#/2:}" "${_ptrans_zero[@]/#/0:}"; do
      cells=${range%:*} range=${range#*:}
      (( code >= 0x${range%-*} && code <= 0x${range#*-} )) && _ptrans_measured[code]=$cells
    done
  fi
  cells=${_ptrans_measured[code]}
}

# Sets `width` to the columns that the last line of $1 takes, and `marks` to the zero-width runs in $1.
_ptrans_width() {
  local rest=$1 shown='' run cells
  marks=
  while [[ $rest == *$'\001'* ]]; do
    shown+=${rest%%$'\001'*} rest=${rest#*$'\001'}
    run=${rest%%$'\002'*} rest=${rest:${#run}+1}
    marks+=$'\001'$run$'\002'
    [[ $run == *$'\003'* ]] && shown+=${run//[^$'\003']}
  done
  shown+=$rest
  [[ $shown == *$'\n'* ]] && shown=${shown##*$'\n'}
  while [[ $shown == *$'\t'* ]]; do
    run=${shown%%$'\t'*}
    builtin printf -v shown '%s%*s%s' "$run" $(( 8 - ${#run} % 8 )) '' "${shown#*$'\t'}"
  done
  width=${#shown}
  [[ $shown == *[^[:ascii:]]* ]] || return 0
  shown=${shown//[[:ascii:]]}
  while [[ $shown ]]; do
    _ptrans_cells "${shown:0:1}"
    rest=${shown//"${shown:0:1}"}
    (( ${#rest} < ${#shown} )) || rest=${shown:1}
    width=$(( width + (cells - 1) * (${#shown} - ${#rest}) )) shown=$rest
  done
}

# Sets `width` to the column that `out`, or the first $1 characters of it, has reached.
_ptrans_column() {
  local out=${out:0:${1-${#out}}}
  _ptrans_width "$out"
  (( width <= ${COLUMNS:-80} )) || { _ptrans_wrap; _ptrans_width "$out"; }
  width=$(( width % ${COLUMNS:-80} ))
}

# Moves at least $1 columns from the front of `tail` to the end of `head`.
_ptrans_take() {
  local count=$1 piece cells
  while (( count > 0 )) && [[ $tail ]]; do
    if [[ $tail == $'\001'* ]]; then
      piece=${tail%%$'\002'*}$'\002' cells=${piece//[^$'\003']} cells=${#cells}
    else
      piece=${tail:0:count} piece=${piece%%[$'\001'$'\t']*} piece=${piece%%[^[:ascii:]]*} cells=${#piece}
      (( cells )) || { piece=${tail:0:1}; _ptrans_cells "$piece"; }
    fi
    head+=$piece tail=${tail:${#piece}} count=$(( count - cells ))
  done
}

# A wide character that does not fit leaves the last column empty, and readline would break the line there itself.
# A DEL, which it counts and terminals skip, leaves the wrapping of `out` to the terminal, as zsh does.
_ptrans_wrap() {
  local head tail=${out##*$'\n'} row=${COLUMNS:-80} width marks
  [[ $tail == *[^[:ascii:]]* && $tail != *$'\t'* ]] && (( row > 1 && 2 * ${#tail} > row )) || return 0
  out=${out:0:${#out}-${#tail}}
  while [[ $tail ]]; do
    head=
    _ptrans_take "$row"
    _ptrans_width "$head"
    (( width > row )) && [[ $head != *$'\002' ]] && tail=${head: -1}$tail head=${head%?}$'\177'
    out+=$head
  done
}

# zsh writes the marker $1 over the first bytes of `tail`, which loses a zero-width run that starts there.
_ptrans_overwrite() {
  local LC_ALL=C before=${tail%%$'\001'*} marker=$1
  before+=${before//[^$'\203'-$'\242']} marker+=${marker//[^$'\203'-$'\242']}  # zsh keeps these as two bytes
  (( ${#before} >= ${#marker} )) || tail=${tail#*$'\002'}
}

# Cuts `out`, from character $1 on, to $2 columns, or so that -$2 stay free. The marker $4 goes on side $3.
_ptrans_truncate() {
  local head='' tail=${out:$1} limit=$2 width marks whole
  if [[ $limit == -* ]]; then  # for margin
    _ptrans_column "$1"  # for margin
    limit=$(( ${COLUMNS:-80} - width + limit )) limit=$(( limit > 0 ? limit : 1 ))  # for margin
  fi  # for margin
  _ptrans_width "$tail"
  (( limit > 0 && width > limit )) || return 0
  whole=$width
  _ptrans_width "$4"
  out=${out:0:$1}
  if (( width >= limit )); then
    out+=$4
  elif [[ $3 == '<' ]]; then
    _ptrans_take $(( whole + width - limit ))
    _ptrans_width "$head"
    out+=$4$marks$tail
  else
    _ptrans_take $(( limit - width ))
    [[ $tail == *$'\001'* ]] && _ptrans_overwrite "$4"  # for right-cut
    _ptrans_width "$tail"
    out+=$head$4$marks
  fi
}

# Appends to the variable $1 the runs in `marks` that set colours and attributes.
_ptrans_attributes() {
  local run
  while [[ $marks ]]; do
    run=${marks%%$'\002'*} marks=${marks:${#run}+1}
    [[ $run == *m ]] && builtin printf -v "$1" %s "${!1}${run:1}"
  done
}

# Makes `out` the prompt `left`, with `out` as its right prompt if that has room beside one typed character.
# Readline would draw it again over typed text if it stood in the input line. So it goes into the line above, or
# into _ptrans_aside for the hook to print, unless $1 asks for it within the prompt.
_ptrans_right() {
  local right=$out line=${left##*$'\n'} width marks column before='' after=''
  out=$left
  [[ ${1-} ]] || _ptrans_aside=
  _ptrans_width "$right"
  [[ $right && $right != *$'\t'* && ${right//$'\001'*$'\002'} != *$'\n'* ]] || return 0
  column=$(( ${COLUMNS:-80} - ${ZLE_RPROMPT_INDENT:-1} - width ))
  [[ $marks ]] && _ptrans_attributes after
  if [[ $line == "$left" && ! ${1-} && $PS1 != '${_ptrans_ps1'* ]]; then
    before=${PS1%%'${_ptrans_ps1'*}
    [[ $before == *[\`]* || $before == *'$('* ]] || line=${before@P}$line
    before=
  fi
  _ptrans_width "$line"
  (( (width - 1) % ${COLUMNS:-80} + 1 < column )) || return 0
  after+=${restore-} after=${after:+$'\001'$after$'\002'}
  (( (width - 1) % ${COLUMNS:-80} + 2 < column )) || { out+=$after; return; }  # the first key would take it away
  [[ $marks ]] && _ptrans_attributes before
  before+=$'\e['$(( width % ${COLUMNS:-80} + 1 ))$'G\e[K'  # for background
  right=$'\e7'$before$'\e['$(( column + 1 ))G${right//[$'\001\002\003']}$'\e8'
  while (( width >= ${COLUMNS:-80} )); do right=$'\eD'$right$'\e[A' width=$(( width - ${COLUMNS:-80} )); done
  if [[ $left == *$'\n'* ]]; then
    out=${left%$'\n'*}$'\001\eD'$right$'\e[A\002\n'$line
  elif [[ ${1-} ]]; then
    out=$'\001'$right$'\002'$left
  else
    _ptrans_aside=$right
  fi
  out+=$after
}

# Readline counts a tab as one column. This tells it the true width of each in the last line of `out`.
_ptrans_tabs() {
  local line=${out##*$'\n'} width marks cells
  out=${out%"$line"}
  while [[ $line == *$'\t'* ]]; do
    out+=${line%%$'\t'*} line=${line#*$'\t'}
    _ptrans_width "$out"
    builtin printf -v cells '%*s' $(( 8 - width % 8 )) ''
    out+=$'\001\t'${cells// /$'\003'}$'\002'
  done
  out+=$line
}

# Takes the clearing out of the last line of `out`: it would erase typed text whenever readline draws the prompt again.
_ptrans_keep_typed() {
  local line=${out##*$'\n'}
  [[ $line == *[$'\r\b\t']* || $line == *$'\e'[78]* ]] && return
  out=${out:0:${#out}-${#line}} line=${line//$'\e[K'}
  out+=${line//$'\e[0K'}
}
