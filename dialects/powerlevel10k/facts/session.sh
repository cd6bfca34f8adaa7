# shellcheck shell=bash disable=SC2034,SC2154,SC1007
# The last command.

# Finds the status of each command, if the line was one pipeline, and spells them as in 0|INT.
_ptrans_read_statuses() {
  # An empty line changes nothing.
  [[ $_ptrans_duration || $_ptrans_status != "$_ptrans_status_before" ]] || return
  _ptrans_statuses=$_ptrans_status _ptrans_status_before=$_ptrans_status _ptrans_spelled_status=
  [[ $_ptrans_pipestatus == *' '* ]] && ! _ptrans_find "$_ptrans_typed" '^[ 0-9]*! |[|][|]' &&
    _ptrans_find "$_ptrans_typed" "^([^;&\\n]|\"[^\"]*\"|'[^']*'|\\\\.|[<>|]&|&>)*\$" &&
    _ptrans_statuses=$_ptrans_pipestatus
  local rest="$_ptrans_statuses " number  # for no-last_status
  local rest="$_ptrans_status " number  # for last_status
  while [[ $rest ]]; do
    number=${rest%% *} rest=${rest#* }
    _ptrans_name=$number  # for no-signal_names
    _ptrans_alias "$number" 129 HUP 130 INT 131 QUIT 132 ILL 133 TRAP 134 IOT 135 BUS 136 FPE 137 KILL \  # for signal_names
      138 USR1 139 SEGV 140 USR2 141 PIPE 142 ALRM 143 TERM 144 STKFLT 145 CHLD 146 CONT 147 STOP 148 TSTP \  # for signal_names
      149 TTIN 150 TTOU 151 URG 152 XCPU 153 XFSZ 154 VTALRM 155 PROF 156 WINCH 157 POLL 158 PWR 159 SYS  # for signal_names
    [[ $_ptrans_name == "$number" ]] || _ptrans_name="SIG$_ptrans_name($(( number - 128 )))"  # for signal_numbers
    _ptrans_spelled_status+=$_ptrans_name${rest:+|}
  done
}

# Spells how long the last command took.
_ptrans_spell_duration() {
  local seconds=$(( (_ptrans_duration + 500) / 1000 ))
  _ptrans_spelled=${seconds}s  # for no-fraction
  local steps=$(( (_ptrans_duration * $1 + 500) / 1000 ))  # for fraction
  local digits=$(( steps % $1 + $1 ))  # for fraction
  _ptrans_spelled=$(( steps / $1 )).${digits#1}s  # for fraction
  [[ $_ptrans_duration -ge 60000 ]] || return
  _ptrans_spelled="$(( seconds / 60 % 60 ))m $(( seconds % 60 ))s"  # for no-colons
  [[ $seconds -ge 3600 ]] && _ptrans_spelled="$(( seconds / 3600 % 24 ))h $_ptrans_spelled"  # for no-colons
  [[ $seconds -ge 86400 ]] && _ptrans_spelled="$(( seconds / 86400 ))d $_ptrans_spelled"  # for no-colons
  printf -v _ptrans_spelled %02d:%02d:%02d $(( seconds / 3600 )) $(( seconds / 60 % 60 )) $(( seconds % 60 ))  # for colons
  _ptrans_spelled=${_ptrans_spelled#00:}  # for colons
}
