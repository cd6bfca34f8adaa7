# shellcheck shell=bash disable=SC2034,SC2053,SC2154
# zsh's styles, for code that sets and reads its own.

# Sets the style $2 for the contexts that match $1. With -d, -s, -t or -T it deletes or reads one, as zstyle does.
_ptrans_zstyle() {
  declare -gA _ptrans_styles
  local IFS=$'\037' values=()
  case $1 in
    -d) unset '_ptrans_styles[$3 $2]' ;;
    -s) _ptrans_style_of "$2" "$3" && IFS=' ' && builtin printf -v "$4" %s "${values[*]}" ;;
    -[tT]) if _ptrans_style_of "$2" "$3"; then [[ " ${4:-true yes on 1} " == *" ${values[0]} "* ]]; else [[ $1 == -T ]]; fi ;;
    *) _ptrans_styles["$2 $1"]=${*:3}$IFS ;;
  esac
}

# Sets `values` to the style $2 in the context $1, from the most specific pattern that matches.
_ptrans_style_of() {
  declare -gA _ptrans_styles
  local key pattern part weight best=-1 found IFS=:
  for key in "${!_ptrans_styles[@]}"; do
    pattern=${key#* } weight=0
    [[ $key == "$2 "* && $1 == ${pattern//'('/'@('} ]] || continue
    for part in $pattern; do
      case $part in '*') (( weight += 100 )) ;; *[*?\(]*) (( weight += 101 )) ;; *) (( weight += 102 )) ;; esac
    done
    (( weight > best )) && best=$weight found=$key
  done
  values=()
  (( best >= 0 )) && IFS=$'\037' read -r -d '' -a values <<<"${_ptrans_styles[$found]}"
  (( best >= 0 )) && unset 'values[-1]'
}
