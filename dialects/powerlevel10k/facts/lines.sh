# shellcheck shell=bash disable=SC2034,SC2154,SC1007
# Lines that have two sides, and text that has colours of its own.

# Keeps the earlier lines apart, so that this one can be measured and drawn again.
_ptrans_begin_line() { _ptrans_earlier=$_ptrans_out _ptrans_out= _ptrans_aside= _ptrans_excess=0; }

# Takes back what has been drawn on this line, and keeps it for the right margin.
_ptrans_set_aside() { _ptrans_aside=$_ptrans_out _ptrans_out=; }

# Adds that right side if there is room, with $3 columns free behind it. The gap is made of $1, in the look $2.
_ptrans_fill_gap() {
  _ptrans_measure "$_ptrans_out$_ptrans_aside"
  local room=$(( COLUMNS - _ptrans_columns - $3 )) look=$'\e['$2m
  [[ $room -gt 0 ]] && _ptrans_repeat "$1" $room && _ptrans_out+=$look$_ptrans_repeated$_ptrans_aside
}

# Takes the line back if its folder is wider than $1 columns, or if it leaves fewer than $2 free.
# For the command it must leave $3 more, or $4 percent of the window.  # for typing_room
_ptrans_is_crowded() {
  _ptrans_measure "$_ptrans_out$_ptrans_aside"
  _ptrans_excess=$(( _ptrans_columns + $2 - COLUMNS ))
  local share=$(( COLUMNS * ${4:-0} / 100 )) least=${3:-0}  # for typing_room
  _ptrans_excess=$(( _ptrans_excess + (share > least ? share : least) ))  # for typing_room
  _ptrans_measure "$_ptrans_drawn_path"  # for decorated_path
  _ptrans_measure "$_ptrans_path"  # for no-decorated_path
  [[ $(( _ptrans_columns - $1 )) -gt $_ptrans_excess ]] && _ptrans_excess=$(( _ptrans_columns - $1 ))
  [[ $_ptrans_excess -gt 0 ]] && _ptrans_out=
}

# Whether $1 has more in it than colour codes.
_ptrans_has_text() { ! _ptrans_find "$1" $'^(\e\\[[0-9;]*m)*$'; }

# Adds $1 to the prompt with its colour codes. Other control characters become question marks.
_ptrans_put_styled() {
  local rest=$1
  while _ptrans_find "$rest" $'^([^\e]*)\e\\[([0-9;]*)m(.*)'; do
    _ptrans_put '%s\e[%sm' "$_ptrans_found" "$_ptrans_found2"
    rest=$_ptrans_found3
  done
  _ptrans_put %s "$rest"
}
