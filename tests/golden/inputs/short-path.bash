# ~/work/shop/api becomes ~/w/s/api.
short_path() {
  local path=${PWD/#$HOME/\~} out= i
  local -a parts
  IFS=/ read -ra parts <<< "$path"
  for ((i = 0; i < ${#parts[@]} - 1; i++)); do
    out+="${parts[i]:0:1}/"
  done
  printf '%s' "$out${path##*/}"
}
PS1='\[\e[36m\]$(short_path)\[\e[0m\] > '
