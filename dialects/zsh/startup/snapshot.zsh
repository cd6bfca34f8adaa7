# Writes the state of the shell to the file $1, as fields that end in NUL. See translator/migration/running/snapshot.py.
_ptrans_snapshot() {
  local -a _ptrans_options _ptrans_values
  local _ptrans_name _ptrans_kind
  for _ptrans_name in promptsubst promptbang promptpercent extendedglob shwordsplit ksharrays \
    rcexpandparam globdots nocaseglob nocasematch bashrematch pipefail bsdecho \
    histignoredups histignorealldups histignorespace \
    autonamedirs cdablevars chaselinks chasedots transientrprompt singlelinezle; do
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
    builtin printf '%s\0' code 1 "$(builtin bindkey -lL main 2>/dev/null; builtin bindkey -L '^M' 2>/dev/null)"
    builtin printf '%s\0' code 1 "unsetopt promptpercent; setopt $_ptrans_options" end 0
  } >| $1
}

# Notes in the file $1 each command that a sourced file runs by itself. See translator/migration/running/load_log.py.
_ptrans_watch() {
  typeset -g _ptrans_log=$1 _ptrans_file=
  typeset -gi _ptrans_lists_due=0 _ptrans_lists=0
  _ptrans_note 0 '' 0 '' yes
  trap '[[ $ZSH_EVAL_CONTEXT$ZSH_SUBSHELL != *:file:trap0 ]] || _ptrans_step "$_"' DEBUG
}

_ptrans_step() {
  builtin emulate -L zsh
  local _ptrans_place=$funcfiletrace[1] _ptrans_list=
  [[ $ZSH_DEBUG_CMD == (|*[[:space:]])eval\ * ]] && _ptrans_lists_due=2
  (( _ptrans_lists_due-- > 0 )) || [[ $#funcfiletrace${_ptrans_place%:*} != $_ptrans_file ]] && _ptrans_list=yes
  _ptrans_file=$#funcfiletrace${_ptrans_place%:*}
  _ptrans_note $#funcfiletrace ${${_ptrans_place%:*}:a} ${_ptrans_place##*:} '' $_ptrans_list
}

_ptrans_note() {
  {
    builtin printf '%s\0' step 5 "$1" "$2" "$3" "$4"
    [[ -n $5 ]] && (( ++_ptrans_lists < 600 )) && builtin typeset -p
    builtin printf '\0'
  } >>| $_ptrans_log 2>/dev/null
}

_ptrans_unwatch() {
  trap - DEBUG
  _ptrans_note 0 '' 0 '' yes
}
