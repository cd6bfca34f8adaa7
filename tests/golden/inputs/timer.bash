timer_start() { started=${started:-$SECONDS}; }
timer_stop() {
  local elapsed=$((SECONDS - started))
  took=
  if [ "$elapsed" -ge 60 ]; then
    printf -v took '%dm%02ds ' $((elapsed / 60)) $((elapsed % 60))
  elif [ "$elapsed" -gt 2 ]; then
    took="${elapsed}s "
  fi
  unset started
}
trap 'timer_start' DEBUG
PROMPT_COMMAND=timer_stop
PS1='\[\e[2m\]${took}\[\e[0m\]\W \$ '
