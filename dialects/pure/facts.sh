# shellcheck shell=bash disable=SC2034,SC2154,SC1007
# The values that only pure shows.

# The user and the host are shown over SSH, in a container and as root. After su, only who(1) knows of SSH.
_ptrans_away=${SSH_CONNECTION-}${PROMPT_PURE_SSH_CONNECTION-}
case $(env who -m 2>/dev/null) in *'('*.*.*')' | *'('*:*:*')') _ptrans_away=1 ;; esac
[[ -r /.dockerenv || -r /run/.containerenv || -r /run/host/container-manager ||
  -r /var/run/secrets/kubernetes.io/serviceaccount/token || ${container-} == lxc ||
  ${container-} == oci || ${container-} == podman ]] ||
  env grep -qE 'lxc|docker|containerd' /proc/1/cgroup 2>/dev/null && [[ -z ${CODESPACES-} ]] && _ptrans_away=1
[[ $EUID != 0 ]] || _ptrans_away=1

# Finds the branch. Without one it is the branch that is being rebased, or a name for the commit.
_ptrans_read_head() {
  _ptrans_reports '# branch.head ' && _ptrans_head=$_ptrans_rest && _ptrans_read_git_folder || return
  [[ $_ptrans_head == '(detached)' ]] || return 0
  local merge=$_ptrans_git_folder/rebase-merge apply=$_ptrans_git_folder/rebase-apply
  _ptrans_file "$merge/head-name" "$apply/head-name"
  [[ $_ptrans_text == refs/* ]] || _ptrans_file "$merge/orig-head" "$apply/onto" ||
    _ptrans_text=$(command git describe --all --exact-match 2>/dev/null ||
      command git describe --contains 2>/dev/null || command git name-rev --name-only --no-undefined --always HEAD)
  _ptrans_head=${_ptrans_text#refs/heads/}
}

# Finds what git is in the middle of, by the files that it keeps meanwhile.
_ptrans_read_operation() {
  local sign
  _ptrans_operation=
  for sign in sequencer:cherry-or-revert CHERRY_PICK_HEAD:cherry BISECT_LOG:bisect MERGE_HEAD:merge \
    rebase-merge:rebase-i rebase-apply/rebasing:rebase rebase-apply/applying:am; do
    [[ -e $_ptrans_git_folder/${sign%:*} ]] && _ptrans_operation=${sign#*:}
  done
  [[ $_ptrans_operation == cherry && -d $_ptrans_git_folder/sequencer ]] && _ptrans_operation=cherry-seq
}

# conda and pyenv would put their names in front of the prompt as well.
export CONDA_CHANGEPS1=no PYENV_VIRTUALENV_DISABLE_PROMPT=1  # _ptrans_quiet_tools
