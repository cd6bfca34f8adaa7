# Writes the state of the shell to the file $1, as fields that end in NUL. See translator/migration/snapshot.py.
_ptrans_snapshot() {
  local -a _ptrans_options _ptrans_values
  local _ptrans_name _ptrans_kind
  for _ptrans_name in promptsubst promptbang promptpercent extendedglob shwordsplit ksharrays \
    histignoredups histignorealldups histignorespace; do
    [[ -o $_ptrans_name ]] && _ptrans_options+=("$_ptrans_name")
  done
  builtin emulate -L zsh
  builtin zmodload zsh/parameter
  {
    for _ptrans_name _ptrans_kind in ${(kv)parameters}; do
      [[ $_ptrans_name == _ptrans_* || $_ptrans_kind == undefined ]] && continue
      [[ $_ptrans_kind == *special* && $_ptrans_name != (PS[124]|RPS[12]|RPROMPT|RPROMPT2|SPROMPT|psvar|ZLE_RPROMPT_INDENT) ]] && continue
      case $_ptrans_kind in
        association*) _ptrans_values=("${(@kvP)_ptrans_name}"); _ptrans_kind=A ;;
        *) _ptrans_values=("${(@P)_ptrans_name}"); _ptrans_kind=${${(M)_ptrans_kind#array}:+a}${${(M)_ptrans_kind#integer}:+i}${${(M)_ptrans_kind:#*export*}:+x} ;;
      esac
      builtin printf '%s\0' variable $(( $#_ptrans_values + 2 )) $_ptrans_name "$_ptrans_kind" "${_ptrans_values[@]}"
    done
    for _ptrans_name in ${(k)functions:#_ptrans_*}; do
      [[ $_ptrans_name != _* && $functions[$_ptrans_name] == *'builtin autoload -X'* ]] && builtin autoload +X -- $_ptrans_name 2>/dev/null
      builtin printf '%s\0' function 3 $_ptrans_name "$functions[$_ptrans_name]" "$functions_source[$_ptrans_name]"
    done
    builtin printf '%s\0' code 1 "$(builtin zstyle -L; builtin alias -rL; builtin hash -dL; builtin zmodload -L; builtin zle -lL 2>/dev/null)"
    builtin printf '%s\0' code 1 "unsetopt promptpercent; setopt $_ptrans_options" end 0
  } >| $1
}
