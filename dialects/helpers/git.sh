# shellcheck shell=bash disable=SC2034,SC2059,SC2154
# git for prompts, in the part of the language that bash and zsh (under _ptrans_as_bash) share.

_ptrans_git() { GIT_OPTIONAL_LOCKS=0 command git "$@" 2>/dev/null; }

# Sets _ptrans_git_dir and _ptrans_git_top, or fails outside a repository. Starts no process.
_ptrans_git_find() {
  local folder=$PWD line
  _ptrans_git_dir=${GIT_DIR-} _ptrans_git_top=${GIT_WORK_TREE:-$PWD}
  [[ -z $_ptrans_git_dir ]] || return 0
  while :; do
    _ptrans_git_top=${folder:-/}
    if [[ -f $folder/.git/HEAD ]]; then
      _ptrans_git_dir=$folder/.git
    elif [[ -f $folder/.git ]] && IFS= read -r line <"$folder/.git"; then
      line=${line#gitdir: }
      if [[ $line == /* ]]; then _ptrans_git_dir=$line; else _ptrans_git_dir=$folder/$line; fi
    elif [[ -f $folder/HEAD && -d $folder/objects && -d $folder/refs ]]; then
      _ptrans_git_dir=$folder
    fi
    [[ -z $_ptrans_git_dir ]] || return 0
    # git goes up from where a link leads, so only git can tell.
    [[ -h $folder ]] && { _ptrans_git_dir=$(_ptrans_git rev-parse --absolute-git-dir); _ptrans_git_top=$(_ptrans_git rev-parse --show-toplevel); [[ -n $_ptrans_git_dir ]]; return; }
    [[ $folder == */* ]] || return 1
    folder=${folder%/*}
  done
}

# Sets `action` to the operation in progress and, for a rebase, `rebased` to its branch and `progress` to its step.
_ptrans_git_action() {
  local dir=$_ptrans_git_dir step='' total=''
  action='' rebased='' progress=''
  if [[ -d $dir/rebase-merge ]]; then
    action=rebase-m
    [[ -f $dir/rebase-merge/interactive ]] && action=rebase-i
    { read -r rebased <"$dir/rebase-merge/head-name"; read -r step <"$dir/rebase-merge/msgnum"; read -r total <"$dir/rebase-merge/end"; } 2>/dev/null
  elif [[ -d $dir/rebase-apply ]]; then
    action=am/rebase
    [[ -f $dir/rebase-apply/applying ]] && action=am
    [[ -f $dir/rebase-apply/rebasing ]] && action=rebase
    { read -r rebased <"$dir/rebase-apply/head-name"; read -r step <"$dir/rebase-apply/next"; read -r total <"$dir/rebase-apply/last"; } 2>/dev/null
  elif [[ -f $dir/MERGE_HEAD ]]; then action=merge
  elif [[ -f $dir/CHERRY_PICK_HEAD ]]; then action=cherry
  elif [[ -f $dir/REVERT_HEAD ]]; then action=revert
  elif [[ -f $dir/BISECT_LOG ]]; then action=bisect
  fi
  rebased=${rebased#refs/heads/} progress=${step:+$step/$total}
}

# Stands in for __git_ps1, from git's own prompt script.
_ptrans_git_ps1() {
  local code=$? format=' (%s)' text='' coloured=${_ptrans_git_ps1_always_coloured-}
  coloured=yes  # for bash
  if (( $# < 2 )); then format=${1:-$format}; else format=${3:-$format} coloured=yes; fi
  _ptrans_git_find && _ptrans_git_describe && builtin printf -v text -- "$format" "$text"
  if (( $# < 2 )); then builtin printf %s "$text"; else _ptrans_PS1=$1$text$2; fi
  return "$code"
}

# Sets `text` to the branch and the marks that the GIT_PS1_ settings ask for.
_ptrans_git_describe() {
  local place branch action rebased progress marks='' upstream='' states=''
  local red=$'\001\e[31m\002' green=$'\001\e[32m\002' blue=$'\001\e[1;34m\002' plain=$'\001\e[0m\002' percent=%
  red='%F{red}' green='%F{green}' blue='%F{blue}' plain=%f percent=%%  # for bash
  [[ -n $coloured && -n ${GIT_PS1_SHOWCOLORHINTS-} ]] || red='' green='' blue='' plain=''
  local tone=$green
  place=$(_ptrans_git rev-parse --is-bare-repository --is-inside-work-tree) || return
  [[ -n ${GIT_PS1_HIDE_IF_PWD_IGNORED-} ]] && _ptrans_git_allows hideIfPwdIgnored && _ptrans_git check-ignore -q . && return 1
  _ptrans_git_action
  if [[ -n $rebased ]]; then
    branch=$rebased
  elif ! branch=$(_ptrans_git symbolic-ref -q HEAD); then
    case ${GIT_PS1_DESCRIBE_STYLE-} in
      contains) branch=$(_ptrans_git describe --contains HEAD) ;;
      branch) branch=$(_ptrans_git describe --contains --all HEAD) ;;
      tag) branch=$(_ptrans_git describe --tags HEAD) ;;
      describe) branch=$(_ptrans_git describe HEAD) ;;
      *) branch=$(_ptrans_git describe --tags --exact-match HEAD) ;;
    esac
    branch="(${branch:-$(_ptrans_git rev-parse --short HEAD)...})" tone=$red
  fi
  branch=${branch#refs/heads/}
  branch=${branch//\%/$percent}
  case $place in
    true*) text=${tone}BARE:$plain$tone$branch$plain ;;
    *true) text=$tone$branch$plain; _ptrans_git_marks ;;
    *) text=$tone'GIT_DIR!'$plain ;;
  esac
  case $action in
    rebase*) states+='|REBASE' ;;
    am) states+='|AM' ;;
    am/rebase) states+='|AM/REBASE' ;;
    merge) states+='|MERGING' ;;
    cherry) states+='|CHERRY-PICKING' ;;
    revert) states+='|REVERTING' ;;
    bisect) states+='|BISECTING' ;;
  esac
  text+=${marks:+${GIT_PS1_STATESEPARATOR- }$marks}$states${progress:+ $progress}$upstream
  [[ ${GIT_PS1_SHOWCONFLICTSTATE-} == yes && -n $(_ptrans_git ls-files --unmerged) ]] && text+='|CONFLICT'
  return 0
}

_ptrans_git_allows() { [[ $(_ptrans_git config --bool "bash.$1") != false ]]; }

# Appends to `marks`, `states` and `upstream` what there is to say about the work tree.
_ptrans_git_marks() {
  if [[ -z ${GIT_PS1_OMITSPARSESTATE-} && -d $_ptrans_git_dir/info && -f $_ptrans_git_dir/info/sparse-checkout ]] &&
    [[ $(_ptrans_git config --bool core.sparseCheckout) == true ]]; then
    if [[ -n ${GIT_PS1_COMPRESSSPARSESTATE-} ]]; then marks+='?'; else states+='|SPARSE'; fi
  fi
  if [[ -n ${GIT_PS1_SHOWDIRTYSTATE-} ]] && _ptrans_git_allows showDirtyState; then
    _ptrans_git diff --quiet --no-ext-diff || marks+=$red'*'$plain
    if ! _ptrans_git diff --quiet --no-ext-diff --cached; then marks+=$green+$plain
    elif ! _ptrans_git rev-parse -q --verify HEAD >/dev/null; then marks+=$green'#'$plain
    fi
  fi
  [[ -n ${GIT_PS1_SHOWSTASHSTATE-} ]] && _ptrans_git rev-parse -q --verify refs/stash >/dev/null && marks+=$blue'$'$plain
  [[ -n ${GIT_PS1_SHOWUNTRACKEDFILES-} ]] && _ptrans_git_allows showUntrackedFiles &&
    [[ -n $(_ptrans_git ls-files -o --directory --no-empty-directory --exclude-standard -- :/) ]] && marks+=$red$percent$plain
  [[ -z ${GIT_PS1_SHOWUPSTREAM-} ]] || _ptrans_git_upstream
}

_ptrans_git_upstream() {
  local counts behind ahead style name
  counts=$(_ptrans_git rev-list --count --left-right '@{upstream}...HEAD') || return
  behind=${counts%%[^0-9]*} ahead=${counts##*[^0-9]} style=$(_ptrans_git config bash.showUpstream)
  style=" ${style:-$GIT_PS1_SHOWUPSTREAM} "
  if [[ $style != *' verbose '* ]]; then
    (( behind )) && marks+='<'
    (( ahead )) && marks+='>'
    (( behind || ahead )) || marks+='='
    return
  fi
  upstream='|u'
  (( ahead )) && upstream+=+$ahead
  (( behind )) && upstream+=-$behind
  (( behind || ahead )) || upstream+='='
  [[ $style == *' name '* ]] && name=$(_ptrans_git rev-parse --abbrev-ref '@{upstream}') && upstream+=" ${name//\%/$percent}"
}
