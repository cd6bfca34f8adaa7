# shellcheck shell=bash disable=SC2016,SC2034,SC2154
# Reads zsh's % escapes in text that only appears at prompt time.

# Appends $1 as zsh shows it in a prompt.
_ptrans_expand() {
  [[ $1 == *%* ]] || { _ptrans_text "$1"; return; }  # for bang
  [[ $1 == *%* ]] || { out+=$1; return; }  # for no-bang
  shopt -q nocasematch && { shopt -u nocasematch; _ptrans_expand "$1"; shopt -s nocasematch; return; }
  local rest=$1 hidden=0
  _ptrans_scan 1 ''
  (( ! hidden )) || out+=$'\002'
}

# Appends $1, in which ! is the history number and !! is a !.
_ptrans_text() {
  local text=$1
  while [[ $text == *'!'* ]]; do
    out+=${text%%'!'*} text=${text#*'!'}
    if [[ $text == '!'* ]]; then out+='!' text=${text:1}; else _ptrans_history; fi
  done
  out+=$text
}

# Reads `rest` up to the character $2, and appends it if $1 is 1.
_ptrans_scan() {
  local text minus count letter cut=()
  while :; do
    text=${rest%%[%"$2"]*} rest=${rest:${#text}}
    (( $1 )) && _ptrans_text "$text"  # for bang
    (( $1 )) && out+=$text  # for no-bang
    [[ $rest == %* && $2 != % ]] || break
    letter=${rest:1:1} rest=${rest:2} minus='' count=0
    [[ $letter == - ]] && minus=- count=-1 letter=${rest:0:1} rest=${rest:1}
    if [[ $letter == [0-9] ]]; then
      text=${rest%%[^0-9]*} count=$(( ${minus}10#$letter$text )) letter=${rest:${#text}:1} rest=${rest:${#text}+1}
    fi
    case $1$letter in
      '1{') (( hidden++ )) || out+=$'\001'; (( count <= 0 )) || _ptrans_glitch ;;
      '1}') (( hidden && ! --hidden )) && out+=$'\002' ;;
      ?'(') _ptrans_conditional "$1" ;;
      ?[\<\>[]) _ptrans_truncation "$1" ;;  # for truncation
      0D) [[ $rest == '{'* ]] && rest=${rest#*'}'} ;;
      1*) _ptrans_escape ;;
    esac
  done
  (( ${#cut[@]} )) && _ptrans_truncate "${cut[@]}"  # for truncation
  rest=${rest:1}
}

_ptrans_escape() {
  case $letter in
    [FK]) _ptrans_colour_escape ;;
    f) _ptrans_style 3 '' ;;
    k) _ptrans_style 4 '' ;;
    B) _ptrans_style 0 1 ;;
    b) _ptrans_style 0 '' ;;
    S) _ptrans_style 1 7 ;;
    s) _ptrans_style 1 '' ;;
    U) _ptrans_style 2 4 ;;
    u) _ptrans_style 2 '' ;;
    [%\)]) out+=$letter ;;
    *) _ptrans_value ;;
  esac
}

_ptrans_value() {
  case $letter in
    [~/d]) _ptrans_directory "$count" ;;
    [c.C]) _ptrans_directory $(( count ? count : 1 )) ;;
    n) _ptrans_native '\u' ;;
    m) _ptrans_host $(( count ? count : 1 )) ;;
    M) out+=${HOSTNAME-} ;;
    '#') if (( EUID )); then out+=%; else out+='#'; fi ;;
    '?') out+=${_ptrans_status-0} ;;
    j) _ptrans_native '\j' ;;
    L) out+=${SHLVL-} ;;
    h | '!') _ptrans_history ;;  # for history
    y) _ptrans_tty ;;  # for tty
    l) _ptrans_tty tty ;;  # for tty
    v) _ptrans_slot $(( count ? count : 1 )) ;;  # for psvar
    T) _ptrans_native '\D{%-H:%M}' ;;
    '*') _ptrans_native '\D{%-H:%M:%S}' ;;
    [t@]) _ptrans_native '\D{%_I:%M%p}' ;;
    w) _ptrans_native '\D{%a %-d}' ;;
    W) _ptrans_native '\D{%m/%d/%y}' ;;
    D) _ptrans_date_escape ;;  # for date
    E) if (( hidden )); then out+=$'\e[K'; else out+=$'\001\e[K\002'; fi ;;
    G) _ptrans_glitch ;;
  esac
}

