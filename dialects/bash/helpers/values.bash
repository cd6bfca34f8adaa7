# shellcheck shell=bash disable=SC2178,SC2034,SC2154
# What zsh's escapes show. These append to `out`, or set a variable, of the function that draws the prompt.

# Shortens `folder` by the named folder that saves the most.
_ptrans_name_folder() {
  local i name path
  for (( i = 0; i < ${#_ptrans_folders[@]}; i++ )); do
    name=${_ptrans_folders[i]%%=*} path=${_ptrans_folders[i]#*=}
    path=${path%/}
    [[ $PWD/ == "$path"/* ]] && (( 1 + ${#name} + ${#PWD} - ${#path} < ${#folder} + (${#folder} == ${#PWD}) )) &&
      path=${PWD#"$path"} folder='~'$name${path//[[:cntrl:]]/?}
  done
}

# Appends the last $2 parts of the folder $1, not counting ~. $3 stands for the rest, with their number for N.
_ptrans_trailing() {
  local skipped=$1 count slashes
  for (( count = $2; count > 0; count-- )); do skipped=${skipped%/*}; done
  slashes=${skipped//[!\/]} && count=${#slashes}
  (( count )) || { out+=$1; return; }
  out+=${3:+${skipped%%/*}}${3/N/${count/??*/9+}}${1#"$skipped"/}
}

# Appends the first $1 labels of the host name; if negative, the last.
_ptrans_host() {
  local IFS=. labels
  local - && set -f
  # shellcheck disable=SC2206
  labels=(${HOSTNAME-})
  if (( $1 > 0 )); then out+="${labels[*]:0:$1}"; else out+="${labels[*]:(-$1 < ${#labels[@]} ? $1 : 0)}"; fi
}

# Appends what bash shows for its own escapes in $1.
_ptrans_native() { out+=${1@P}; }

# Sets `jobs`.
_ptrans_jobs() { jobs='\j' && jobs=${jobs@P}; }

_ptrans_history() {
  # Before bash 5, a hook can learn the number only from the list.
  (( BASH_VERSINFO[0] > 4 )) && { out+=$HISTCMD; return; }
  local last
  last=$(HISTTIMEFORMAT='' builtin history 1)
  last=${last#"${last%%[0-9]*}"}
  out+=$(( ${last%%[^0-9]*} + 1 ))
}

# Appends the name of the terminal below /dev, less the prefix $1.
_ptrans_tty() {
  local name='\l'
  name=${name@P}
  [[ $name == [0-9]* ]] && name=pts/$name
  out+=${name#"${1-}"}
}

# Appends element $1 of psvar, counted from 1 or, if negative, from the end.
_ptrans_slot() {
  local slots=('' ${psvar[@]+"${psvar[@]}"})
  (( $1 >= ${#slots[@]} || -$1 >= ${#slots[@]} )) || out+=${slots[$1 < 0 ? ${#slots[@]} + $1 : $1]//[[:cntrl:]]/?}
}

# Sets `slots` to the number of elements of psvar.
_ptrans_slots() {
  set -- ${psvar[@]+"${psvar[@]}"}
  slots=$#
}

# Sets `clock` to the number that strftime gives for $1.
_ptrans_clock() {
  builtin printf -v clock "%($1)T" -1
  clock=$(( 10#$clock ))
}

# Appends the fraction of the current second, rounded to $1 places.
_ptrans_fraction() {
  local now=${EPOCHREALTIME:-0.000000} unit=$(( 10 ** (9 - $1) ))
  now=$(( (10#${now: -6} * 1000 + unit / 2) / unit ))
  builtin printf -v now '%0*d' "$1" $(( now < 10 ** $1 ? now : now - 1 ))
  out+=$now
}

# Appends the time in the format $1, which may use zsh's extensions.
_ptrans_date() {
  local format=$1 directive text
  while [[ $format == *%?* ]]; do
    out+=${format%%'%'*} format=${format#*%}
    directive=${format%%[^-_^#0-9EO]*}
    directive=${format:0:${#directive}+1} format=${format:${#directive}}
    case ${directive#-} in
      f) directive=-d ;;
      k) directive=${directive/k/H} directive=${directive/#H/_H} ;;
      l) directive=${directive/l/I} directive=${directive/#I/_I} ;;
      K) directive=-H ;;
      L) directive=-I ;;
      N | [1-9][0-9].) _ptrans_fraction 9; continue ;;
      . | [1-9].) directive=${directive//[-.]}; _ptrans_fraction "${directive:-3}"; continue ;;
      *[\(\)]) out+=%$directive; continue ;;
      *[-_^#0-9EO]) out+=%; continue ;;
    esac
    builtin printf -v text "%(%$directive)T" -1
    out+=$text
  done
  out+=$format
}

# Keeps $2, and sets the variable $1 to prompt text that refers to it: a value in the prompt itself would be run.
_ptrans_refer() {
  local i=${_ptrans_kept_count:=0} oldest=$(( _ptrans_kept_count > 50 ? _ptrans_kept_count - 50 : 0 ))
  while (( i > oldest )) && [ "${_ptrans_kept[i]}" != "$2" ]; do i=$(( i - 1 )); done
  (( i > oldest )) || _ptrans_kept[i = ++_ptrans_kept_count]=$2
  builtin printf -v "$1" %s "${2:+\${_ptrans_kept[$i]\}}"
}
