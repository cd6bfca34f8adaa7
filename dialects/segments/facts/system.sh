# shellcheck shell=bash disable=SC2034,SC2154,SC1007
# The machine, and the last command.

_ptrans_user=$(command id -un 2>/dev/null) || :

_ptrans_kernel=$(command uname -s)

# Finds the name by which the operating system knows itself, such as debian or Darwin.
_ptrans_read_system() {
  _ptrans_system=$_ptrans_kernel
  _ptrans_file /etc/os-release && _ptrans_release ID && _ptrans_system=${_ptrans_found%%-*}
}

_ptrans_release() {
  _ptrans_find $'\n'"$_ptrans_text" "\\n$1=\"?([^\"\\n]*)"
}

# Finds the name of the container that this is, once.
_ptrans_read_container() {
  [[ $_ptrans_knows_container ]] && return
  _ptrans_container= _ptrans_knows_container=1
  [[ -e /.dockerenv ]] && _ptrans_container=Docker
  _ptrans_file /run/systemd/container && [[ $_ptrans_text != wsl ]] && _ptrans_container=Systemd
  [[ $_ptrans_text == docker ]] && _ptrans_container=Docker
  _ptrans_file /run/.containerenv && _ptrans_container=podman
  _ptrans_find "$_ptrans_text" 'name="([^"]*)"' && _ptrans_container=$_ptrans_found
  [[ -e /dev/incus/sock ]] && _ptrans_container=Incus
  [[ -e /run/host/container-manager ]] && _ptrans_container=OCI
  [[ -e /proc/vz && ! -e /proc/bc ]] && _ptrans_container=OpenVZ
}

# Finds the battery's charge in percent, and whether it is charging, discharging or full.
_ptrans_read_battery() {
  local folder=/sys/class/power_supply
  if _ptrans_file "$folder/BAT0/uevent" "$folder/BAT1/uevent" "$folder/macsmc-battery/uevent"; then
    _ptrans_find "$_ptrans_text" 'STATUS=([A-Za-z]+).*CAPACITY=([0-9]+)' || return
    _ptrans_charge=$_ptrans_found2
    _ptrans_alias "$_ptrans_found" Discharging discharging Charging charging Full full
  else
    # macOS has to be asked, which is done at every tenth prompt.
    [[ -x /usr/bin/pmset ]] || return
    _ptrans_prompts=$(( ${_ptrans_prompts:-0} + 1 ))
    _ptrans_ask $(( _ptrans_prompts / 10 )) 'pmset -g batt' && _ptrans_find "$_ptrans_answer" '([0-9]+)%; ([a-z]*)' || return
    _ptrans_charge=$_ptrans_found
    _ptrans_alias "$_ptrans_found2" charged full
  fi
  _ptrans_power=$_ptrans_name
}

# Finds how much memory and swap space is used, from Linux's list of them.
_ptrans_read_memory() {
  local total free name
  _ptrans_file /proc/meminfo || return
  _ptrans_yaml SwapTotal "$_ptrans_text" && total=$_ptrans_found
  _ptrans_yaml SwapFree "$_ptrans_text"
  _ptrans_spell_usage $(( total - _ptrans_found )) "$total"
  _ptrans_swap=$_ptrans_usage _ptrans_swap_share=$_ptrans_share
  _ptrans_yaml MemTotal "$_ptrans_text" && total=$_ptrans_found
  _ptrans_yaml Shmem "$_ptrans_text" && free=-$_ptrans_found
  for name in MemFree Buffers '\nCached' SReclaimable; do
    _ptrans_yaml "$name" "$_ptrans_text" && free=$(( free + _ptrans_found ))
  done
  _ptrans_spell_usage $(( total - free )) "$total"
}

# Spells $1 KiB of $2 as 3GiB/15GiB, and as a percentage.
_ptrans_spell_usage() {
  local size
  _ptrans_usage= _ptrans_share=
  [[ $2 -gt 0 ]] || return 0
  for size in "$1" "$2"; do
    [[ $_ptrans_usage ]] && _ptrans_usage+=/
    if [[ $size -ge 1048576 ]]; then
      _ptrans_usage+=$(( (size + 52428) / 1048576 ))GiB
    elif [[ $size -ge 1024 ]]; then
      _ptrans_usage+=$(( (size + 51) / 1024 ))MiB
    elif [[ $size -gt 0 ]]; then
      _ptrans_usage+=${size}KiB
    else
      _ptrans_usage+=0B
    fi
  done
  _ptrans_share=$(( (200 * $1 / $2 + 1) / 2 ))
}

# Finds the usual meaning of the exit status $1.
_ptrans_status_meaning() {
  _ptrans_alias "$1" 1 ERROR 2 USAGE 64 USAGE 65 DATAERR 66 NOINPUT 67 NOUSER 68 NOHOST 69 UNAVAILABLE \
    70 SOFTWARE 71 OSERR 72 OSFILE 73 CANTCREAT 74 IOERR 75 TEMPFAIL 76 PROTOCOL 77 NOPERM 78 CONFIG \
    126 NOPERM 127 NOTFOUND || _ptrans_name=
  _ptrans_meaning=$_ptrans_name
}

# Finds the signal that the exit status $1 stands for.
_ptrans_status_signal() {
  _ptrans_signal= _ptrans_signal_name=
  [[ $1 -gt 128 ]] || return
  _ptrans_signal=$(( $1 - 128 ))
  _ptrans_alias "$_ptrans_signal" 1 HUP 2 INT 3 QUIT 4 ILL 5 TRAP 6 IOT 7 BUS 8 FPE 9 KILL 10 USR1 11 SEGV \
    12 USR2 13 PIPE 14 ALRM 15 TERM 16 STKFLT 17 CHLD 18 CONT 19 STOP 20 TSTP 21 TTIN 22 TTOU
  _ptrans_signal_name=$_ptrans_name
}
