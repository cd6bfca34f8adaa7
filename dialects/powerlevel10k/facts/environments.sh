# shellcheck shell=bash disable=SC2034,SC2154,SC1007
# Version managers, environments and accounts. What an expansion may read has powerlevel10k's name for it.

# Finds the version that the manager $1 picks: by its variable $2_VERSION, by the file $3, or by default.
# $4 may stand in front of a version.
_ptrans_read_choice() {
  command -v "$1" >/dev/null || return
  _ptrans_exported "$2_ROOT"; _ptrans_root=${_ptrans_value:-$HOME/.$1}
  _ptrans_read_versions "$_ptrans_root/version" "$4"; _ptrans_usual_version=${_ptrans_version:-system}
  _ptrans_exported "$2_VERSION"; _ptrans_version=${_ptrans_value#"$4"}
  _ptrans_source=shell  # for source
  [[ $_ptrans_version ]] && return
  _ptrans_source=local  # for source
  _ptrans_look_upward "$3" && _ptrans_read_versions "$_ptrans_holder/$3" "$4" && return
  _ptrans_source=global  # for source
  _ptrans_version=$_ptrans_usual_version
}

# The same, if the version is not the manager's default.
_ptrans_picks() { _ptrans_read_choice "$@" && [[ $_ptrans_version != "$_ptrans_usual_version" ]]; }

# Joins the first word of each line in the file $1 with colons, without comments and without $2 in front.
_ptrans_read_versions() {
  _ptrans_file "$1"
  _ptrans_version= _ptrans_found2=$'\n'$_ptrans_text
  while _ptrans_find "$_ptrans_found2" '\n *([^#[:space:]]+)(.*)'; do
    _ptrans_version+=${_ptrans_version:+:}${_ptrans_found#"$2"}
  done
  [[ $_ptrans_version ]]
}

# Finds the installed Python behind pyenv's choice, which may be an environment.
_ptrans_resolve_pyenv() {
  local name=${_ptrans_version%%:*} folder=$_ptrans_root/versions/
  _ptrans_list "$folder" "/envs/$name" && name=${_ptrans_names#"$folder"}
  P9K_PYENV_PYTHON_VERSION=
  [[ -d $folder${name%%/*} ]] && P9K_PYENV_PYTHON_VERSION=${name%%/*}
}

# Finds the version of the node that nvm has put on PATH.
_ptrans_read_nvm() {
  [[ $NVM_DIR ]] && command -v nvm >/dev/null && command -v node >/dev/null || return
  _ptrans_find "${PATH#*"${NVM_DIR%/}"}" '^/versions/node/v([^/]+)/bin'
  _ptrans_version=${_ptrans_found:-system}
}

# Whether that version is the newest one that nvm's alias `default` can mean.
_ptrans_is_nvm_default() {
  local name=default step rank highest=0 newest=system
  for step in 1 2 3 4; do _ptrans_file "$NVM_DIR/alias/$name" && name=${_ptrans_text#v}; done
  [[ $name == node || $name == stable ]] && name=
  _ptrans_list "$NVM_DIR/versions/node/v$name" / || [[ $name == system ]] || return
  while _ptrans_find "$_ptrans_names" '/v([0-9]+)[.]([0-9]+)[.]([0-9]+)/(.*)'; do
    rank=$(( _ptrans_found * 1000000 + _ptrans_found2 * 1000 + _ptrans_found3 ))
    _ptrans_names=$_ptrans_found4
    [[ $rank -gt $highest ]] && highest=$rank newest=$_ptrans_found.$_ptrans_found2.$_ptrans_found3
  done
  [[ $_ptrans_version == "$newest" ]]
}

# Finds the name of Python's environment. A folder with one of the names in $1 goes by that of its project.
_ptrans_name_environment() {
  local name=${VIRTUAL_ENV##*/} given=$VIRTUAL_ENV_PROMPT
  _ptrans_file "$VIRTUAL_ENV/pyvenv.cfg"
  _ptrans_find $'\n'"$_ptrans_text" "\\nprompt *= *[\"']?([^\"'[:cntrl:]]*)" ||
    { [[ $given != "($name) " ]] && _ptrans_find "$given" '^[(](.+)[)] $'; } ||
    { [[ " $1 " == *" $name "* ]] && _ptrans_find "$VIRTUAL_ENV" '([^/]*)/[^/]+$'; } ||
    _ptrans_find "$VIRTUAL_ENV" '([^/]*)/*$'
  _ptrans_environment=$_ptrans_found
}

_ptrans_read_nix() { _ptrans_find "$IN_NIX_SHELL" '^(pure|impure)$' || [[ ${IN_NIX_SHELL#0} ]]; }  # for no-nix_by_path
_ptrans_read_nix() {  # for nix_by_path
  _ptrans_find "$IN_NIX_SHELL" '^(pure|impure)$' || [[ ${IN_NIX_SHELL#0} || :$PATH == *:/nix/store/* ]]  # for nix_by_path
}  # for nix_by_path

_ptrans_read_workspace() {
  _ptrans_file "${TF_DATA_DIR:-.terraform}/environment"
  _ptrans_workspace=${TF_WORKSPACE:-$_ptrans_text}
  [[ $_ptrans_workspace ]] && command -v terraform >/dev/null
}

_ptrans_read_npm_package() {
  _ptrans_look_upward package.json && _ptrans_file "$_ptrans_holder/package.json" && _ptrans_json name || return
  P9K_PACKAGE_NAME=$_ptrans_found
  _ptrans_json version && P9K_PACKAGE_VERSION=$_ptrans_found
}

# Finds kubectl's context, and the parts of its cluster's name at Google or Amazon.
_ptrans_read_cluster() {
  _ptrans_read_kubernetes || return
  P9K_KUBECONTEXT_NAME=$_ptrans_context P9K_KUBECONTEXT_NAMESPACE=${_ptrans_namespace:-default}
  P9K_KUBECONTEXT_CLUSTER=$_ptrans_cluster P9K_KUBECONTEXT_USER=$_ptrans_account
  P9K_KUBECONTEXT_CLOUD_NAME= P9K_KUBECONTEXT_CLOUD_ACCOUNT= P9K_KUBECONTEXT_CLOUD_ZONE= P9K_KUBECONTEXT_CLOUD_CLUSTER=
  if _ptrans_find "$_ptrans_cluster" '^gke_(.+)_([a-z]+-[a-z]+[0-9]+-?[a-z]?)_(.+)'; then
    P9K_KUBECONTEXT_CLOUD_NAME=gke P9K_KUBECONTEXT_CLOUD_ACCOUNT=$_ptrans_found P9K_KUBECONTEXT_CLOUD_ZONE=$_ptrans_found2
  elif _ptrans_find "$_ptrans_cluster" '^arn:aws[^:]*:eks:([^:]+):([0-9]+):cluster/(.+)'; then
    P9K_KUBECONTEXT_CLOUD_NAME=eks P9K_KUBECONTEXT_CLOUD_ZONE=$_ptrans_found P9K_KUBECONTEXT_CLOUD_ACCOUNT=$_ptrans_found2
  else
    return 0
  fi
  P9K_KUBECONTEXT_CLOUD_CLUSTER=$_ptrans_found3
}

_ptrans_read_aws_profile() {
  P9K_AWS_PROFILE=${AWS_SSO_PROFILE:-${AWS_VAULT:-${AWSUME_PROFILE:-${AWS_PROFILE:-$AWS_DEFAULT_PROFILE}}}}
  P9K_AWS_REGION=${AWS_REGION:-$AWS_DEFAULT_REGION}
  [[ $P9K_AWS_PROFILE ]] || return
  local section=$P9K_AWS_PROFILE
  [[ $section == default ]] && section=
  [[ -z $P9K_AWS_REGION ]] && _ptrans_aws_config "$section" region && P9K_AWS_REGION=$_ptrans_found
  return 0
}

_ptrans_read_gcloud_project() {
  _ptrans_read_gcloud || return
  _ptrans_setting core account
  P9K_GCLOUD_CONFIGURATION=$_ptrans_active P9K_GCLOUD_ACCOUNT=$_ptrans_found
  _ptrans_setting core project
  P9K_GCLOUD_PROJECT_ID=$_ptrans_found P9K_GCLOUD_PROJECT=$_ptrans_found
  [[ $P9K_GCLOUD_ACCOUNT || $P9K_GCLOUD_PROJECT_ID ]]
}