# Sets `folder` to the working directory, with ~ for the home folder if `letter` asks for that.
_ptrans_find_folder() {
  folder=${PWD//[[:cntrl:]]/?}
  [[ $letter == [~c.] && ${HOME-} == /?* && $PWD/ == "$HOME"/* ]] && folder=\~${folder:${#HOME}}
  [[ $letter == [~c.] ]] && _ptrans_name_folder  # for named-folders
}

# Appends the last $1 parts of the working directory; if negative, the first; if 0, all.
_ptrans_directory() {
  local folder parts
  _ptrans_find_folder
  builtin printf -v parts '%*s' $(( ${1#-} < 999 ? ${1#-} : 999 )) ''
  # shellcheck disable=SC2295
  (( $1 < 0 )) && folder=${folder%/"${folder#?${parts// /*/}}"}
  parts=${parts// //*}
  # shellcheck disable=SC2295
  (( $1 > 0 )) && [[ $folder == ?*$parts ]] && folder=${folder#"${folder%$parts}"/}
  out+=$folder
}

# Byte 003 is a column that is counted but not drawn.
_ptrans_glitch() {
  builtin printf -v text '%*s' $(( count < 1 ? 1 : count < 999 ? count : 999 )) ''
  (( ! hidden )) || out+=${text// /$'\003'}
}

_ptrans_colour_escape() {
  local name=$count layer=3 colour
  [[ $rest == '{'*'}'* ]] && name=${rest%%'}'*} rest=${rest:${#name}+1} name=${name:1}
  [[ $name == *%* ]] && _ptrans_percent name "$name"
  [[ $letter == K ]] && layer=4
  _ptrans_colour colour "$layer" "$name"
  _ptrans_style "$layer" "${colour#[34]9}"
}

_ptrans_date_escape() {
  [[ $rest == '{'* ]] || { _ptrans_date %y-%m-%d; return; }
  rest=${rest:1}
  _ptrans_until '}'
  _ptrans_date "$text"
}

# Moves `rest` up to the character $1 into `text`. A backslash quotes the next character.
_ptrans_until() {
  text=
  while [[ $rest && $rest != "$1"* ]]; do
    [[ $rest == \\?* ]] && rest=${rest:1}
    text+=${rest:0:1} rest=${rest:1}
  done
  rest=${rest:1}
}

# Ends the truncation in `cut`, and starts the next.
_ptrans_truncation() {
  local side=$letter end=$letter
  if [[ $letter == '[' ]]; then
    text=${rest%%[^0-9]*} rest=${rest:${#text}} end=']' minus='' side=${rest:0:1}
    [[ $text ]] && count=$(( 10#$text ))
    [[ $side == ']' ]] || rest=${rest:1}
  fi
  _ptrans_until "$end"
  (( $1 )) || return
  (( ${#cut[@]} )) && _ptrans_truncate "${cut[@]}"
  [[ $letter == '[' ]] && text=${text:-<}
  cut=()
  [[ $minus ]] || (( count > 0 )) && cut=("${#out}" "$minus${count#-}" "$side" "$text")
}

_ptrans_conditional() {
  local digits=${rest%%[^0-9]*} separator holds=0 folder jobs slots clock width marks
  count=$(( 10#${digits:-${count#-}} )) letter=${rest:${#digits}:1} separator=${rest:${#digits}+1:1}
  rest=${rest:${#digits}+2}
  case $letter in
    '?') (( ${_ptrans_status-0} == count )) ;;
    '!') (( EUID == 0 )) ;;
    '#') (( EUID == count )) ;;
    g) (( GROUPS == count )) ;;
    [~c./C]) _ptrans_find_folder; folder=${folder%/} folder=${folder/#[~]//} folder=${folder//[^\/]}; (( ${#folder} >= count )) ;;
    j) _ptrans_jobs; (( jobs >= count )) ;;
    L) (( SHLVL >= count )) ;;
    S) (( SECONDS >= count )) ;;
    [tTdDw]) _ptrans_clock_test ;;  # for date
    l) _ptrans_column; (( (${#minus} ? ${COLUMNS:-80} - width : width) >= count )) ;;  # for truncation
    v) _ptrans_slots; (( slots >= count )) ;;  # for psvar
    V) [[ ${psvar[count ? count - 1 : 0]-} ]] ;;  # for psvar
    [_e]) (( count == 0 )) ;;
    *) set -- 0 ;;
  esac && holds=1
  _ptrans_scan $(( $1 && holds )) "$separator"
  _ptrans_scan $(( $1 && ! holds )) ')'
}

_ptrans_clock_test() {
  case $letter in
    t) _ptrans_clock %M ;;
    T) _ptrans_clock %H ;;
    D) _ptrans_clock %m; clock=$(( clock - 1 )) ;;
    *) _ptrans_clock "%$letter" ;;
  esac
  (( clock == count ))
}

# Sets the variable $1 to $2 with its escapes read, as `print -P` writes it.
_ptrans_percent() {
  local out='' style=()
  _ptrans_expand "$2"
  builtin printf -v "$1" %s "${out//[$'\001\002\003']}"
}
