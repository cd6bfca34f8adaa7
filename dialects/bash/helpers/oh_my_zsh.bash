# shellcheck shell=bash disable=SC2034,SC2154
# Our own versions of the helpers that oh-my-zsh themes call. They run under _ptrans_as_zsh.

# Finds the repository and its branch, once per prompt and without a process. Fails outside one.
_ptrans_repo() {
  [[ $_ptrans_repo_for == "$PWD" ]] && { [[ $_ptrans_git_dir ]]; return; }
  _ptrans_repo_for=$PWD _ptrans_changes='' _ptrans_branch='' _ptrans_hidden='' _ptrans_settings=''
  _ptrans_git_find || return
  local file text
  read -r text <"$_ptrans_git_dir/HEAD"
  [[ $text == 'ref: '* ]] && _ptrans_branch=${text#ref: }
  [[ $text == */.invalid ]] && _ptrans_branch=$(_ptrans_git symbolic-ref -q HEAD)
  _ptrans_branch=${_ptrans_branch#refs/heads/} _ptrans_common=$_ptrans_git_dir
  [[ -f $_ptrans_common/commondir ]] && read -r text <"$_ptrans_common/commondir" && _ptrans_common+=/$text
  for file in "$_ptrans_common/config" ~/.gitconfig "${XDG_CONFIG_HOME:-$HOME/.config}/git/config"; do
    [[ -r $file ]] && { IFS= read -r -d '' text <"$file"; _ptrans_settings+=$text; }
  done
  [[ $_ptrans_settings == *'[oh-my-zsh]'* ]] && _ptrans_hidden=$(_ptrans_git config --get-regexp '^oh-my-zsh\.hide-')
  return 0
}

# Asks git for the state of the work tree, once per prompt.
_ptrans_ask_git() {
  _ptrans_repo || return
  [[ $_ptrans_changes ]] && return
  local options=(--porcelain --branch)
  [[ $GIT_STATUS_IGNORE_SUBMODULES == git ]] || options+=("--ignore-submodules=${GIT_STATUS_IGNORE_SUBMODULES:-dirty}")
  [[ $DISABLE_UNTRACKED_FILES_DIRTY == true ]] && options+=(--untracked-files=no)
  _ptrans_changes=$(_ptrans_git status "${options[@]}") && return
  # There is no work tree here, or git does not trust the repository.
  _ptrans_changes='##'
  _ptrans_git rev-parse --git-dir >/dev/null || { _ptrans_git_dir=; return 1; }
}

# Runs before the prompt's subshells, so that they all share one answer.
_ptrans_fresh_repo() {
  _ptrans_repo_for=
  _ptrans_repo && [[ $_ptrans_hidden != *' 1'* ]] && _ptrans_ask_git  # for git-status
}

# Sets `upstream`, `ahead` and `behind`. Fails if the branch has no upstream.
_ptrans_tracking() {
  _ptrans_ask_git || return
  local head=${_ptrans_changes%%$'\n'*}
  [[ $head == *...* && $head != *'[gone]' ]] || return
  upstream=${head#*...} upstream=${upstream%% *} ahead=0 behind=0
  [[ $head == *'[ahead '* ]] && ahead=${head##*ahead } ahead=${ahead%%[^0-9]*}
  [[ $head == *'behind '* ]] && behind=${head##*behind } behind=${behind%%[^0-9]*}
  return 0
}

# Stands in for git_prompt_info.
_ptrans_git_prompt_info() {
  _ptrans_repo && [[ $_ptrans_hidden != *'hide-info 1'* ]] || return 0
  local name=$_ptrans_branch upstream ahead behind
  [[ $name ]] || name=$(_ptrans_git describe --tags --exact-match HEAD || _ptrans_git rev-parse --short HEAD) || return 0
  [[ ${ZSH_THEME_GIT_SHOW_UPSTREAM+1} ]] && _ptrans_tracking && name+=" -> $upstream"
  builtin printf %b%s "$ZSH_THEME_GIT_PROMPT_PREFIX" "${name//'%'/%%}"
  _ptrans_parse_git_dirty "$ZSH_THEME_GIT_PROMPT_SUFFIX"
}

# Stands in for parse_git_dirty.
_ptrans_parse_git_dirty() {
  if _ptrans_repo && [[ $_ptrans_hidden != *'hide-dirty 1'* ]] && _ptrans_ask_git && [[ $_ptrans_changes == *$'\n'* ]]; then
    builtin printf '%b\n' "$ZSH_THEME_GIT_PROMPT_DIRTY$1"
  else
    builtin printf '%b\n' "$ZSH_THEME_GIT_PROMPT_CLEAN$1"
  fi
}

# Stands in for git_prompt_status.
_ptrans_git_prompt_status() {
  _ptrans_repo && [[ $_ptrans_hidden != *'hide-status 1'* ]] && _ptrans_ask_git || return
  local files=$_ptrans_changes marks='' upstream ahead behind
  [[ $DISABLE_UNTRACKED_FILES_DIRTY == true || -f $_ptrans_git_top/.gitmodules ]] && files=$'\n'$(_ptrans_git status --porcelain)
  _ptrans_tracking
  (( behind )) && marks+=$ZSH_THEME_GIT_PROMPT_BEHIND
  (( ahead )) && marks+=$ZSH_THEME_GIT_PROMPT_AHEAD
  [[ $files == *$'\nUU '* ]] && marks+=$ZSH_THEME_GIT_PROMPT_UNMERGED
  [[ -f $_ptrans_common/refs/stash || -s $_ptrans_common/logs/refs/stash ]] && marks+=$ZSH_THEME_GIT_PROMPT_STASHED
  [[ $files == *$'\n D '* || $files == *$'\nD  '* ]] && marks+=$ZSH_THEME_GIT_PROMPT_DELETED
  [[ $files == *$'\nR  '* ]] && marks+=$ZSH_THEME_GIT_PROMPT_RENAMED
  [[ $files == *$'\n'[\ AM]'M '* || $files == *$'\nM  '* || $files == *$'\n T '* ]] && marks+=$ZSH_THEME_GIT_PROMPT_MODIFIED
  [[ $files == *$'\nA  '* ]] && marks+=$ZSH_THEME_GIT_PROMPT_ADDED
  [[ $files == *$'\n?? '* ]] && marks+=$ZSH_THEME_GIT_PROMPT_UNTRACKED
  builtin printf '%b\n' "$marks"
}

# Stands in for git_current_branch.
_ptrans_git_current_branch() {
  _ptrans_repo || return 0
  if [[ $_ptrans_branch ]]; then builtin printf '%s\n' "$_ptrans_branch"; else _ptrans_git rev-parse --short HEAD; fi
}

# Stands in for git_prompt_short_sha.
_ptrans_git_prompt_short_sha() { _ptrans_git_prompt_long_sha --short; }

# Stands in for git_prompt_long_sha.
_ptrans_git_prompt_long_sha() {
  local sha
  _ptrans_repo && sha=$(_ptrans_git rev-parse "$@" HEAD) &&
    builtin printf '%b\n' "$ZSH_THEME_GIT_PROMPT_SHA_BEFORE$sha$ZSH_THEME_GIT_PROMPT_SHA_AFTER"
}

# Sets `ahead` and `behind` against the branch of the same name at origin. Fails if there is none.
_ptrans_against_origin() {
  local upstream counts
  _ptrans_repo && [[ $_ptrans_settings == *'"origin"'* ]] || return
  _ptrans_tracking && [[ $upstream == "origin/$_ptrans_branch" ]] && return
  ahead=0 behind=0
  counts=$(_ptrans_git rev-list --count --left-right "origin/$_ptrans_branch...HEAD") || return
  behind=${counts%%[^0-9]*} ahead=${counts##*[^0-9]}
}

# Stands in for git_prompt_ahead.
_ptrans_git_prompt_ahead() {
  local ahead behind
  if _ptrans_against_origin && (( ahead )); then builtin printf '%b\n' "$ZSH_THEME_GIT_PROMPT_AHEAD"; fi
}

# Stands in for git_prompt_behind.
_ptrans_git_prompt_behind() {
  local ahead behind
  if _ptrans_against_origin && (( behind )); then builtin printf '%b\n' "$ZSH_THEME_GIT_PROMPT_BEHIND"; fi
}

# Stands in for git_prompt_remote.
_ptrans_git_prompt_remote() {
  local ahead behind text=$ZSH_THEME_GIT_PROMPT_REMOTE_MISSING
  _ptrans_against_origin && text=$ZSH_THEME_GIT_PROMPT_REMOTE_EXISTS
  builtin printf '%b\n' "$text"
}

# Stands in for git_commits_ahead.
_ptrans_git_commits_ahead() {
  local upstream ahead behind
  if _ptrans_tracking && (( ahead )); then
    builtin printf '%b\n' "$ZSH_THEME_GIT_COMMITS_AHEAD_PREFIX$ahead$ZSH_THEME_GIT_COMMITS_AHEAD_SUFFIX"
  fi
}

# Stands in for git_commits_behind.
_ptrans_git_commits_behind() {
  local upstream ahead behind
  if _ptrans_tracking && (( behind )); then
    builtin printf '%b\n' "$ZSH_THEME_GIT_COMMITS_BEHIND_PREFIX$behind$ZSH_THEME_GIT_COMMITS_BEHIND_SUFFIX"
  fi
}

# Stands in for git_remote_status.
_ptrans_git_remote_status() {
  local upstream ahead behind text=$ZSH_THEME_GIT_PROMPT_EQUAL_REMOTE reset=$'%{\e[00m%}'
  _ptrans_tracking || return 0
  if [[ $ZSH_THEME_GIT_PROMPT_REMOTE_STATUS_DETAILED ]]; then
    text=$ZSH_THEME_GIT_PROMPT_REMOTE_STATUS_PREFIX${upstream//'%'/%%}
    (( ahead )) && text+=$ZSH_THEME_GIT_PROMPT_AHEAD_REMOTE_COLOR$ZSH_THEME_GIT_PROMPT_AHEAD_REMOTE$ahead$reset
    (( behind )) && text+=$ZSH_THEME_GIT_PROMPT_BEHIND_REMOTE_COLOR$ZSH_THEME_GIT_PROMPT_BEHIND_REMOTE$behind$reset
    text+=$ZSH_THEME_GIT_PROMPT_REMOTE_STATUS_SUFFIX
  elif (( ahead && behind )); then text=$ZSH_THEME_GIT_PROMPT_DIVERGED_REMOTE
  elif (( ahead )); then text=$ZSH_THEME_GIT_PROMPT_AHEAD_REMOTE
  elif (( behind )); then text=$ZSH_THEME_GIT_PROMPT_BEHIND_REMOTE
  fi
  builtin printf '%b\n' "$text"
}

# Stands in for git_repo_name.
_ptrans_git_repo_name() { if _ptrans_repo; then builtin printf '%s\n' "${_ptrans_git_top##*/}"; fi; }

# Stands in for git_current_user_name.
_ptrans_git_current_user_name() { _ptrans_git config user.name; }

# Stands in for git_current_user_email.
_ptrans_git_current_user_email() { _ptrans_git config user.email; }

# Prints $2, which stays text, between $1 and $3. Fails if $2 is empty.
_ptrans_between() { [[ $2 ]] && builtin printf '%b%s%b\n' "$1" "${2//'%'/%%}" "$3"; }

# Stands in for virtualenv_prompt_info.
_ptrans_virtualenv_prompt_info() {
  _ptrans_between "${ZSH_THEME_VIRTUALENV_PREFIX-[}" "${VIRTUAL_ENV:+${VIRTUAL_ENV_PROMPT:-${VIRTUAL_ENV##*/}}}" "${ZSH_THEME_VIRTUALENV_SUFFIX-]}"
}

# Stands in for conda_prompt_info.
_ptrans_conda_prompt_info() {
  _ptrans_between "${ZSH_THEME_CONDA_PREFIX-[}" "${CONDA_DEFAULT_ENV##*/}" "${ZSH_THEME_CONDA_SUFFIX-]}"
}

# Stands in for nvm_prompt_info.
_ptrans_nvm_prompt_info() {
  declare -F nvm >/dev/null || return
  local version
  version=$(nvm current)
  _ptrans_between "$ZSH_THEME_NVM_PROMPT_PREFIX" "${version#v}" "$ZSH_THEME_NVM_PROMPT_SUFFIX"
}

# Stands in for rvm_prompt_info.
_ptrans_rvm_prompt_info() {
  # shellcheck disable=SC2086
  [[ -x ~/.rvm/bin/rvm-prompt ]] && _ptrans_between "$ZSH_THEME_RUBY_PROMPT_PREFIX" \
    "$(~/.rvm/bin/rvm-prompt ${ZSH_THEME_RVM_PROMPT_OPTIONS-i v g} 2>/dev/null)" "$ZSH_THEME_RUBY_PROMPT_SUFFIX"
}

# Stands in for rbenv_prompt_info.
_ptrans_rbenv_prompt_info() {
  command -v rbenv >/dev/null &&
    _ptrans_between "$ZSH_THEME_RUBY_PROMPT_PREFIX" "$(rbenv version-name)" "$ZSH_THEME_RUBY_PROMPT_SUFFIX"
}

# Stands in for chruby_prompt_info.
_ptrans_chruby_prompt_info() {
  _ptrans_between "$ZSH_THEME_RUBY_PROMPT_PREFIX" "${RUBY_ROOT##*/}" "$ZSH_THEME_RUBY_PROMPT_SUFFIX"
}

# Stands in for ruby_prompt_info.
_ptrans_ruby_prompt_info() { _ptrans_rvm_prompt_info || _ptrans_rbenv_prompt_info || _ptrans_chruby_prompt_info || :; }

# Stands in for hg_prompt_info.
_ptrans_hg_prompt_info() {
  local folder=$PWD branch=default mark=$ZSH_THEME_HG_PROMPT_CLEAN
  until [[ -d $folder/.hg ]]; do [[ $folder == */* ]] || return; folder=${folder%/*}; done
  [[ -f $folder/.hg/branch ]] && read -r branch <"$folder/.hg/branch"
  [[ $(command hg status 2>/dev/null) ]] && mark=$ZSH_THEME_HG_PROMPT_DIRTY
  _ptrans_between "$ZSH_THEME_HG_PROMPT_PREFIX$ZSH_THEME_REPO_NAME_COLOR" "$branch" "$mark$ZSH_THEME_HG_PROMPT_SUFFIX"
}
