# shellcheck shell=bash disable=SC2034,SC2154,SC1007
# What the files of a project say, and the versions of its tools. _ptrans_find and its kin leave _ptrans_found.

# Finds the key $2 in the section $1 of the INI or TOML text that was read last.
_ptrans_setting() {
  _ptrans_find $'\n'"$_ptrans_text" "\\n\\[${1//[+.()]/.}]([^\\n]*(\\n+[^[\\n][^\\n]*)*)" &&
    _ptrans_find "$_ptrans_found" "\\n *($2) *= *[\"']?([^\"'[:cntrl:]]*)" && _ptrans_found=$_ptrans_found2
}

# Finds the key $1 at the top level of the JSON text that was read last: it is indented as the first one is.
_ptrans_json() {
  _ptrans_find "$_ptrans_text" '\{([[:space:]]*)' &&
    _ptrans_find "$_ptrans_text" "[{,]$_ptrans_found ?\"$1\" *: *\"?([^\",}[:cntrl:]]*)"
}

# Finds the key $1 in the YAML text $2. The key is a regular expression that takes in what is in front of it.
_ptrans_yaml() {
  _ptrans_find $'\n'"$2" "$1: +[\"']?([^\"'[:space:]]+)"
}

# Finds a version in the output of the command $1, or what the regular expression $2 matches there.
# `a || b` tries b if a fails. A command runs once for each folder and choice of tools.
_ptrans_version_of() {
  local rest=$1 key="$PWD $PATH $PYENV_VERSION $RBENV_VERSION $RUSTUP_TOOLCHAIN"
  while ! _ptrans_ask "$key" "${rest%% || *}" && [[ $rest == *' || '* ]]; do rest=${rest#* || }; done
  _ptrans_find "$_ptrans_answer" "${2:-([0-9]+[.][0-9][-+.~_[:alnum:]]*)}"
  _ptrans_version=$_ptrans_found
}

# Finds the first three numbers of the version $1.
_ptrans_split_version() {
  _ptrans_find "$1" '^([0-9]*)\.?([0-9]*)\.?([0-9]*)'
  _ptrans_major=$_ptrans_found _ptrans_minor=$_ptrans_found2 _ptrans_patch=$_ptrans_found3
}

# Turns the version $1 into one number, and finds what its last part counts for.
_ptrans_rank_version() {
  _ptrans_find "$1" '^([1-9][0-9]*|0)(\.[1-9][0-9]*|\.0)?(\.[1-9][0-9]*|\.0)?(\.[x*])*$' || return
  local minor=${_ptrans_found2#.} patch=${_ptrans_found3#.}
  _ptrans_rank=$(( _ptrans_found * 1000000 + ${minor:-0} * 1000 + ${patch:-0} )) _ptrans_unit=1
  [[ $patch ]] || _ptrans_unit=1000
  [[ $minor ]] || _ptrans_unit=1000000
}

# Whether the version $1 is outside the range $2, which is one comparison such as >=18 or ^20.1.
_ptrans_is_outside() {
  _ptrans_rank_version "$1" && _ptrans_find "$2" '^ *([~^]|[<>]?=?) *([0-9.x*]+) *$' || return
  local have=$_ptrans_rank operator=$_ptrans_found
  _ptrans_rank_version "$_ptrans_found2" || return
  [[ $operator || $2 == *[x*] ]] || operator=^
  [[ $operator == '~' && $_ptrans_unit == 1 ]] && _ptrans_unit=1000
  [[ $operator == ^ ]] && _ptrans_unit=1000000
  if [[ $have -lt $_ptrans_rank ]]; then
    [[ $operator != '<'* ]]
  elif [[ $have -ge $(( (_ptrans_rank / _ptrans_unit + 1) * _ptrans_unit )) ]]; then
    [[ $operator != '>'* ]]
  else
    [[ $operator == '<' || $operator == '>' ]]
  fi
}

# Finds the version of the package in the first of these files that has one.
_ptrans_read_package() {
  local file
  _ptrans_has "$@" || return
  for file in "$@"; do
    [[ -f $file ]] && _ptrans_file "$file" && _ptrans_version_in "$file" && return
  done
}

_ptrans_version_in() {
  [[ $1 == package.json ]] && _ptrans_json private && [[ $_ptrans_found == true ]] && return 1  # for no-private
  case $1 in
    Cargo.toml) _ptrans_setting package version || _ptrans_workspace_version ;;
    pyproject.toml) _ptrans_setting project version || _ptrans_hatch_version || _ptrans_setting tool.poetry version ;;
    setup.cfg) _ptrans_setting metadata version && [[ $_ptrans_found != *:* ]] ;;
    *.json | *.jsonc) _ptrans_json version && [[ $_ptrans_found != null ]] ;;
    *.yaml | *.yml | DESCRIPTION) _ptrans_yaml '\n[Vv]ersion' "$_ptrans_text" ;;
    pom.xml) _ptrans_find "$_ptrans_text" '(\n[[:blank:]]*)<modelVersion>' &&
      _ptrans_find "$_ptrans_text" "$_ptrans_found<version>([^\$<]+)<" ;;
    *gradle*) _ptrans_find $'\n'"$_ptrans_text" "\\nversion *[ =] *[\"']?([^\"'[:space:]]+)" ;;
    *) _ptrans_find $'\n'"$_ptrans_text" "[[:space:],/]version *:?=? *[\"']?(v?[0-9][^\"'[:space:]]*)" ;;
  esac
}

_ptrans_workspace_version() {
  _ptrans_setting workspace.package version && return
  [[ $_ptrans_text == *version.workspace* ]] && _ptrans_file ../Cargo.toml ../../Cargo.toml &&
    _ptrans_setting workspace.package version
}

_ptrans_hatch_version() {
  _ptrans_setting tool.hatch.version path && _ptrans_file "./$_ptrans_found" &&
    _ptrans_find "${_ptrans_text//VERSION/__version__}" "__version__ *= *[\"']([^\"']+)"
}
