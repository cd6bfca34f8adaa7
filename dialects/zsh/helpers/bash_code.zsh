# Running code from bash: its options and its builtins.

# Runs a command under the options in which code from bash keeps its meaning.
_ptrans_as_bash() {
  local _ptrans_code=$?  # for status
  emulate -L zsh
  setopt ksh_arrays ksh_glob sh_word_split sh_file_expansion bash_rematch bsd_echo \
    typeset_silent c_precedences octal_zeroes no_nomatch no_bad_pattern no_bare_glob_qual no_equals \
    no_multios no_function_argzero no_auto_name_dirs no_prompt_bang prompt_percent no_prompt_subst
  setopt sh_glob  # for patterns-in-variables
  local IFS=$' \t\n'
  local -A _ptrans_job_states=("${(kv)jobstates[@]}") _ptrans_job_texts=("${(kv)jobtexts[@]}")  # for jobs
  _ptrans_return $_ptrans_code  # for status
  "$@"
}

# Sets `reply` to the arguments, with each \u, \U and \x that has no digits quoted: bash leaves those alone.
_ptrans_keep_escapes() {
  emulate -L zsh -o extended_glob
  local match mbegin mend
  reply=("${(@)@//(#b)((\\\\|\\[uUx][[:xdigit:]])|(\\)[uUx])/$match[3]$match[1]}")
}

_ptrans_echo() {
  local -a reply
  _ptrans_keep_escapes "$@"
  builtin echo "${reply[@]}"
}

