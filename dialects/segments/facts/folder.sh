# shellcheck shell=bash disable=SC2034,SC2154,SC1007
# The working directory, and ways to shorten it.

# Finds the nearest folder that holds $1. By way of .. it also gets out of a linked folder.
_ptrans_above() {
  _ptrans_holder=.
  until [[ -e $_ptrans_holder/$1 ]]; do
    [[ -d $_ptrans_holder && ! $_ptrans_holder -ef / ]] || return
    _ptrans_holder+=/..
  done
}

# Keeps the last $2 parts of the path $1.
_ptrans_last_parts() {
  local front=/${1#/} count
  for (( count = 0; count < $2; count++ )); do front=${front%/*}; done
  _ptrans_short=$1
  [[ $front ]] && _ptrans_short=${1#*"${front#/}"/}
}

# Shortens each part of the path $1, which ends in a slash, to $2 characters. A leading dot is not counted.
_ptrans_initials() {
  local rest=$1
  _ptrans_short=
  while _ptrans_find "$rest" "^(\\.?[^/]{0,$2})[^/]*/(.*)"; do
    _ptrans_short+=$_ptrans_found/ rest=$_ptrans_found2
  done
}
