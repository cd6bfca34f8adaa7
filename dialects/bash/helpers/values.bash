# shellcheck shell=bash disable=SC2178,SC2034,SC2154
# What zsh's escapes show. These append to `out`, or set a variable, of the function that draws the prompt.

# Appends $1, with what cannot be printed spelled out.
_ptrans_show() {
  [[ $1 == *[^[:print:]]* ]] || { out+=$1; return; }
  local char code i
  for (( i = 0; i < ${#1}; i++ )); do
    char=${1:i:1}
    if [[ $char != [[:print:]] ]]; then
      builtin printf -v code %d "'$char"
      (( code > 0xffff )) && { builtin printf -v char '\\U%08x' "$code"; out+=$char; continue; }
      (( code > 0xff )) && { builtin printf -v char '\\u%04x' "$code"; out+=$char; continue; }
      (( code >= 0 && code < 128 )) || out+='\M-'
      case $(( code &= 127 )) in
        9) char='\t' ;;
        10) char='\n' ;;
        *)
          (( code < 32 || code == 127 )) && out+=^ && (( code ^= 64 ))
          builtin printf -v char '\\%03o' "$code"
          builtin printf -v char %b "$char" ;;
      esac
    fi
    out+=$char
  done
}

# Sets `path` to the working directory, with ~ for the home folder if $1 is ~.
_ptrans_path() {
  path=$PWD
  [[ $1 == '~' ]] || return 0
  [[ ${HOME-} == /?* && $PWD/ == "$HOME"/* ]] && path='~'${PWD#"$HOME"}
  _ptrans_named_path  # for named-folders
}

# Shortens `path` by the named folder that saves the most.
_ptrans_named_path() {
  local i name folder
  for (( i = 0; i < ${#_ptrans_folders[@]}; i++ )); do
    name=${_ptrans_folders[i]%%=*} folder=${_ptrans_folders[i]#*=}
    folder=${folder%/}
    [[ $PWD/ == "$folder"/* ]] && (( 1 + ${#name} + ${#PWD} - ${#folder} < ${#path} + (${#path} == ${#PWD}) )) &&
      path='~'$name${PWD#"$folder"}
  done
}

# Sets `depth` to the number of parts of the working directory. $1 is ~ or /.
_ptrans_depth() {
  local path
  _ptrans_path "$1"
  [[ $path == / ]] && path=
  path=${path/#[~]//}
  path=${path//[^\/]}
  depth=${#path}
}

# Appends the last $2 parts of the working directory; if negative, the first; if 0, all. $1 is ~ or /.
_ptrans_directory() {
  local path rest count=$2
  _ptrans_path "$1"
  if (( count > 0 )); then
    rest=$path
    while (( count )) && [[ $rest == ?*/* ]]; do rest=${rest%/*} count=$(( count - 1 )); done
    (( count )) || path=${path:${#rest}+1}
  elif (( count < 0 )); then
    rest=${path:1}
    while (( count )) && [[ $rest == */* ]]; do rest=${rest#*/} count=$(( count + 1 )); done
    (( count )) || path=${path%/"$rest"}
  fi
  _ptrans_show "$path"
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
  (( -$1 >= ${#slots[@]} )) || _ptrans_show "${slots[$1]-}"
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
