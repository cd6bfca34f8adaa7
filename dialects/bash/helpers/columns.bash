# shellcheck shell=bash disable=SC2016,SC2034,SC2154
# Columns: measuring, truncating and aligning text in which bytes 001 and 002 enclose what takes no room.

# The code points that take two columns.
_ptrans_wide=(1100-115f 231a-231b 2329-232a 23e9-23ec 23f0 23f3 25fd-25fe 2614-2615 2648-2653 267f
  2693 26a1 26aa-26ab 26bd-26be 26c4-26c5 26ce 26d4 26ea 26f2-26f3 26f5 26fa 26fd 2705 270a-270b 2728
  274c 274e 2753-2755 2757 2795-2797 27b0 27bf 2b1b-2b1c 2b50 2b55 2e80-303e 3041-a4c6 a960-a97c
  ac00-d7a3 f900-fad9 fe10-fe19 fe30-fe6b ff01-ff60 ffe0-ffe6 16fe0-16fe3 16ff0-1b2fb 1f004 1f0cf
  1f18e 1f191-1f19a 1f200-1f320 1f32d-1f335 1f337-1f37c 1f37e-1f393 1f3a0-1f3ca 1f3cf-1f3d3
  1f3e0-1f3f0 1f3f4 1f3f8-1f43e 1f440 1f442-1f4fc 1f4ff-1f53d 1f54b-1f54e 1f550-1f567 1f57a
  1f595-1f596 1f5a4 1f5fb-1f64f 1f680-1f6c5 1f6cc 1f6d0-1f6d2 1f6d5-1f6df 1f6eb-1f6ec 1f6f4-1f6fc
  1f7e0-1f7f0 1f90c-1f93a 1f93c-1f945 1f947-1f9ff 1fa70-1faf6 20000-3134a)

# The code points that take none: accents, joiners, and the marks of the most used scripts.
_ptrans_nil=(300-36f 483-489 591-5bd 5bf 5c1-5c2 5c4-5c5 5c7 610-61a 61c 64b-65f 670 6d6-6dc 6df-6e4
  6e7-6e8 6ea-6ed 900-902 93a 93c 941-948 94d 951-957 962-963 e31 e34-e3a e47-e4e eb1 eb4-ebc ec8-ecd
  1160-11ff 1ab0-1ace 1dc0-1dff 200b-200f 202a-202e 2060-206f 20d0-20f0 302a-302d 3099-309a fe00-fe0f
  fe20-fe2f feff fff9-fffb e0001-e01ef)

