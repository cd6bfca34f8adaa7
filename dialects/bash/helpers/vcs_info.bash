# shellcheck shell=bash disable=SC2034,SC2053,SC2154
# zsh's vcs_info, for git, and the styles that configure it.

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

# Stands in for vcs_info.
_ptrans_vcs_info() {
  local vcs=git usercontext=${1:-default} rrn=-all- values=() msgs=() exports=2 number ret
  local -A hook_com user_data
  _ptrans_zstyle -s ":vcs_info:-init-:$usercontext:-all-" max-exports exports
  if _ptrans_vcs_enabled && _ptrans_git_find && _ptrans_vcs_facts; then
    _ptrans_vcs_hook post-backend
    if [[ ${hook_com[action]} ]]; then
      _ptrans_style_of ":vcs_info:git:$usercontext:$rrn" actionformats || values=(' (%s)-[%b|%a]%u%c-')
    else
      _ptrans_style_of ":vcs_info:git:$usercontext:$rrn" formats || values=(' (%s)-[%b]%u%c-')
    fi
    msgs=("${values[@]:0:exports}")
    _ptrans_vcs_mark staged S
    _ptrans_vcs_mark unstaged U
    for number in "${!msgs[@]}"; do
      if _ptrans_vcs_hook set-message "$number" "${msgs[number]}"; then _ptrans_vcs_format "$number"; else msgs[number]=${hook_com[message]}; fi
    done
  else
    vcs=-init-
    _ptrans_vcs_hook no-vcs
    _ptrans_style_of ":vcs_info:-init-:$usercontext:-all-" nvcsformats
    msgs=("${values[@]}")
  fi
  for (( number = 0; number < exports; number++ )); do builtin printf -v "vcs_info_msg_${number}_" %s "${msgs[number]}"; done
}

_ptrans_vcs_enabled() {
  local context=":vcs_info:-init-:$usercontext:-all-" pattern
  if _ptrans_style_of "$context" enable && [[ " ${values[*],,} " != *' all '* ]]; then
    [[ " ${values[*]} " == *' git '* ]] || return
  elif _ptrans_style_of "$context" disable; then
    [[ " ${values[*]} " != *' git '* ]] || return
  fi
  _ptrans_style_of "$context" disable-patterns
  for pattern in "${values[@]}"; do [[ $PWD != ${pattern//'('/'@('} ]] || return; done
}

# Fills hook_com. A % in a name is doubled, so that it stays text.
_ptrans_vcs_facts() {
  local top prefix branch action rebased progress context key
  top=$(_ptrans_git rev-parse --absolute-git-dir --show-toplevel --show-prefix)
  [[ $top ]] || return
  top=${top#*$'\n'} prefix=${top#*$'\n'} top=${top%%$'\n'*}
  [[ $prefix == "$top" ]] && prefix=.
  rrn=${top##*/} context=:vcs_info:git:$usercontext:$rrn
  _ptrans_git_action
  branch=${rebased:-$(_ptrans_git symbolic-ref HEAD || _ptrans_git describe --all --exact-match HEAD ||
    _ptrans_git describe --contains HEAD || _ptrans_git name-rev --name-only --no-undefined --always HEAD)}
  hook_com=([vcs]=git [action]=${action#revert} [branch]=${branch#refs/heads/} [base]=$top [base-name]=$rrn [subdir]=${prefix%/})
  _ptrans_zstyle -t "$context" get-revision && hook_com[revision]=$(_ptrans_git rev-parse -q --verify HEAD)
  if _ptrans_zstyle -t "$context" check-for-changes; then
    _ptrans_git diff --quiet --no-ext-diff --ignore-submodules=dirty
    (( $? == 1 )) && hook_com[unstaged]=1
  fi
  if _ptrans_zstyle -t "$context" check-for-changes || _ptrans_zstyle -t "$context" check-for-staged-changes; then
    _ptrans_git diff --quiet --no-ext-diff --ignore-submodules=dirty --cached
    (( $? == 1 )) && hook_com[staged]=1
  fi
  for key in "${!hook_com[@]}"; do hook_com[${key}_orig]=${hook_com[$key]} hook_com[$key]=${hook_com[$key]//'%'/%%}; done
}

_ptrans_vcs_mark() {
  local mark=
  _ptrans_zstyle -s ":vcs_info:git:$usercontext:$rrn" "$1str" mark
  hook_com[$1]=${hook_com[$1]:+${mark:-$2}}
}

# Calls the user's +vi- functions for the hook $1. Fails if one of them sets `ret`.
_ptrans_vcs_hook() {
  local values _ptrans_name
  ret=0
  _ptrans_style_of ":vcs_info:$vcs+$1:$usercontext:$rrn" hooks
  for _ptrans_name in "${values[@]}"; do
    declare -F -- "+vi-$_ptrans_name" >/dev/null || continue
    "+vi-$_ptrans_name" "${@:2}" || break
  done
  return "$ret"
}

# Fills in message number $1. What is not a field of vcs_info stays, for the prompt to read.
_ptrans_vcs_format() {
  local -A fields=([a]=action [b]=branch [c]=staged [i]=revision [m]=misc [r]=base-name [s]=vcs [u]=unstaged [Q]=quilt [R]=base [S]=subdir)
  local rest=${msgs[$1]} done='' widths letter text
  while [[ $rest == *%?* ]]; do
    done+=${rest%%'%'*} rest=${rest#*%}
    widths=${rest%%[^-.0-9]*} letter=${rest:${#widths}:1} rest=${rest:${#widths}+1}
    if [[ $letter == [abcimrsuQRS] ]]; then
      text=${hook_com[${fields[$letter]}]}
      [[ $widths == *.[0-9]* ]] && text=${text:0:10#${widths#*.}}
      widths=${widths%.*}
      while (( ${#text} < 10#0${widths#-} )); do if [[ $widths == -* ]]; then text=" $text"; else text+=' '; fi; done
      done+=$text
    elif [[ $letter == [%\)] ]]; then done+=$letter
    else done+=%$widths$letter
    fi
  done
  msgs[$1]=$done$rest
}
