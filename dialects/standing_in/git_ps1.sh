# shellcheck shell=bash disable=SC2034,SC2059,SC2154
# Our own version of git's prompt script, which like the original is read by both bash and zsh.
# Each variable named _ptrans_git_… is a fact about the original, and is filled in when this is translated.

# Prints the branch and its state between $1 and $2. Outside a repository it prints nothing.
_ptrans_git_ps1() {
  local code=$? found dir branch action='' todo='' steps sparse='' marks='' conflict=''
  local arrows='' counts ahead behind style distance=''
  local good='' bad='' note='' plain='' tone=''
  found=$(git rev-parse --git-dir --is-bare-repository --is-inside-git-dir \
    --symbolic-full-name HEAD 2>/dev/null)
  [[ -n $found ]] || return "$code"
  dir=${found%%$'\n'*} branch=${found##*$'\n'}
  if [[ -n ${GIT_PS1_HIDE_IF_PWD_IGNORED-} ]]; then
    _ptrans_git_allows hideIfPwdIgnored && git check-ignore -q . >/dev/null 2>&1 && return "$code"
  fi
  if [[ -n ${GIT_PS1_SHOWCOLORHINTS-} && -n ${_ptrans_git_coloured-${3-}} ]]; then
    good=$_ptrans_git_green bad=$_ptrans_git_red note=$_ptrans_git_blue plain=$_ptrans_git_plain
    tone=$good
  fi
  [[ -f $dir/BISECT_LOG ]] && action='|BISECTING'
  if [[ -n $_ptrans_git_reads_sequencer ]]; then
    [[ -f $dir/sequencer/todo ]] && IFS='' read -r todo <"$dir/sequencer/todo"
  fi
  [[ -f $dir/REVERT_HEAD || $todo == 'revert '* ]] && action='|REVERTING'
  [[ -f $dir/CHERRY_PICK_HEAD || $todo == 'pick '* ]] && action='|CHERRY-PICKING'
  [[ -f $dir/MERGE_HEAD ]] && action='|MERGING'
  if [[ -d $dir/rebase-merge ]]; then
    action='|REBASE' steps=$dir/rebase-merge
    if [[ -n $_ptrans_git_names_rebase ]]; then
      if [[ -f $steps/interactive ]]; then action+=-i; else action+=-m; fi
    fi
    IFS='' read -r branch <"$steps/head-name"
    [[ -f $steps/msgnum ]] && action+=" $(<"$steps/msgnum")/$(<"$steps/end")"
  elif [[ -d $dir/rebase-apply ]]; then
    action='|AM/REBASE' steps=$dir/rebase-apply
    [[ -f $steps/applying ]] && action='|AM'
    [[ -f $steps/rebasing ]] && action='|REBASE' branch=$(<"$steps/head-name")
    [[ -f $steps/next ]] && action+=" $(<"$steps/next")/$(<"$steps/last")"
  fi
  if [[ $branch == HEAD ]] && ! branch=$(git symbolic-ref -q HEAD); then
    case ${GIT_PS1_DESCRIBE_STYLE-} in
      contains) branch=$(git describe --contains HEAD 2>/dev/null) ;;
      branch) branch=$(git describe --contains --all HEAD 2>/dev/null) ;;
      tag) branch=$(git describe --tags HEAD 2>/dev/null) ;;
      describe) branch=$(git describe HEAD 2>/dev/null) ;;
      *) branch=$(git describe --tags --exact-match HEAD 2>/dev/null) ;;
    esac
    branch="(${branch:-$(git rev-parse --short HEAD)...})"
    tone=$bad
  fi
  branch=${branch#refs/heads/}
  [[ $found == *$'\nfalse\ntrue\n'* ]] && branch='GIT_DIR!'
  [[ $found == *$'\ntrue\ntrue\n'* ]] && branch=BARE:$branch
  if [[ -n $_ptrans_git_shows_sparse && -z ${GIT_PS1_OMITSPARSESTATE-} && -z ${GIT_PS1_COMPRESSSPARSESTATE-} ]]; then
    [[ -f $dir/info/sparse-checkout && $(git config --bool core.sparseCheckout) == true ]] && sparse='|SPARSE'
  fi
  if [[ -n $_ptrans_git_shows_conflict && ${GIT_PS1_SHOWCONFLICTSTATE-} == yes ]]; then
    [[ -n $(git ls-files --unmerged 2>/dev/null) ]] && conflict='|CONFLICT'
  fi
  if [[ $found != *$'\ntrue\n'* ]]; then
    if [[ -n $_ptrans_git_shows_sparse && -n ${GIT_PS1_COMPRESSSPARSESTATE-} ]]; then
      [[ $(git config --bool core.sparseCheckout) == true ]] && marks+='?'
    fi
    if [[ -n ${GIT_PS1_SHOWDIRTYSTATE-} ]]; then
      if _ptrans_git_allows showDirtyState; then
        git diff --no-ext-diff --quiet >/dev/null || marks+="$bad*$plain"
        if ! git diff --no-ext-diff --quiet --cached >/dev/null; then
          marks+="$good+$plain"
        elif [[ $found == *$'\nHEAD' ]] && ! git rev-parse -q --verify HEAD >/dev/null; then
          marks+="$good#$plain"
        fi
      fi
    fi
    if [[ -n ${GIT_PS1_SHOWSTASHSTATE-} ]]; then
      if [[ -n $_ptrans_git_ends_colours ]]; then
        git rev-parse -q --verify refs/stash >/dev/null && marks+="$note\$$plain"
      else
        git rev-parse -q --verify refs/stash >/dev/null && marks+="$note\$"
      fi
    fi
    if [[ -n ${GIT_PS1_SHOWUNTRACKEDFILES-} ]]; then
      if [[ -n $(git ls-files -o --exclude-standard --directory --no-empty-directory -- :/) ]]; then
        _ptrans_git_allows showUntrackedFiles && marks+="$bad$_ptrans_git_percent$plain"
      fi
    fi
    if [[ -n ${GIT_PS1_SHOWUPSTREAM-} ]]; then
      if counts=$(git rev-list --count --left-right '@{upstream}...HEAD' 2>/dev/null); then
        behind=${counts%$'\t'*} ahead=${counts#*$'\t'}
        style=$(git config bash.showUpstream) || style=$GIT_PS1_SHOWUPSTREAM
        if [[ $style == *verbose* ]]; then
          distance=$_ptrans_git_before_distance
          (( ahead )) && distance+="+$ahead"
          (( behind )) && distance+="-$behind"
          (( ahead || behind )) || distance+='='
          [[ $style == *name* ]] && distance+=" $(git rev-parse --abbrev-ref '@{upstream}')"
        elif [[ -n $style ]]; then
          (( behind )) && arrows+='<'
          (( ahead )) && arrows+='>'
          (( ahead || behind )) || arrows+='='
        fi
      fi
    fi
  fi
  if [[ -z $_ptrans_git_ends_colours && -n ${GIT_PS1_SHOWSTASHSTATE-} ]]; then
    [[ -n $marks ]] && marks+=$plain
  fi
  if [[ -n $_ptrans_git_arrows_are_marks ]]; then marks+=$arrows; else distance+=$arrows; fi
  [[ -n $marks ]] && marks=${GIT_PS1_STATESEPARATOR- }$marks
  printf %s "$1$tone$branch$plain$marks$sparse$action$distance$conflict$2"
  return "$code"
}

# Whether `git config bash.$1 false` does not hold here.
_ptrans_git_allows() {
  [[ $(git config --bool "bash.$1") != false ]]
}

__git_ps1() {
  if [[ -z $_ptrans_git_has_format ]]; then
    _ptrans_git_ps1 ' (' ')'
  else
    local code=$? text=''
    if [[ -n $_ptrans_git_sets_prompt && $# -gt 1 ]]; then
      text=$(_ptrans_git_ps1 '' '' coloured)
      [[ -z $text ]] || printf -v text -- "${3:- (%s)}" "$text"
      PS1=$1$text$2
    else
      text=$(_ptrans_git_ps1 '' '')
      [[ -z $text ]] || printf -- "${1:- (%s)}" "$text"
    fi
    return "$code"
  fi
}
