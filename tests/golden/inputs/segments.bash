declare -A colours=([user]=24 [folder]=238 [error]=160)
segments=(user folder error)

paint() { line+="\[\e[48;5;${colours[$1]}m\] $2 \[\e[0m\]"; }
segment_user() { paint user '\u'; }
segment_folder() { paint folder '\W'; }
segment_error() { [[ $last -ne 0 ]] && paint error "$last"; }

draw() {
  last=$?
  line=
  local name
  for name in "${segments[@]}"; do
    "segment_$name"
  done
  PS1="$line "
}
PROMPT_COMMAND=draw
