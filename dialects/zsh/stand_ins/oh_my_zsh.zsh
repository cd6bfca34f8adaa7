# Our own versions of the helpers that oh-my-zsh themes call.

_ptrans_git() {
  GIT_OPTIONAL_LOCKS=0 command git "$@" 2>/dev/null
}

# Whether `git config oh-my-zsh.hide-$1 1` holds here.
_ptrans_git_hides() {
  [[ -z ${_ptrans_git_is_plain-} && $(_ptrans_git config "oh-my-zsh.hide-$1") == 1 ]]
}

git_prompt_info() {
  local found branch upstream='' mark='' file settings=${GIT_CONFIG_GLOBAL+include} _ptrans_git_is_plain=''
  found=$(_ptrans_git rev-parse --git-common-dir --abbrev-ref=loose HEAD)
  [[ -n $found ]] || return 0
  # A look at git's files saves asking it for settings that nobody has made.
  local own=${found%$'\n'*}/config xdg=${XDG_CONFIG_HOME:-$HOME/.config}/git/config
  for file in "$own" "$xdg" "$HOME/.gitconfig" /etc/gitconfig; do
    [[ -r $file ]] && settings+=$(<"$file")
  done
  [[ $settings == *include* || $settings == *oh-my-zsh* ]] || _ptrans_git_is_plain=yes
  _ptrans_git_hides info && return 0
  branch=${found##*$'\n'}
  if [[ $branch == HEAD ]]; then
    branch=$(_ptrans_git symbolic-ref --short HEAD || _ptrans_git describe --tags --exact-match)
    [[ -n $branch ]] || branch=$(_ptrans_git rev-parse --short HEAD) || return 0
  fi
  if [[ -n ${ZSH_THEME_GIT_SHOW_UPSTREAM+set} ]]; then
    upstream=$(_ptrans_git rev-parse --abbrev-ref '@{upstream}') && branch+=" -> $upstream"
  fi
  if [[ -n $_ptrans_calls_parse_git_dirty ]]; then
    mark=$(parse_git_dirty)
  else
    mark=$ZSH_THEME_GIT_PROMPT_CLEAN
    _ptrans_git_is_dirty 2>/dev/null && mark=$ZSH_THEME_GIT_PROMPT_DIRTY
  fi
  echo "$ZSH_THEME_GIT_PROMPT_PREFIX$branch$mark$ZSH_THEME_GIT_PROMPT_SUFFIX"
}

# Its callers hide the errors: a redirection inside the $(…) would cost a process.
_ptrans_git_is_dirty() {
  local changes untracked=''
  _ptrans_git_hides dirty && return 1
  if [[ ${DISABLE_UNTRACKED_FILES_DIRTY-} == true ]]; then
    untracked=--untracked-files=no
  fi
  if [[ ${GIT_STATUS_IGNORE_SUBMODULES-} == git ]]; then
    changes=$(command git --no-optional-locks status --porcelain $untracked)
  else
    changes=$(command git --no-optional-locks status --porcelain $untracked \
      --ignore-submodules=${GIT_STATUS_IGNORE_SUBMODULES:-dirty})
  fi
  [[ -n $changes ]]
}

parse_git_dirty() {
  if _ptrans_git_is_dirty 2>/dev/null; then
    echo "$ZSH_THEME_GIT_PROMPT_DIRTY"
  else
    echo "$ZSH_THEME_GIT_PROMPT_CLEAN"
  fi
}

git_prompt_status() {
  local changes head marks=''
  changes=$(LC_ALL=C _ptrans_git status --porcelain --branch) || return 1
  _ptrans_git_hides status && return 0
  head=${changes%%$'\n'*}
  [[ $head == *' ['*'behind '* ]] && marks+=$ZSH_THEME_GIT_PROMPT_BEHIND
  [[ $head == *' [ahead '* ]] && marks+=$ZSH_THEME_GIT_PROMPT_AHEAD
  [[ $changes == *$'\nUU '* ]] && marks+=$ZSH_THEME_GIT_PROMPT_UNMERGED
  _ptrans_git rev-parse --verify refs/stash >/dev/null && marks+=$ZSH_THEME_GIT_PROMPT_STASHED
  [[ $changes == *$'\n D '* || $changes == *$'\nD  '* ]] && marks+=$ZSH_THEME_GIT_PROMPT_DELETED
  [[ $changes == *$'\nR  '* ]] && marks+=$ZSH_THEME_GIT_PROMPT_RENAMED
  case $changes in
    *$'\n'[AM]'M '* | *$'\n '[MT]' '* | *$'\nM  '*) marks+=$ZSH_THEME_GIT_PROMPT_MODIFIED ;;
  esac
  [[ $changes == *$'\nA  '* ]] && marks+=$ZSH_THEME_GIT_PROMPT_ADDED
  [[ $changes == *$'\n?? '* ]] && marks+=$ZSH_THEME_GIT_PROMPT_UNTRACKED
  echo "$marks"
}

