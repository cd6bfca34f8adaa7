# shellcheck shell=bash disable=SC2034,SC2154,SC1007
# The state of a git repository. The hook calls _ptrans_read_git once for each prompt.

# Asks git once, for the whole prompt. A repository may be somebody else's, so its fsmonitor is not run.
_ptrans_read_git() {
  _ptrans_repository=  # for no-report
  _ptrans_repository= _ptrans_report=  # for report
  _ptrans_above .git && _ptrans_repository=$_ptrans_holder || return
  [[ $_ptrans_holder -ef $HOME ]] && _ptrans_repository= && return  # for homeless
  _ptrans_report=$(command git -C "$_ptrans_holder" -c core.fsmonitor= --no-optional-locks status \  # for report
    --porcelain=v2 --branch --show-stash OPTIONS 2>/dev/null)  # for report
}

# Finds the branch, or HEAD if there is none. Where git refuses to tell, the file HEAD does.
_ptrans_read_branch() {
  [[ $_ptrans_repository ]] || return
  _ptrans_reports '# branch.head ' || _ptrans_rest=$(cat "$_ptrans_repository/.git/HEAD" 2>/dev/null)
  [[ $_ptrans_rest == '(detached)' ]] && _ptrans_rest=HEAD
  [[ $_ptrans_rest ]] && _ptrans_branch=${_ptrans_rest#ref: refs/heads/}
}

# Finds the remote, and the branch there, that this branch follows.
_ptrans_read_upstream() {
  _ptrans_reports '# branch.upstream '
  _ptrans_upstream=${_ptrans_rest#*/}
  _ptrans_remote=${_ptrans_rest%%/*}  # for remote
  [[ $_ptrans_rest && $_ptrans_rest != */* ]] && _ptrans_remote=.  # for remote
}

# Finds the first $1 digits of the commit's name.
_ptrans_read_commit() {
  _ptrans_reports '# branch.oid '
  _ptrans_find "$_ptrans_rest" "^([0-9a-f]{0,$1})"
  _ptrans_commit=$_ptrans_found
}

# Finds the commit's tag, or the nearest of $1 earlier ones.
_ptrans_read_tag() {
  _ptrans_tag=$(command git describe --tags --first-parent --abbrev=0 --candidates="$1" 2>/dev/null)
}

# Finds the folder with git's own files. In a second work tree or a submodule, .git is a file that names it.
_ptrans_read_git_folder() {
  _ptrans_git_folder=$_ptrans_repository/.git
  _ptrans_file "$_ptrans_git_folder" && _ptrans_git_folder=${_ptrans_text#gitdir: } || return 0
  [[ $_ptrans_git_folder == /* ]] || _ptrans_git_folder=$_ptrans_repository/$_ptrans_git_folder
}

# Finds what git is in the middle of, and how far it has got.
_ptrans_read_action() {
  [[ $_ptrans_repository ]] && _ptrans_read_git_folder || return
  local folder=$_ptrans_git_folder
  _ptrans_action= _ptrans_step= _ptrans_steps=
  [[ -f $folder/REVERT_HEAD ]] && _ptrans_action=revert
  [[ -f $folder/BISECT_LOG ]] && _ptrans_action=bisect
  [[ -f $folder/MERGE_HEAD ]] && _ptrans_action=merge
  [[ -f $folder/CHERRY_PICK_HEAD ]] && _ptrans_action=cherry_pick
  [[ -d $folder/rebase-apply ]] && _ptrans_action=am_or_rebase
  [[ -d $folder/rebase-merge || -f $folder/rebase-apply/rebasing ]] && _ptrans_action=rebase
  [[ -f $folder/rebase-apply/applying ]] && _ptrans_action=am
  [[ $_ptrans_action ]] || return
  _ptrans_file "$folder/rebase-merge/msgnum" "$folder/rebase-apply/next" && _ptrans_step=$_ptrans_text
  _ptrans_file "$folder/rebase-merge/end" "$folder/rebase-apply/last" && _ptrans_steps=$_ptrans_text
  return 0
}

# Counts the lines that were added and deleted, staged or not, but for conflicts. The arguments are for `git diff`.
_ptrans_read_metrics() {
  local changes summary
  _ptrans_added=0 _ptrans_deleted=0
  _ptrans_reports '[12] ' || return
  for changes in --cached -0; do
    summary=$(env LC_ALL=C git -C "$_ptrans_repository" -c core.fsmonitor= --no-optional-locks \
      diff "$changes" --shortstat --no-ext-diff --no-textconv "$@" 2>/dev/null)
    _ptrans_find "$summary" '([0-9]+) insertion' && _ptrans_added=$(( _ptrans_added + _ptrans_found ))
    _ptrans_find "$summary" '([0-9]+) deletion' && _ptrans_deleted=$(( _ptrans_deleted + _ptrans_found ))
  done
}

# Finds the bookmark or branch of a Mercurial repository, and its topic.
_ptrans_read_mercurial() {
  _ptrans_above .hg || return
  _ptrans_file "$_ptrans_holder/.hg/topic"
  _ptrans_topic=$_ptrans_text
  _ptrans_file "$_ptrans_holder/.hg/bookmarks.current" "$_ptrans_holder/.hg/branch"
  _ptrans_branch=${_ptrans_text:-default}
}
