# shellcheck shell=bash disable=SC2016,SC2034,SC2154,SC2178,SC2206
# zsh's expansion flags, modifiers and builtins. Most set the variable that $1 names.

# Applies the modifier $3, with the count $4, to $2.
_ptrans_modify() {
  local path=$2 last=${2##*/} rest count=${4:-0}
  [[ $3 == [ht] ]] && while [[ $path == ?*/ ]]; do path=${path%/}; done
  case $3 in
    t)  # for modifier-t
      rest=$path  # for modifier-t
      for (( count += ! count; count; count-- )); do [[ $rest == */* ]] || break; rest=${rest%/*}; done  # for modifier-t
      (( count )) || path=${path:${#rest}+1} ;;  # for modifier-t
    h)  # for modifier-h
      if (( count )); then  # for modifier-h
        for (( rest = 0; count && rest < ${#path}; rest++ )); do [[ ${path:rest:1} == / ]] && (( count-- )); done  # for modifier-h
        (( count )) || path=${path:0:rest > 1 ? rest - 1 : 1}  # for modifier-h
      elif [[ $path == */* ]]; then path=${path%/*} path=${path:-/}  # for modifier-h
      else path=.  # for modifier-h
      fi ;;  # for modifier-h
    r) [[ $last == *.* ]] && path=${path%.*} ;;  # for modifier-r
    e) [[ $last == *.* ]] && path=${last##*.} || path= ;;  # for modifier-e
    q) builtin printf -v path %q "$2"; [[ $2 ]] || path=; path=${path/#'\~'/\~} ;;  # for modifier-q
    Q) path=${path//[\"\']} path=${path//\\} ;;  # for modifier-unquote
    a)  # for modifier-a
      [[ $path == /* ]] && rest=$path/ || rest=$PWD/$path/  # for modifier-a
      path=''  # for modifier-a
      while last=${rest%%/*}; [[ $rest ]]; do  # for modifier-a
        case $last in ..) path=${path%/*} ;; . | '') ;; *) path+=/$last ;; esac  # for modifier-a
        rest=${rest#*/}  # for modifier-a
      done  # for modifier-a
      path=${path:-${2:+/}} ;;  # for modifier-a
    *)  # for modifier-real
      rest=''  # for modifier-real
      until last=$(command readlink -f -- "$path") || [[ $path != ?*/* ]]; do  # for modifier-real
        rest=/${path##*/}$rest path=${path%/*}  # for modifier-real
      done  # for modifier-real
      path=$last$rest ;;  # for modifier-real
  esac
  builtin printf -v "$1" %s "$path"
}

# Pads or cuts $2 on side $3 (l or r) to $4 characters, with $5 repeated and $6 next to the text.
_ptrans_pad() {
  local width=${4#-} padding
  (( width )) || { builtin printf -v "$1" %s "$2"; return; }
  builtin printf -v padding '%*s' "$width" ''
  padding=${padding// /"${5:- }"}
  if [[ $3 == l ]]; then padding=$padding${6-}$2 padding=${padding: -width}; else padding=$2${6-}$padding; fi
  builtin printf -v "$1" %s "${padding:0:width}"
}

# Sets the variable $1 to $2 without its control sequences.
_ptrans_without_styles() {
  local rest=${2//[$'\1\2']} shown=''
  while [[ $rest == *$'\e'* ]]; do
    shown+=${rest%%$'\e'*} rest=${rest#*$'\e'}
    [[ $rest == ']'* ]] && rest=${rest#*$'\a'} || rest=${rest#*[a-zA-Z]}
  done
  builtin printf -v "$1" %s "$shown$rest"
}

# Reads the backslash sequences in $2 as zsh's echo does or, with $3, as its print does.
_ptrans_unescape() {
  local rest=$2 text=''
  while [[ $rest == *\\?* ]]; do
    text+=${rest%%\\*} rest=${rest#*\\}
    case $rest in
      [uUx][[:xdigit:]]* | [\\abcefnrtv0]*) text+=\\${rest:0:1} ;;
      [uUx]*) ;;
      [1-7E]*) [[ $3 ]] && text+=\\${rest:0:1} || text+=\\\\${rest:0:1} ;;
      *) [[ $3 ]] || text+=\\\\; text+=${rest:0:1} ;;
    esac
    rest=${rest:1}
  done
  builtin printf -v "$1" %b "$text$rest"
}

_ptrans_echo() {
  local ending=$'\n' line IFS=' '
  [[ $1 == -n ]] && { ending=''; shift; }
  _ptrans_unescape line "$*"
  builtin printf %s "$line$ending"
}

# printf, with each field of a %s made as many characters wide as it asks for.
_ptrans_printf() {
  local whole=$1 rest format spec width arguments text
  shift
  while rest=$whole format='' arguments=(); do
    while [[ $rest == *%?* ]]; do
      format+=${rest%%'%'*}% rest=${rest#*%}
      spec=${rest%%[[:alpha:]%]*} rest=${rest:${#spec}}
      while [[ $spec == *'*'* ]]; do spec=${spec/'*'/$1}; shift; done
      text=${1-} width=${spec%.*} width=${width#-}
      if [[ $rest == s* ]]; then
        [[ $spec == *.* ]] && text=${text:0:10#0${spec#*.}}
        builtin printf -v width '%*s' $(( 10#0$width > ${#text} ? 10#0$width - ${#text} : 0 )) ''
        if [[ $spec == -* ]]; then text+=$width; else text=$width$text; fi
        spec=
      fi
      [[ $rest == %* ]] || { arguments+=("$text"); shift; }
      format+=$spec${rest:0:1} rest=${rest:1}
    done
    # shellcheck disable=SC2059
    builtin printf -- "$format$rest" "${arguments[@]}"
    (( $# && ${#arguments[@]} )) || return 0
  done
}

# Sets $1 to the path $2, with ~ for the home folder. With $3, special characters get a backslash.
_ptrans_with_tilde() {
  local home='' rest=$2 done=''
  [[ ${HOME-} == /?* && $rest/ == "$HOME"/* ]] && home=\~ rest=${rest:${#HOME}}
  while [[ ${3-} && $rest ]]; do
    [[ $rest == [][\ \#\$^*\(\)\|{}\`\<\>?\;\&\'\"\\]* ]] && done+=\\
    done+=${rest:0:1} rest=${rest:1}
  done
  builtin printf -v "$1" %s "$home$done$rest"
}

_ptrans_capitalize() {
  local rest=${2,,} word done=''
  while [[ $rest ]]; do
    word=${rest%%[^[:alnum:]]*} word=${rest:0:${#word}+1}
    done+=${word^} rest=${rest:${#word}}
  done
  builtin printf -v "$1" %s "$done"
}

# Splits $4 at $3. Empty fields are kept as $2 says: all, those at the ends, or (inner) none.
_ptrans_split() {
  local -n fields=$1
  local rest=$4 field
  fields=()
  if [[ ! $3 ]]; then
    while [[ $rest ]]; do fields+=("${rest:0:1}") rest=${rest:1}; done
    return
  fi
  while [[ $rest == *"$3"* ]]; do
    field=${rest%%"$3"*}
    [[ $field || $2 == all || ( $2 == ends && $rest == "$4" ) ]] && fields+=("$field")
    rest=${rest#*"$3"}
  done
  [[ ! $rest && $2 == inner ]] || fields+=("$rest")
}

# Splits $2 into its lines that are not empty.
_ptrans_split_lines() {
  local -n fields=$1
  local - IFS=$'\n'
  set -f
  fields=($2)
}

_ptrans_words() {
  local -n fields=$1
  fields=(${*:2})
}

# Joins the arguments from $3 on with $2.
_ptrans_join() {
  local item text=${3-}
  for item in "${@:4}"; do text+=$2$item; done
  builtin printf -v "$1" %s "$text"
}

# Sets the variable $1 to the columns that $2 takes.
_ptrans_columns() {
  local width marks
  _ptrans_width "$2"
  builtin printf -v "$1" %s "$width"
}

_ptrans_unique() {
  local -n fields=$1
  local -A seen
  local item
  fields=()
  for item in "${@:2}"; do [[ ${seen[x$item]-} ]] || fields+=("$item") seen[x$item]=1; done
}

_ptrans_sort() {
  local -n fields=$1
  local item i
  fields=()
  for item in "${@:2}"; do
    for (( i = ${#fields[@]}; i > 0; i-- )); do [[ ${fields[i-1]} > $item ]] || break; fields[i]=${fields[i-1]}; done
    fields[i]=$item
  done
}

_ptrans_reverse() {
  local -n fields=$1
  local item
  fields=()
  for item in "${@:2}"; do fields=("$item" "${fields[@]}"); done
}

# The numbers from $2 to $3, up or down. With any other text, the braces stay.
_ptrans_range() {
  local -n fields=$1
  local i
  fields=("{$2..$3}")
  [[ ${2#-} && ${3#-} && ${2#-}${3#-} != *[!0-9]* ]] || return 0
  fields=()
  for (( i = $2; ; i += $2 < $3 ? 1 : -1 )); do
    fields+=("$i")
    (( i == $3 )) && break
  done
}

# The paths from $3 on that pass the file test $2. As in zsh, a link is neither a file nor a folder.
_ptrans_existing() {
  local -n fields=$1
  local item
  fields=()
  for item in "${@:3}"; do
    if [[ -L $item ]]; then [[ $2 == -e ]]; else test "$2" "$item"; fi && fields+=("$item")
  done
}

# Fills a table from keys and values in turn.
_ptrans_pairs() {
  local -n _ptrans_table=$1
  _ptrans_table=()
  while (( $# > 2 )); do _ptrans_table[$2]=$3; shift 2; done
}

# The number of elements of the variable $2, or of its characters if it is no array.
_ptrans_length() {
  local -n _ptrans_of=$2
  local _ptrans_size=${#_ptrans_of}
  [[ ${_ptrans_of[*]@a} == *[aA]* ]] && _ptrans_size=${#_ptrans_of[@]}
  builtin printf -v "$1" %s "$_ptrans_size"
}

# Element $3, or elements $3 to $4, of the variable $2, be it a string, an array or a table.
_ptrans_element() {
  local -n _ptrans_of=$2
  [[ ${_ptrans_of[*]@a} == *A* ]] && { builtin printf -v "$1" %s "${_ptrans_of[$3]}"; return; }
  local _ptrans_count _ptrans_from=$(( $3 )) _ptrans_to=$(( ${4-$3} ))
  _ptrans_length _ptrans_count "$2"
  (( _ptrans_to += _ptrans_to < 0 ? _ptrans_count + 1 : 0, _ptrans_from += _ptrans_from < 0 ? _ptrans_count : -1 ))
  (( _ptrans_from *= _ptrans_from > 0, _ptrans_count = _ptrans_to > _ptrans_from ? _ptrans_to - _ptrans_from : 0 ))
  if [[ ${_ptrans_of[*]@a} == *a* ]]; then
    builtin printf -v "$1" %s "${_ptrans_of[*]:_ptrans_from:_ptrans_count}"
  else
    builtin printf -v "$1" %s "${_ptrans_of:_ptrans_from:_ptrans_count}"
  fi
}

# The bash pattern for the zsh pattern $2.
_ptrans_pattern() {
  local pattern=${2//'('/'@('}
  builtin printf -v "$1" %s "${pattern//'\@('/'\('}"
}

# Replaces the shortest match of the pattern $3 in $2 by $4: the first, or all if $5 is //.
_ptrans_replace_shortest() {
  local rest=$2 done=''
  # shellcheck disable=SC2295
  while [[ $rest ]]; do
    if [[ $rest == $3* && ${rest#$3} != "$rest" ]]; then
      done+=$4 rest=${rest#$3}
      [[ $5 == // ]] || break
    else
      done+=${rest:0:1} rest=${rest:1}
    fi
  done
  builtin printf -v "$1" %s "$done$rest"
}

# Matches $1 against the regular expression $2, and sets MATCH and match. The rest name the groups that count.
_ptrans_matches() {
  [[ $1 =~ $2 ]] || return
  local group
  MATCH=${BASH_REMATCH[0]} match=("${BASH_REMATCH[@]:1}")
  (( $# == 2 )) || { match=(); for group in "${@:3}"; do match+=("${BASH_REMATCH[group]}"); done; }
}

_ptrans_whence() {
  local kind
  kind=$(type -t -- "$1")
  case $kind in file) kind='command' ;; keyword) kind=reserved ;; esac
  builtin echo "$1: ${kind:-none}"
  [[ $kind ]]
}

# What zsh's type or which, as $1 says, prints for each of the other arguments.
_ptrans_describe() {
  local name code=0
  for name in "${@:2}"; do
    case $1:$(type -t -- "$name") in
      *:) builtin echo "$name not found"; code=1 ;;
      which:builtin) builtin echo "$name: shell built-in command" ;;
      which:file) type -P -- "$name" ;;
      which:function) declare -f -- "$name" ;;
      *:function) builtin echo "$name is a shell function" ;;
      *) type -- "$name" ;;
    esac
  done
  return $code
}

# zsh's kill -l, for the number of a signal or an exit status.
_ptrans_signal() {
  [[ $1 && $1 != *[!0-9]* ]] || return
  local number=$(( $1 > 128 && $1 < 255 ? $1 - 128 : $1 == 127 ? 0 : $1 ))
  if (( number > 0 && number < 32 )); then builtin echo "${_ptrans_signals[number]}"; else builtin echo "$number"; fi
}

# Stands in for is-at-least. Without $2, the version is that of the zsh that was translated.
_ptrans_is_at_least() {
  local IFS=.- i
  local want=($1) have=(${2-5.9})
  for i in "${!want[@]}"; do
    (( 10#0${have[i]//[^0-9]} == 10#0${want[i]//[^0-9]} )) && continue
    (( 10#0${have[i]//[^0-9]} > 10#0${want[i]//[^0-9]} ))
    return
  done
}
