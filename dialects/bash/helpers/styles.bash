# shellcheck shell=bash disable=SC2154
# zsh remembers attributes. `style` holds the SGR codes of bold, standout, underline, foreground and background.

# Sets attribute number $1 to the code $2, or ends it. As in zsh, some changes set all the others again.
_ptrans_style() {
  local off=(0 27 24 39 49) codes i
  codes=${2:-${off[$1]}}
  if [[ $2 && $2 != ?8\;2* && ${style[$1]-} == ?8\;2* ]]; then  # zsh keeps a number that replaces a hex colour as RGB
    i=${2##*;}
    [[ $2 == *\;* ]] || i=$(( i % 10 + (i >= 90) * 8 ))
    set -- "$1" "${1}8;2;0;0;$i"
  fi
  style[$1]=$2
  if (( $1 == 0 || $1 < 3 && ! ${#2} )); then
    for i in 0 1 2 3 4; do (( i == $1 )) || codes+=${style[i]:+;${style[i]}}; done
  fi
  if (( hidden )); then out+=$'\e['${codes}m; else out+=$'\001\e['$codes$'m\002'; fi
}

# Sets the variable $1 to the code for the foreground (3) or background (4) colour that zsh takes $3 for.
_ptrans_colour() {
  local name=${3%%[^[:alpha:]]*} digits index=0 code=${2}9
  if [[ $name ]]; then
    for digits in black red green yellow blue magenta cyan white; do
      [[ $digits == "$name"* ]] && { code=$2$index; break; }
      index=$(( index + 1 ))
    done
  elif [[ $3 == '#'[[:xdigit:]]* ]]; then  # for hex
    digits=${3:1} digits=${digits%%[^[:xdigit:]]*}  # for hex
    (( ${#digits} == 3 )) && digits=${digits:0:1}${digits:0:2}${digits:1:2}${digits:2}  # for hex
    (( ${#digits} == 6 )) && code="${2}8;2;$(( 16#${digits:0:2} ));$(( 16#${digits:2:2} ));$(( 16#${digits:4} ))"  # for hex
  elif [[ $3 != -[1-9]* ]]; then
    digits=${3#"${3%%[^ +]*}"} index=$(( 10#0${digits%%[^0-9]*} ))
    (( index < 256 )) && code="${2}8;5;$index"
    (( index < 16 )) && code=$(( $2 * 10 + index + (index > 7) * 52 ))
  fi
  builtin printf -v "$1" %s "$code"
}

_ptrans_keep_style() {
  local i
  left_style=()
  for i in "${!style[@]}"; do left_style[i]=${style[i]}; done
}

# After the right prompt, sets `restore` to the codes that bring back what the left one set, in `left_style`.
_ptrans_restore_style() {
  local off=(0 27 24 39 49) i code
  for i in "${!left_style[@]}"; do
    code=${left_style[i]/8;2;0;0;/8;5;}  # zsh takes a hex colour for a number here, which most are too big for
    [[ ${left_style[i]} == "${style[i]}" || $code == ?8\;2* ]] || restore+=$'\e['${code:-${off[i]}}m
  done
}
