build_prompt() {
  local code=$?
  local red='\[\e[31m\]' green='\[\e[32m\]' off='\[\e[0m\]'
  PS1='\A '
  if [[ -n $VIRTUAL_ENV ]]; then
    PS1+="(${VIRTUAL_ENV##*/}) "
  fi
  # A failure shows its number.
  if (( code == 0 )); then
    PS1+="${green}✔${off}"
  else
    PS1+="${red}✘ $code${off}"
  fi
  PS1+=' \w\n\$ '
}
PROMPT_COMMAND="build_prompt; history -a"