git_remote_status() {
  local upstream counts ahead behind marks=''
  upstream=$(_ptrans_git rev-parse --verify --symbolic-full-name '@{upstream}') || return 0
  upstream=${upstream#refs/remotes/}
  counts=$(_ptrans_git rev-list --count --left-right '@{upstream}...HEAD')
  behind=${counts%$'\t'*}
  ahead=${counts#*$'\t'}
  if [[ -n ${ZSH_THEME_GIT_PROMPT_REMOTE_STATUS_DETAILED-} ]]; then
    marks=$ZSH_THEME_GIT_PROMPT_REMOTE_STATUS_PREFIX$upstream
    if (( ahead )); then
      marks+=$ZSH_THEME_GIT_PROMPT_AHEAD_REMOTE_COLOR$ZSH_THEME_GIT_PROMPT_AHEAD_REMOTE$ahead
      marks+=$'%{\e[00m%}'
    fi
    if (( behind )); then
      marks+=$ZSH_THEME_GIT_PROMPT_BEHIND_REMOTE_COLOR$ZSH_THEME_GIT_PROMPT_BEHIND_REMOTE$behind
      marks+=$'%{\e[00m%}'
    fi
    marks+=$ZSH_THEME_GIT_PROMPT_REMOTE_STATUS_SUFFIX
  else
    (( ahead && behind )) && marks+=$ZSH_THEME_GIT_PROMPT_DIVERGED_REMOTE
    (( ahead && ! behind )) && marks+=$ZSH_THEME_GIT_PROMPT_AHEAD_REMOTE
    (( behind && ! ahead )) && marks+=$ZSH_THEME_GIT_PROMPT_BEHIND_REMOTE
    (( ahead || behind )) || marks+=$ZSH_THEME_GIT_PROMPT_EQUAL_REMOTE
  fi
  echo "$marks"
}

git_current_branch() {
  local branch
  branch=$(_ptrans_git symbolic-ref --quiet HEAD)
  case $? in
    0) print -r -- "${branch#refs/heads/}" ;;
    1) _ptrans_git rev-parse --short HEAD ;;
  esac
}

current_branch() {
  git_current_branch
}

git_previous_branch() {
  local branch
  branch=$(_ptrans_git rev-parse --quiet --symbolic-full-name '@{-1}') || return 0
  [[ -z $branch ]] || print -r -- "${branch#refs/heads/}"
}

git_commits_ahead() {
  local count
  count=$(_ptrans_git rev-list --count '@{upstream}..HEAD') || return 0
  if [[ $count != 0 ]]; then
    echo "$ZSH_THEME_GIT_COMMITS_AHEAD_PREFIX$count$ZSH_THEME_GIT_COMMITS_AHEAD_SUFFIX"
  fi
}

git_commits_behind() {
  local count
  count=$(_ptrans_git rev-list --count 'HEAD..@{upstream}') || return 0
  if [[ $count != 0 ]]; then
    echo "$ZSH_THEME_GIT_COMMITS_BEHIND_PREFIX$count$ZSH_THEME_GIT_COMMITS_BEHIND_SUFFIX"
  fi
}

git_prompt_ahead() {
  if [[ -n $(_ptrans_git rev-list -1 "origin/$(git_current_branch)..HEAD") ]]; then
    echo "$ZSH_THEME_GIT_PROMPT_AHEAD"
  fi
}

git_prompt_behind() {
  if [[ -n $(_ptrans_git rev-list -1 "HEAD..origin/$(git_current_branch)") ]]; then
    echo "$ZSH_THEME_GIT_PROMPT_BEHIND"
  fi
}

git_prompt_remote() {
  if _ptrans_git show-ref --quiet "origin/$(git_current_branch)"; then
    echo "$ZSH_THEME_GIT_PROMPT_REMOTE_EXISTS"
  else
    echo "$ZSH_THEME_GIT_PROMPT_REMOTE_MISSING"
  fi
}

git_prompt_short_sha() {
  local commit
  commit=$(_ptrans_git rev-parse --short HEAD) || return
  echo "$ZSH_THEME_GIT_PROMPT_SHA_BEFORE$commit$ZSH_THEME_GIT_PROMPT_SHA_AFTER"
}

