# shellcheck shell=bash disable=SC2034,SC2154,SC1007
# The environments, clusters and cloud accounts that commands would work on.

# Finds the name of Python's virtual environment.
_ptrans_read_virtualenv() {
  local folder=${VIRTUAL_ENV%/}
  _ptrans_virtualenv=${folder##*/}
  [[ $folder ]] && _ptrans_file "$folder/pyvenv.cfg" &&
    _ptrans_find $'\n'"$_ptrans_text" "\\nprompt *= *[\"']?\\(?([^)\"'[:cntrl:]]*)" && _ptrans_virtualenv=$_ptrans_found
}

# Finds Docker's context, unless it is the usual one.
_ptrans_read_docker() {
  _ptrans_found=${DOCKER_MACHINE_NAME:-${DOCKER_HOST:-$DOCKER_CONTEXT}}
  [[ $_ptrans_found ]] || { _ptrans_file "${DOCKER_CONFIG:-$HOME/.docker}/config.json" && _ptrans_json currentContext; }
  [[ $_ptrans_found && $_ptrans_found != default && $_ptrans_found != desktop-linux && $_ptrans_found != unix://* ]]
}

# Finds the current context in kubectl's files, and its namespace, cluster and user.
_ptrans_read_kubernetes() {
  local files=${KUBECONFIG:-$HOME/.kube/config}: current= contexts= entry
  while [[ $files ]]; do
    _ptrans_file "${files%%:*}"
    files=${files#*:}
    [[ -z $current ]] && _ptrans_yaml '\ncurrent-context' "$_ptrans_text" && current=$_ptrans_found
    _ptrans_find $'\n'"$_ptrans_text" '\ncontexts: *((\n+[- #][^\n]*)*)' && contexts=$_ptrans_found$contexts
  done
  [[ $current ]] || return
  _ptrans_context=$current _ptrans_namespace= _ptrans_cluster= _ptrans_account=
  _ptrans_find "$contexts" '(\n *)- ' || return 0
  local indent=$_ptrans_found
  while _ptrans_find "$contexts" "^(.*)$indent- (.*)"; do
    contexts=$_ptrans_found entry="$indent  $_ptrans_found2"
    _ptrans_yaml "$indent  name" "$entry" && [[ $_ptrans_found == "$current" ]] || continue
    _ptrans_yaml ' namespace' "$entry" && _ptrans_namespace=$_ptrans_found
    _ptrans_yaml ' cluster' "$entry" && _ptrans_cluster=$_ptrans_found
    _ptrans_yaml ' user' "$entry" && _ptrans_account=$_ptrans_found
    break
  done
  return 0
}

# Finds AWS's profile and region.
_ptrans_read_aws() {
  _ptrans_profile=${AWSU_PROFILE:-${AWS_VAULT:-${AWSUME_PROFILE:-${AWS_PROFILE:-$AWS_SSO_PROFILE}}}}
  _ptrans_region=${AWS_REGION:-$AWS_DEFAULT_REGION}
  [[ -z $_ptrans_region ]] && _ptrans_aws_config "$_ptrans_profile" region && _ptrans_region=$_ptrans_found
  [[ $_ptrans_profile || $_ptrans_region ]]
}

_ptrans_aws_config() {
  _ptrans_file "${AWS_CONFIG_FILE:-$HOME/.aws/config}" && _ptrans_setting "${1:+profile }${1:-default}" "$2"
}

_ptrans_aws_credential() {
  _ptrans_file "${AWS_SHARED_CREDENTIALS_FILE:-${AWS_CREDENTIALS_FILE:-$HOME/.aws/credentials}}" &&
    _ptrans_setting "${1:-default}" "$2"
}

# Whether the profile $1 has a way to sign in.
_ptrans_aws_can_sign_in() {
  [[ $AWS_ACCESS_KEY_ID || $AWS_SECRET_ACCESS_KEY || $AWS_SESSION_TOKEN ]] ||
    _ptrans_aws_config "$1" 'credential_process|sso_session|sso_start_url|source_profile' ||
    _ptrans_aws_credential "$1" 'aws_access_key_id|credential_process|sso_start_url'
}

# Spells for how long AWS's credentials still hold, or with $1 that they have run out.
_ptrans_read_aws_expiry() {
  _ptrans_spelled= _ptrans_found=${AWS_CREDENTIAL_EXPIRATION:-${AWS_SESSION_EXPIRATION:-$AWSUME_EXPIRATION}}
  [[ $_ptrans_found ]] || _ptrans_aws_credential "$_ptrans_profile" 'expiration|x_security_token_expires' || return
  _ptrans_find "$_ptrans_found" '^([0-9T:.Z+-]+)$' || return
  _ptrans_version_of "date +%s -d $_ptrans_found || date -juf %FT%T $_ptrans_found +%s" '([0-9]+)$'
  [[ $_ptrans_version ]] || return
  _ptrans_clock %s
  _ptrans_spell_time $(( _ptrans_version - _ptrans_time ))
  [[ $_ptrans_version -gt $_ptrans_time ]] || _ptrans_spelled=$1
}

# Finds gcloud's configuration, and reads its file.
_ptrans_read_gcloud() {
  local folder=${CLOUDSDK_CONFIG:-$HOME/.config/gcloud}
  _ptrans_file "$folder/active_config"
  _ptrans_active=${CLOUDSDK_ACTIVE_CONFIG_NAME:-$_ptrans_text}
  [[ $_ptrans_active && $_ptrans_active != NONE ]] || return
  _ptrans_file "$folder/configurations/config_$_ptrans_active"
  _ptrans_setting core account
  _ptrans_account=${_ptrans_found%%@*} _ptrans_domain=
  [[ $_ptrans_found == *@* ]] && _ptrans_domain=${_ptrans_found#*@}
  return 0
}
