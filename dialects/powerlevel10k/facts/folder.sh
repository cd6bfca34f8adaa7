# shellcheck shell=bash disable=SC2034,SC2154,SC1007
# Ways to shorten _ptrans_path. Each leaves _ptrans_parts, in which every part ends in a slash. Byte 1 stands for
# text that was cut out, and byte 2 ends an anchor.

# Takes the next part of the folder, and finds whether it is an anchor, short or plain.
_ptrans_next_part() {
  [[ $_ptrans_parts ]] || return
  _ptrans_part=${_ptrans_parts%%/*} _ptrans_parts=${_ptrans_parts#*/} _ptrans_kind=plain
  [[ $_ptrans_part == *$'\2' ]] && _ptrans_kind=anchor _ptrans_part=${_ptrans_part%?}  # for cut_to_unique
  _ptrans_tail=${_ptrans_part#*$'\1'}  # for tail
  [[ $_ptrans_part != *$'\1'* ]] || _ptrans_kind=short _ptrans_part=${_ptrans_part%%$'\1'*}
}

# Whether the folder $1 has one of the files that the other arguments name.
_ptrans_holds() {
  local name
  for name in "${@:2}"; do  # for wildcards
    [[ $name == *'*'* ]] && _ptrans_list "$1/${name%%'*'*}" "${name#*'*'}" && return  # for wildcards
  done  # for wildcards
  for name in "${@:2}"; do [[ -e $1/$name ]] && return; done
  return 1
}

# Finds the nearest folder that has one of these files. It looks neither above the home folder nor in /.
_ptrans_look_upward() {
  _ptrans_holder=$PWD
  until _ptrans_holds "$_ptrans_holder" "$@"; do
    [[ $_ptrans_holder == /*/* && $_ptrans_holder != "$HOME" ]] || return
    _ptrans_holder=${_ptrans_holder%/*}
  done
}

# Shortens parts from the left until _ptrans_excess columns are saved. The first part and the last $1 are anchors.
_ptrans_cut_to_unique() {
  local rest=$_ptrans_path/ whole=$PWD/ part folder
  _ptrans_parts=
  while [[ $rest ]]; do
    part=${rest%%/*} rest=${rest#*/} folder=${whole%/"$rest"}
    if [[ -z ${_ptrans_parts#/}$_ptrans_was_cut ]] || ! _ptrans_find "$rest" "^([^/]*/){$1}" ||
      _ptrans_is_anchor "$folder"; then
      [[ $part ]] && part+=$'\2'
    elif [[ $_ptrans_excess -gt 0 ]]; then
      _ptrans_cut_name "${folder%/*}" "$part" "$2" && part=$_ptrans_short$'\1'
    fi
    _ptrans_parts+=$part/
  done
}

# Finds the shortest start of the name $2 that no other folder in $1 has, if that saves more than $3 columns.
_ptrans_cut_name() {
  _ptrans_find "$2" '^(\.*.?)(.*)'
  local rest=$_ptrans_found2
  _ptrans_short=$_ptrans_found
  while [[ ${#rest} -gt $3 ]] && _ptrans_list "$1/$_ptrans_short" / && [[ $_ptrans_listed -gt 1 ]]; do
    _ptrans_short+=${rest:0:1} rest=${rest:1}
  done
  _ptrans_measure "$rest"
  [[ $_ptrans_columns -gt $3 ]] && _ptrans_excess=$(( _ptrans_excess - _ptrans_columns + $3 ))
}

# Lets the path start $2 parts behind its first or last anchor, as $1 says.
_ptrans_start_at_anchor() {
  local rest=$_ptrans_path/ whole=$PWD/ index=0 anchor=-1
  [[ $1 == last && $rest != /* ]] && anchor=0
  while [[ $rest == */?*/* ]]; do
    rest=${rest#*/} index=$(( index + 1 ))
    _ptrans_is_anchor "${whole%/"${rest#*/}"}" && anchor=$index && [[ $1 == first ]] && break
  done
  [[ $anchor -lt 0 && $1 == first ]] && anchor=$(( index + 1 ))
  _ptrans_was_cut= index=$(( anchor + $2 ))
  [[ $index -gt 0 ]] && _ptrans_find "$_ptrans_path" "^([^/]*/){$index}(.+)" || return
  _ptrans_path=$_ptrans_found2 _ptrans_was_cut=1
}

# Cuts out each run of two or more parts that ends at an anchor.
_ptrans_cut_between_anchors() {
  local rest=$_ptrans_path/ whole=$PWD/ part run=
  _ptrans_parts=${rest%%/*}/ rest=${rest#*/}
  while [[ $rest == */*/* ]]; do
    part=${rest%%/*} rest=${rest#*/}
    if _ptrans_is_anchor "${whole%/"$rest"}"; then
      [[ $run == */*/* ]] && run=$'\1/'
      _ptrans_parts+=$run$part/ run=
    else
      run+=$part/
    fi
  done
  _ptrans_parts+=$run$rest
}

# Keeps the last $1 parts.
_ptrans_cut_front() {
  _ptrans_last_parts "$_ptrans_path" "$1"
  _ptrans_parts=$_ptrans_short/
  [[ $_ptrans_short == "$_ptrans_path" ]] || _ptrans_parts=$'\1/'$_ptrans_parts
}

# Keeps the last $1 characters, if that saves more than $2. It does not start at a slash.
_ptrans_cut_to_length() {
  _ptrans_parts=$_ptrans_path/
  [[ ${#_ptrans_path} -gt $(( $1 + $2 )) ]] || return
  _ptrans_find "$_ptrans_path" "([^/]*/.{$(( $1 - 1 ))}|.{$1})\$"
  _ptrans_parts=$'\1'$_ptrans_found/
}

# In each part but the first and the last, keeps $1 characters at the start and $3 at the end, if $2 or more go.
_ptrans_cut_each_part() {
  local rest=$_ptrans_path/ part
  _ptrans_parts=${rest%%/*}/ rest=${rest#*/}
  while [[ $rest == */*/* ]]; do
    part=${rest%%/*} rest=${rest#*/}
    _ptrans_find "$part" "^(.{$1}).{$2,}(.{$3})\$" && part=$_ptrans_found$'\1'$_ptrans_found2
    _ptrans_parts+=$part/
  done
  _ptrans_parts+=$rest
}

# Keeps the first $1 parts and the last $1.
_ptrans_cut_inner_parts() {
  _ptrans_parts=$_ptrans_path/
  _ptrans_find "$_ptrans_parts" "^(/?([^/]+/){$1})(.+/)(([^/]+/){$1})\$" || return
  local slashes=${_ptrans_found3//[!\/]}
  _ptrans_parts=$_ptrans_found${slashes//\//$'\1'/}$_ptrans_found4
}
