# Showing bash's values and escapes in a zsh prompt.

# Sets _ptrans_1, _ptrans_2 and so on to prompt text that shows the arguments as bash would.
_ptrans_show() {
  emulate -L zsh -o extended_glob +o auto_name_dirs
  local text MATCH MBEGIN MEND match mbegin mend number=0
  for text; do
    text=${text//\%/%%}
    if [[ $text == *[$'\001\002\e']* ]]; then
      text=${text//(#m)$'\e'('['[0-9;]#[mK]|'(B'|']'[^$'\a\e\001\002']#$'\a')/%\{$MATCH%\}}
      text=${text//(#b)$'\001'([^$'\002']#)($'\002'|(#e))/%\{$match[1]%\}}
    fi
    typeset -g _ptrans_$(( ++number ))=${text//[$'\001\002']}
  done
}

# Makes the padding in the variable $1 move the cursor, so that it does not wipe out the prompt under it.
_ptrans_over_blanks() {
  emulate -L zsh -o extended_glob
  local MATCH MBEGIN MEND
  typeset -g $1=${${(P)1}//(#m)  ##/$'\e['${#MATCH}C}
}

# Sets the variable $1 to the working directory, with all but $2 parts left out as PROMPT_DIRTRIM does.
_ptrans_directory() {
  emulate -L zsh +o auto_name_dirs
  local folder=$PWD home=
  [[ $HOME == /?* && $PWD/ == $HOME/* ]] && folder='~'${PWD#$HOME}
  [[ $folder == '~/'* ]] && home='~/'
  local -a parts=("${(@s:/:)${folder#$home}}")
  unsetopt multibyte  # bash leaves out only what is longer than the three dots, in bytes
  if [[ $2 == <1-> ]] && (( $#parts > $2 && ${#${(j:/:)parts[1,-$2-1]}} > 3 )); then
    folder=$home.../${(j:/:)parts[-$2,-1]}
  fi
  setopt multibyte
  typeset -g $1=${(V)folder}
}

# Sets the variable $1 to the last $3 parts of what the escape $2 shows, not counting ~.
# $4 stands for the rest, with their number for N.
_ptrans_trailing() {
  emulate -L zsh +o auto_name_dirs
  local folder=${(%)2}
  local -a parts=("${(@s:/:)folder}")
  local skipped=$(( $#parts - 1 - $3 ))
  (( skipped > 0 )) && folder=${4:+$parts[1]}${4/N/${skipped/??*/9+}}${(j:/:)parts[-$3,-1]}
  typeset -g $1=$folder
}

# Keeps $2, and sets the variable $1 to prompt text that refers to it: a value in the prompt itself would be run.
_ptrans_refer() {
  emulate -L zsh
  typeset -gA _ptrans_kept
  local key=${(k)_ptrans_kept[(re)$2]}
  _ptrans_kept[${key:=$#_ptrans_kept}]=$2
  typeset -g $1=${2:+'${_ptrans_kept['$key']}'}
}

# Runs a command, and prints what it prints as prompt text that shows it as it is.
_ptrans_as_text() {
  local _ptrans_printed _ptrans_code=0
  _ptrans_printed=$("$@"; _ptrans_code=$?; builtin echo .; exit $_ptrans_code) || _ptrans_code=$?
  builtin print -rn -- "${${_ptrans_printed%.}//\%/%%}"
  return $_ptrans_code
}

_ptrans_count() { typeset -g _ptrans_commands=$(( ${_ptrans_commands:-1} + 1 )); }

# Sets the variable $1 to $2 with bash's backslash escapes decoded, quoted for _ptrans_substitute.
_ptrans_decode() {
  emulate -L zsh -o extended_glob +o auto_name_dirs
  local rest=$2 done= escape REPLY MATCH MBEGIN MEND match mbegin mend
  local -A plain=(a $'\a' e $'\e' n $'\n' r $'\r' '[' $'\001' ']' $'\002' '\' '\' s zsh v $ZSH_VERSION V $ZSH_VERSION)
  local -A native=(u %n h %m H %M j %j '!' %h '$' '%(#.#.$)' d '%D{%a %b %d}' t '%D{%H:%M:%S}' T '%D{%I:%M:%S}'
    @ '%D{%I:%M %p}' A '%D{%H:%M}' 'D{}' '%D{%X}')
  while [[ $rest == (#b)([^\\]#)\\([0-7](#c3)|D\{[^\}]#\}|?)(*) ]]; do
    done+=$match[1] escape=$match[2] rest=$match[3]
    case $escape in
      [0-7]??) builtin printf -v REPLY "\\$escape"; done+=${REPLY#$'\0'}; continue ;;
      w) _ptrans_directory REPLY ${PROMPT_DIRTRIM-} ;;
      W) _ptrans_directory REPLY; REPLY=${${REPLY##*/}:-/} ;;
      l) REPLY=${TTY:t} ;;
      '#') REPLY=${_ptrans_commands:-1} ;;
      D\{?*\}) REPLY=%$escape; REPLY=${(%)REPLY} ;;
      *) (( $+native[$escape] )) || { done+=${plain[$escape]-\\$escape}; continue; }; REPLY=${(%)native[$escape]} ;;
    esac
    done+=${REPLY//(#m)[\\\$\`\"]/\\$MATCH}
  done
  typeset -g $1=$done$rest
}

# Sets the variable $1 to what bash makes of the prompt $2.
_ptrans_expand() {
  _ptrans_decode "$1" "$2"
  _ptrans_substitute "$1" "${(P)1}"
}