# Sets `cells` to the width of the character $1.
_ptrans_cells() {
  local code range
  builtin printf -v code %d "'$1"
  (( code < 0x300 )) && cells=1 && return
  [[ ${_ptrans_cols[code]-} ]] || for range in "${_ptrans_wide[@]/#/2:}" "${_ptrans_nil[@]/#/0:}"; do
    cells=${range%:*} range=${range#*:}
    (( code >= 0x${range%-*} && code <= 0x${range#*-} )) && _ptrans_cols[code]=$cells
  done
  cells=${_ptrans_cols[code]:=1}
}

# Cuts `out` at the left to $1 columns, of which the marker $2 takes $3. A minus sign leaves that many free instead.
_ptrans_keep_end() {
  local i used=${#out} from=$(( ${#out} - $1 + $3 )) cells
  [[ $1 == -* ]] && { _ptrans_keep_end $(( ${COLUMNS:-80} + $1 > 0 ? ${COLUMNS:-80} + $1 : 1 )) "$2" "$3"; return; }  # for margin
  [[ $out == *[![:ascii:]]* ]] && for (( used = 0, i = from = ${#out}; i--; )); do
    _ptrans_cells "${out:i:1}"
    (( (used += cells) <= $1 - $3 )) && from=$i
  done
  (( used > $1 && $1 )) && out=$2${out:from}
}

# Cuts `out` at the right to $1 columns, of which the marker $2 takes $3. A minus sign leaves that many free instead.
_ptrans_keep_start() {
  local i used=${#out} kept=$(( $1 > $3 ? $1 - $3 : 0 )) cells
  [[ $1 == -* ]] && { _ptrans_keep_start $(( ${COLUMNS:-80} + $1 > 0 ? ${COLUMNS:-80} + $1 : 1 )) "$2" "$3"; return; }  # for margin
  [[ $out == *[![:ascii:]]* ]] && for (( used = i = 0; i < ${#out}; i++, used += cells )); do
    _ptrans_cells "${out:i:1}"
    (( used < $1 - $3 )) && kept=$(( i + 1 ))
  done
  (( used > $1 && $1 )) && out=${out:0:kept}$2
}

# Sets `width` to the columns that the last line of $1 takes.
_ptrans_width() {
  local shown=$1
  local run rest=$1; shown='' marks=''  # for marks
  while [[ $rest == *$'\001'* ]]; do  # for marks
    shown+=${rest%%$'\001'*} rest=${rest#*$'\001'}  # for marks
    run=${rest%%$'\002'*} rest=${rest:${#run}+1} marks+=$'\001'$run$'\002'  # for marks
    [[ $run == *$'\003'* ]] && shown+=${run//[^$'\003']}  # for glitches
  done  # for marks
  shown+=$rest  # for marks
  while [[ $shown == *$'\1'*$'\2'* ]]; do shown=${shown%%$'\1'*}${shown#*$'\1'*$'\2'}; done  # for no-marks
  [[ $shown == *$'\n'* ]] && shown=${shown##*$'\n'}  # for lines
  while [[ $shown == *$'\t'* ]]; do  # for tabs
    run=${shown%%$'\t'*}  # for tabs
    builtin printf -v shown '%s%*s%s' "$run" $(( 8 - ${#run} % 8 )) '' "${shown#*$'\t'}"  # for tabs
  done  # for tabs
  width=${#shown}
  [[ $shown == *[![:ascii:]]* ]] && _ptrans_add_wide "${shown//[[:ascii:]]}"  # for wide
}

# Corrects `width` for the characters in $1, which are not ASCII.
_ptrans_add_wide() {
  local i cells
  for (( i = 0; i < ${#1}; i++, width += cells - 1 )); do _ptrans_cells "${1:i:1}"; done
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

# Fills the column that stays empty where a wide character of `out` does not fit at the margin.
_ptrans_wrap() {
  local head tail=${out##*$'\n'} row=${COLUMNS:-80} width marks
  [[ $tail == *[^[:ascii:]]* && $tail != *$'\t'* ]] && (( row > 1 && 2 * ${#tail} > row )) || return 0
  out=${out:0:${#out}-${#tail}}
  while [[ $tail ]]; do
    head=
    _ptrans_take "$row"
    _ptrans_width "$head"
    (( width > row )) && [[ $head != *$'\002' ]] && tail=${head: -1}$tail head=${head%?}.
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

# Draws `right` at the margin of the last line of `left`, if it has room there beside one typed character.
_ptrans_right() {
  local width column
  local marks before='' after=''  # for left-on
  [[ $right != *$'\t'* && ${right//$'\001'*$'\002'} != *$'\n'* ]] || return  # for right-lines
  _ptrans_width "$right"
  column=$(( ${COLUMNS:-80} - ${ZLE_RPROMPT_INDENT:-1} - width + 1 ))
  _ptrans_attributes after  # for left-on
  _ptrans_width "$left"  # for no-prefix
  _ptrans_width_with_prefix  # for prefix
  after+=${restore-} after=${after:+$'\001'$after$'\002'}  # for left-on
  [[ $right ]] && (( (width - 1) % ${COLUMNS:-80} + 2 < column )) && left+=$after  # for left-on
  [[ $right ]] && (( (width - 1) % ${COLUMNS:-80} + 3 < column )) || return
  _ptrans_attributes before  # for left-on
  before+=$'\e['$(( width % ${COLUMNS:-80} + 1 ))$'G\e[K'  # for background
  right=$'\e7'$before$'\e['${column}G${right//[$'\001\002\003']}$'\e8'  # for left-on
  right=$'\e7\e['${column}G${right//[$'\001\002\003']}$'\e8'  # for no-left-on
  for (( ; width >= ${COLUMNS:-80}; width -= ${COLUMNS:-80} )); do right=$'\eD'$right$'\e[A'; done  # for long
  # Readline would draw it again over typed text, so it stays out of the input line.
  [[ $left == *$'\n'* ]] && left=${left%$'\n'*}$'\1\eD'$right$'\e[A\2\n'${left##*$'\n'} && return  # for lines
  [[ ${1-} ]] && left=$'\001'$right$'\002'$left && return  # for continuation
  # The blanks get past output that has no newline.  # for one-line
  builtin printf '%*s\r\e[K%s' "${COLUMNS:-80}" '' "$right" >&2  # for one-line
}

# Sets `width` for `left`, behind what venv or its kin have put in front of PS1.
_ptrans_width_with_prefix() {
  local prefix=${PS1%%'${_ptrans_ps1'*}
  [[ $prefix == "$PS1" ]] && prefix=
  prefix=${prefix//'\['/$'\001'} prefix=${prefix//'\]'/$'\002'}
  _ptrans_width "${prefix//'\n'/$'\n'}$left"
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