git_prompt_long_sha() {
  local commit
  commit=$(_ptrans_git rev-parse HEAD) || return
  echo "$ZSH_THEME_GIT_PROMPT_SHA_BEFORE$commit$ZSH_THEME_GIT_PROMPT_SHA_AFTER"
}

git_repo_name() {
  local top
  top=$(_ptrans_git rev-parse --show-toplevel) || return 0
  print -r -- "${top##*/}"
}

git_current_user_name() {
  _ptrans_git config user.name
}

git_current_user_email() {
  _ptrans_git config user.email
}

__git_prompt_git() {
  GIT_OPTIONAL_LOCKS=0 command git "$@"
}

virtualenv_prompt_info() {
  [[ -n ${VIRTUAL_ENV-} ]] || return
  local environment=${VIRTUAL_ENV_PROMPT:-${VIRTUAL_ENV##*/}}
  echo "${ZSH_THEME_VIRTUALENV_PREFIX-[}$environment${ZSH_THEME_VIRTUALENV_SUFFIX-]}"
}

conda_prompt_info() {
  [[ -n ${CONDA_DEFAULT_ENV-} ]] || return
  echo "${ZSH_THEME_CONDA_PREFIX-[}${CONDA_DEFAULT_ENV##*/}${ZSH_THEME_CONDA_SUFFIX-]}"
}

nvm_prompt_info() {
  command -v nvm >/dev/null || return
  local version
  version=$(nvm current)
  echo "$ZSH_THEME_NVM_PROMPT_PREFIX${version#v}$ZSH_THEME_NVM_PROMPT_SUFFIX"
}

rvm_prompt_info() {
  [[ -f $HOME/.rvm/bin/rvm-prompt ]] || return
  local version
  if [[ ${ZSH_THEME_RVM_PROMPT_OPTIONS-i v g} == 'i v g' ]]; then
    version=$("$HOME/.rvm/bin/rvm-prompt" i v g 2>/dev/null)
  else
    version=$("$HOME/.rvm/bin/rvm-prompt" ${=ZSH_THEME_RVM_PROMPT_OPTIONS} 2>/dev/null)
  fi
  [[ -n $version ]] && echo "$ZSH_THEME_RUBY_PROMPT_PREFIX$version$ZSH_THEME_RUBY_PROMPT_SUFFIX"
}

rbenv_prompt_info() {
  local version
  version=$(command rbenv version-name 2>/dev/null) || return 1
  echo "$ZSH_THEME_RUBY_PROMPT_PREFIX$version$ZSH_THEME_RUBY_PROMPT_SUFFIX"
}

chruby_prompt_info() {
  [[ -n ${RUBY_ROOT-} ]] || return
  echo "$ZSH_THEME_RUBY_PROMPT_PREFIX${RUBY_ROOT##*/}$ZSH_THEME_RUBY_PROMPT_SUFFIX"
}

ruby_prompt_info() {
  rvm_prompt_info || rbenv_prompt_info || chruby_prompt_info || return 0
}

hg_prompt_info() {
  local folder=$PWD branch=default mark=$ZSH_THEME_HG_PROMPT_CLEAN
  until [[ -d $folder/.hg ]]; do
    [[ $folder == */* ]] || return
    folder=${folder%/*}
  done
  [[ -f $folder/.hg/branch ]] && IFS='' read -r branch <"$folder/.hg/branch"
  [[ -n $(command hg status 2>/dev/null) ]] && mark=$ZSH_THEME_HG_PROMPT_DIRTY
  mark=$ZSH_THEME_REPO_NAME_COLOR$branch$mark
  echo "$ZSH_THEME_HG_PROMPT_PREFIX$mark$ZSH_THEME_HG_PROMPT_SUFFIX"
}

# Names the tab $1, and the window $2.
title() {
  setopt local_options no_prompt_subst
  [[ ${INSIDE_EMACS:-vterm} == vterm ]] || return 0
  case $TERM:${TERM_PROGRAM-} in
    screen* | tmux*) print -rnP -- $'\ek'"$1"$'\e\\' ;;
    xterm* | rxvt* | alacritty* | foot* | wezterm* | konsole* | putty* | st* | mlterm* | contour* | \
      cygwin:* | ansi:* | *:iTerm.app)
      print -rnP -- $'\e]2;'"${2-$1}"$'\a'
      print -rnP -- $'\e]1;'"$1"$'\a'
      ;;
  esac
}
