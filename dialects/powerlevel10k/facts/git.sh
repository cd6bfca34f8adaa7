# shellcheck shell=bash disable=SC2034,SC2154,SC1007
# The state of a repository, under the names that powerlevel10k's formatters read.

# Sets the VCS_STATUS_ variables from git's report and files. Where git refuses to tell the branch, the file HEAD does.
_ptrans_read_vcs_status() {
  _ptrans_read_git_folder
  _ptrans_file "$_ptrans_git_folder/HEAD"; _ptrans_find "$_ptrans_text" 'heads/(.*)'
  _ptrans_reports '# branch.head ' || _ptrans_rest=$_ptrans_found
  VCS_STATUS_LOCAL_BRANCH=${_ptrans_rest#'(detached)'}
  _ptrans_reports '# branch.oid ' || _ptrans_rest=${_ptrans_text##ref:*}
  VCS_STATUS_COMMIT=${_ptrans_rest#'(initial)'}
  VCS_STATUS_RESULT=ok-sync  # for RESULT
  _ptrans_reports '1 [AMDT]'; VCS_STATUS_NUM_STAGED=$_ptrans_count  # for NUM_STAGED
  _ptrans_reports '1 A'; VCS_STATUS_NUM_STAGED_NEW=$_ptrans_count  # for NUM_STAGED_NEW
  _ptrans_reports '1 D'; VCS_STATUS_NUM_STAGED_DELETED=$_ptrans_count  # for NUM_STAGED_DELETED
  _ptrans_reports '1 ?[AMDT]'; VCS_STATUS_NUM_UNSTAGED=$_ptrans_count  # for NUM_UNSTAGED
  _ptrans_reports '1 ?D'; VCS_STATUS_NUM_UNSTAGED_DELETED=$_ptrans_count  # for NUM_UNSTAGED_DELETED
  _ptrans_reports 'u '; VCS_STATUS_NUM_CONFLICTED=$_ptrans_count  # for NUM_CONFLICTED
  _ptrans_reports '\? '; VCS_STATUS_NUM_UNTRACKED=$_ptrans_count  # for NUM_UNTRACKED
  VCS_STATUS_HAS_STAGED=$(( VCS_STATUS_NUM_STAGED > 0 ))  # for HAS_STAGED
  VCS_STATUS_HAS_UNSTAGED=$(( VCS_STATUS_NUM_UNSTAGED > 0 ))  # for HAS_UNSTAGED
  VCS_STATUS_HAS_CONFLICTED=$(( VCS_STATUS_NUM_CONFLICTED > 0 ))  # for HAS_CONFLICTED
  VCS_STATUS_HAS_UNTRACKED=$(( VCS_STATUS_NUM_UNTRACKED > 0 ))  # for HAS_UNTRACKED
  _ptrans_reports '# stash '; VCS_STATUS_STASHES=${_ptrans_rest:-0}  # for STASHES
  _ptrans_reports '# branch.ab +' || _ptrans_rest='0 -0'  # for COMMITS_AHEAD
  VCS_STATUS_COMMITS_AHEAD=${_ptrans_rest% *} VCS_STATUS_COMMITS_BEHIND=${_ptrans_rest#*-}  # for COMMITS_AHEAD
  # A branch that is gone from the remote has no distance, and does not count.  # for REMOTE_BRANCH
  _ptrans_reports '# branch.ab ' && _ptrans_reports '# branch.upstream '  # for REMOTE_BRANCH
  VCS_STATUS_REMOTE_NAME=${_ptrans_rest%%/*} VCS_STATUS_REMOTE_BRANCH=${_ptrans_rest#*/}  # for REMOTE_BRANCH
  _ptrans_file "$_ptrans_git_folder/config" "$_ptrans_git_folder/../../config"  # for config
  _ptrans_find "$_ptrans_text" "remote \"$VCS_STATUS_REMOTE_NAME\"][^[]*[[:space:]]url *= *([^\\n]*)"  # for REMOTE_URL
  VCS_STATUS_REMOTE_URL=$_ptrans_found  # for REMOTE_URL
  _ptrans_find "$_ptrans_found" '([^./:@]+[.][a-z]+)[/:]'; _ptrans_site=$_ptrans_found  # for site
  # git is asked again only in a repository that pushes to a remote of its own.  # for PUSH_COMMITS_AHEAD
  _ptrans_find "$_ptrans_text" 'push([Rr]emote|[Dd]efault)' && _ptrans_found=$(command git \  # for PUSH_COMMITS_AHEAD
    -c push.default=current rev-list --left-right --count 'HEAD...@{push}' 2>/dev/null)  # for PUSH_COMMITS_AHEAD
  VCS_STATUS_PUSH_COMMITS_AHEAD=${_ptrans_found%$'\t'*}  # for PUSH_COMMITS_AHEAD
  VCS_STATUS_PUSH_COMMITS_BEHIND=${_ptrans_found#*$'\t'}  # for PUSH_COMMITS_AHEAD
  _ptrans_read_work_tree  # for WORKDIR
  _ptrans_name_action  # for ACTION
  [[ $VCS_STATUS_COMMIT == "$_ptrans_summarised" ]] || _ptrans_read_summary  # for COMMIT_SUMMARY
  _ptrans_read_exact_tag  # for TAG
  VCS_STATUS_TAG=  # for detached_tag
  [[ $VCS_STATUS_LOCAL_BRANCH ]] || VCS_STATUS_TAG=$(command git tag --points-at HEAD 2>/dev/null)  # for detached_tag
  VCS_STATUS_TAG=${VCS_STATUS_TAG##*$'\n'}  # for detached_tag
}

_ptrans_read_work_tree() {
  VCS_STATUS_WORKDIR=$PWD
  while [[ $VCS_STATUS_WORKDIR && ! $VCS_STATUS_WORKDIR -ef $_ptrans_repository ]]; do
    VCS_STATUS_WORKDIR=${VCS_STATUS_WORKDIR%/*}
  done
}

# Finds what git is in the middle of, and how far it has got.
_ptrans_name_action() {
  local folder=$_ptrans_git_folder/rebase sign
  VCS_STATUS_ACTION=
  for sign in BISECT_LOG:bisect CHERRY_PICK_HEAD:cherry REVERT_HEAD:revert MERGE_HEAD:merge \
    rebase-apply:am/rebase rebase-apply/applying:am rebase-apply/rebasing:rebase \
    rebase-merge:rebase-m rebase-merge/interactive:rebase-i; do
    [[ -e $_ptrans_git_folder/${sign%:*} ]] && VCS_STATUS_ACTION=${sign#*:}
  done
  _ptrans_file "$folder-merge/msgnum" "$folder-apply/next" && VCS_STATUS_ACTION+=" $_ptrans_text"
  _ptrans_file "$folder-merge/end" "$folder-apply/last" && VCS_STATUS_ACTION+=/$_ptrans_text
}

# Finds the first line of the commit's message. The log of HEAD has it for a commit that was made here.
_ptrans_read_summary() {
  _ptrans_file "$_ptrans_git_folder/logs/HEAD"
  _ptrans_find "$_ptrans_text" " $VCS_STATUS_COMMIT [^\\n]*>[ 0-9+-]*.commit[^:]*: ([^\\n]*)" ||
    _ptrans_found=$(command git log -1 --no-show-signature --format=%s 2>/dev/null)
  VCS_STATUS_COMMIT_SUMMARY=$_ptrans_found _ptrans_summarised=$VCS_STATUS_COMMIT
}

# Finds the commit's last tag. git is asked if there are tags, and again when the commit or the tags have changed.
_ptrans_read_exact_tag() {
  _ptrans_file "$_ptrans_git_folder/commondir"
  local folder=$_ptrans_git_folder/$_ptrans_text
  _ptrans_list "$folder/refs/tags/" ''
  [[ "$VCS_STATUS_COMMIT ${_ptrans_names//"$folder"}" == "$_ptrans_tagged" ]] && return
  _ptrans_tagged="$VCS_STATUS_COMMIT ${_ptrans_names//"$folder"}" VCS_STATUS_TAG=
  _ptrans_file "$folder/packed-refs"
  [[ $_ptrans_names || $_ptrans_text == *refs/tags/* ]] || return
  VCS_STATUS_TAG=$(command git tag --points-at HEAD 2>/dev/null)
  VCS_STATUS_TAG=${VCS_STATUS_TAG##*$'\n'}
}
