# shellcheck shell=bash disable=SC2034,SC2154,SC1007
# Work on the text that has been drawn so far, and on values before they are drawn.

# Whether text has been drawn since the prompt was $1.
_ptrans_grew() {
  ! _ptrans_find "${_ptrans_out#"$1"}" $'^(\e\\[[0-9;]*m|\4)*$'
}

# Finds the colours of the last text on this line, without the 3 or 4 that says what they are for.
_ptrans_look_back() {
  local colour='([0-79]|8;5;[0-9]+|8;2;[0-9]+;[0-9]+;[0-9]+)' codes= found=$_ptrans_found
  _ptrans_find "$_ptrans_out" $'\e\\[([0-9;]*)m[^\e\n]+(\e\\[[0-9;]*m)*$' && codes=";$_ptrans_found;"
  _ptrans_foreground=9 _ptrans_background=9
  _ptrans_find "$codes" "^(;[0-9])*;3$colour;" && _ptrans_foreground=$_ptrans_found2
  _ptrans_find "$codes" "^(;[0-9])*(;3$colour)?;4$colour;" && _ptrans_background=$_ptrans_found4
  _ptrans_found=$found  # the caller may be about to draw it
}

# Repeats $1, which takes $2 columns, in place of each byte 3, until the line is as wide as the window.
_ptrans_fill() {
  local before line after gaps room twice
  while _ptrans_find "$_ptrans_out" $'^(.*\n)?([^\n]*\3[^\n]*)(\n.*)?$'; do
    before=$_ptrans_found line=$_ptrans_found2 after=$_ptrans_found3
    gaps=${line//[!$'\3']} _ptrans_repeated=$1
    _ptrans_measure "${line//$'\3'}"
    # starship counts a percent sign twice in zsh.  # for wide_percent
    twice=${line//[!%]} _ptrans_columns=$(( _ptrans_columns + ${#twice} ))  # for wide_percent
    # starship counts these twice in bash.  # for wide_dollar
    twice=${line//[!\$\`\\]} _ptrans_columns=$(( _ptrans_columns + ${#twice} ))  # for wide_dollar
    room=$(( (COLUMNS - _ptrans_columns) / ${#gaps} ))
    [[ $room -gt 0 ]] && _ptrans_repeat "$1" $(( room * ${#1} / $2 ))
    _ptrans_out=$before${line//$'\3'/"$_ptrans_repeated"}$after
  done
}

# Gives $1 its other name, if the pairs behind it have one.
_ptrans_alias() {
  _ptrans_name=$1
  shift
  while [[ $# -gt 0 && $1 != "$_ptrans_name" ]]; do shift 2; done
  [[ $# -gt 0 ]] && _ptrans_name=$2
}

# Cuts $1 to $2 characters, and marks the cut with $3.
_ptrans_shorten() {
  _ptrans_short=$1
  [[ ${#1} -gt $2 ]] && _ptrans_repeat "$1" "$2" && _ptrans_short=$_ptrans_repeated$3
}

# Spells $1 seconds as 1h2m3s.
_ptrans_spell_time() {
  _ptrans_spelled=$(( $1 % 60 ))s
  [[ $1 -ge 60 ]] && _ptrans_spelled=$(( $1 / 60 % 60 ))m$_ptrans_spelled
  [[ $1 -ge 3600 ]] && _ptrans_spelled=$(( $1 / 3600 % 24 ))h$_ptrans_spelled
  [[ $1 -ge 86400 ]] && _ptrans_spelled=$(( $1 / 86400 ))d$_ptrans_spelled
}