# Sets the variable $1 to the number that $2 starts with. zsh would take all of $2 for arithmetic, and run what is in it.
_ptrans_number() {
  emulate -L zsh -o extended_glob
  local -a match mbegin mend
  local _ptrans_digits=${(M)2##([[:space:]]#[-+](#c,1)(0[xX][[:xdigit:]]#|[0-9.]#)|[\'\"]?)}
  typeset -g "$1=${_ptrans_digits/(#s)0(#b)([0-7]##)(#e)/8#$match[1]}"
}

# Sets `reply` to the arguments of printf. Escapes are kept in the format and for a %b, and a number is only a number.
_ptrans_printf_arguments() {
  emulate -L zsh -o extended_glob
  local -a arguments=("$@") match mbegin mend
  local letters=${${1//\%\%}//(#b)[^%]#(%([^[:alpha:]]#[[:alpha:]])|(#e))/${match[2]//[^*[:alpha:]]}} i item
  for (( i = 1; i <= $# && (i == 1 || $#letters); i++ )); do
    item=$argv[i]
    case $(( i == 1 ))${letters[(i - 2) % ($#letters + ! $#letters) + 1]} in
      1* | 0b) _ptrans_keep_escapes "$item"; item=$reply[1] ;;
      0[^csq]) _ptrans_number item "$item" ;;
    esac
    arguments[i]=$item
  done
  reply=("${arguments[@]}")
}

# printf, for a format that is not known until it runs or that holds %b, a width or %(…)T.
_ptrans_printf() {
  local -a _ptrans_target reply
  [[ $1 == -v ]] && { _ptrans_target=(-v "$2"); shift 2; }
  [[ $1 == -- ]] && shift
  if [[ $1 == *'%('*')T'* ]]; then
    zmodload zsh/datetime
    local _ptrans_time=${1#*'%('} _ptrans_when
    _ptrans_number _ptrans_when "${2:--1}"
    strftime -s _ptrans_time "${_ptrans_time%%')T'*}" $(( _ptrans_when < 0 ? EPOCHSECONDS : _ptrans_when ))
    set -- "${1%%'%('*}%s${1#*')T'}" "$_ptrans_time" "${@:3}"
  fi
  _ptrans_printf_arguments "$@"
  setopt local_options no_multibyte  # bash measures a field in bytes
  builtin printf "${_ptrans_target[@]}" -- "${reply[@]}"
}

# Sets the array $1. Under KSH_ARRAYS, `set -A` would take an element that starts with a dash for an option.
_ptrans_set_array() { setopt local_options no_ksh_arrays; set -A "$@"; }

# mapfile -t: reads the lines of standard input into the array $1.
_ptrans_mapfile() {
  local _ptrans_line
  local -a _ptrans_lines
  while IFS= read -r _ptrans_line || [[ -n $_ptrans_line ]]; do _ptrans_lines+=("$_ptrans_line"); done
  _ptrans_set_array "$1" "${_ptrans_lines[@]}"
}

# Splits $2 into the array $1. Unlike bash, zsh makes an empty field behind the last separator.
_ptrans_fields() {
  local -a _ptrans_all=(${=2})
  [[ -n ${_ptrans_all[-1]-none} ]] || _ptrans_all[-1]=()
  _ptrans_set_array "$1" "${_ptrans_all[@]}"
}

# read -a, without the empty field that zsh makes behind the last separator.
_ptrans_read_array() {
  local _ptrans_code=0
  local -a _ptrans_all
  read -A "${@:2}" _ptrans_all || _ptrans_code=$?
  [[ -n ${_ptrans_all[-1]} ]] || _ptrans_all[-1]=()
  _ptrans_set_array "$1" "${_ptrans_all[@]}"
  return $_ptrans_code
}

# jobs, from the lists that were noted before any subshell: zsh's own shows none there. -c is compgen -j.
_ptrans_jobs() {
  emulate -L zsh
  local number state
  for number in ${(kon)_ptrans_job_states}; do
    state=$_ptrans_job_states[$number]
    [[ ( $* == *r* && $state != running* ) || ( $* == *s* && $state != suspended* ) ]] && continue
    case $* in
      *p*) builtin print -r -- ${${state#*:*:}%%=*} ;;
      *c*) builtin print -r -- ${_ptrans_job_texts[$number]%% *} ;;
      *) builtin printf '[%s]%1s  %-24s%s\n' $number "${${state#*:}%%:*}" ${${${state%%:*}/running/Running}/suspended/Stopped} \
        "$_ptrans_job_texts[$number]${${(M)state:#running*}:+ &}" ;;
    esac
  done
  [[ $* != *c* ]] || (( $#_ptrans_job_states ))
}

# type -t
_ptrans_type() {
  emulate -L zsh
  local name code=0
  for name; do
    if (( $+aliases[$name] )); then builtin print alias
    elif (( $reswords[(Ie)$name] )); then builtin print keyword
    elif (( $+functions[$name] )); then builtin print function
    elif (( $+builtins[$name] )); then builtin print builtin
    elif whence -p -- $name >/dev/null; then builtin print file
    else code=1
    fi
  done
  return code
}

# type, which in bash prints nothing on standard output for an unknown name.
_ptrans_describe() {
  local name code=0
  for name; do
    if (( ${+functions[$name]} )); then builtin print -r -- "$name is a function"
    elif whence -- "$name" >/dev/null; then whence -v -- "$name"
    else code=1
    fi
  done
  return code
}

# kill -l, for the number of a signal or an exit status, with bash's names.
_ptrans_signal() {
  emulate -L zsh
  [[ $1 == <-> ]] || return
  local number=$(( $1 > 128 ? $1 - 128 : $1 ))
  if (( number < 32 )); then builtin print ${${signals[number + 1]/IOT/ABRT}/POLL/IO}
  elif (( number < 34 || number > 64 )); then return 1
  elif (( number < 50 )); then builtin print ${${:-RTMIN+$(( number - 34 ))}%+0}
  else builtin print ${${:-RTMAX-$(( 64 - number ))}%-0}
  fi
}

# Sets the variable $1 to a regular expression that matches the text $2.
_ptrans_as_regex() {
  emulate -L zsh -o extended_glob
  local MATCH MBEGIN MEND
  typeset -g "$1=${2//(#m)[][\\.*+?()\{\}|^\$]/\\$MATCH}"
}

# Sets the array $1 to ${!2}, where $2 may name a variable, an element or all elements.
_ptrans_indirect() {
  unset "$1"
  [[ $2 != <-> && -n $2 && -z ${2//[][[:alnum:]_@*-]} && -n ${(P)2+1} ]] || return
  if [[ $2 == *'[@]' ]]; then _ptrans_set_array "$1" "${(@P)2}"; else _ptrans_set_array "$1" "${(P)2}"; fi
}
