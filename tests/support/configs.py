"""Sample rc files, each about one thing that a migration must carry."""

ZSH = {
    "variables": r"""
autoload -U colors && colors
typeset -A tone=(user green host 33)
local who="%{$fg_bold[red]%}%n%{$reset_color%}"
export PROMPT="$who %F{$tone[host]}%m%f"
PROMPT+=$'\n%# '
""",
    "choices": """
if [[ -n $SSH_CONNECTION ]]; then where='%m:'; elif (( UID == 0 )); then where='root:'; fi
case $TERM in (xterm*) where+='%B' ;; esac
[[ $TERM == dumb ]] && return
PROMPT="$where%1~%b> "
""",
    "named-folders": "hash -d code=~/src\nPROMPT='%~ %1~ %(3~.a.b)> '\n",
    "arrays": """
setopt prompt_subst
parts() {
  local -a names=(${(s:/:)PWD}) short
  local name i
  for name in $names[-2,-1] ${PWD[0,2]}; do short+=${name[1]}; done
  for i in {1..$#short}; do short[i]=${(U)short[i]}; done
  print -rn -- ${(j:.:)short} ${names[(I)src]} ${(Oa)short}
  (( $+commands[git] && ! $+commands[no-such-tool] )) && echo -n '\\t+'
  [[ -v commands[git] && -v names[1] && ! -v short[9] ]] && echo -n "${commands[no-such-tool]+x}${commands[git]+y}"
}
PROMPT='$(parts)> '
""",
    "matches": """
setopt prompt_subst extended_glob
precmd() {
  label=
  [[ ${PWD:t} == (#b)(t|dr)([a-z]##) ]] && label="$match[2]-$match[1]"
  [[ $PWD =~ '/([a-z]+)$' ]] && label+=" $match[1] $MATCH"
  print -l a b | while read line; do label+=$line; done
}
PROMPT='$label> '
""",
    "short-forms": """
setopt prompt_subst
marks() {
  for mark (a b) print -n $mark
  for (( i = 1; i < $#PWD % 3 + 2; i++ )) print -n $i
  for ((i=0; i<2; i++)) { print -n , }
  repeat 2 print -n .
  repeat $(( 1 + 2 )); do
    repeat 2 { print -n : }
  done
  if [[ -d .git ]] print -n +
  while (( ++i < 5 )) print -n $i
  for mark in e f; print -n $mark
  foreach mark (c d)
    print -n $mark
  end
  if [[ -d .git ]] {
    print -n ' git'
  } else {
    print -n ' none'
  }
}
PROMPT='$(marks)> '
""",
    "values-that-change-while-loading": """
autoload -U colors && colors
for TONE in RED GREEN; do eval PR_$TONE='%{$fg[${(L)TONE}]%}'; done
pick() { if [[ $mode == early ]]; then word=first; else word=second; fi }
mode=early; pick; mode=late
case $(uname) in ?*) start=$PR_RED ;; esac
PROMPT="$start$word$PR_GREEN%1~%f> "
""",
    "status-on-the-right": """
setopt prompt_subst
PROMPT='$(echo left)> ' RPROMPT='$? ${(l:3::0:)?} $(echo $?)'
""",
    "width-by-bisection": """
setopt prompt_{subst,percent}
width() {
  local -i COLUMNS=${2:-COLUMNS} n
  while (( ${${(%):-$1%$((n + 1))(l.1.0)}[-1]} )); do n+=1; done
  typeset -g REPLY=$n
}
measure() { local REPLY; width '%F{red}%1~%f'; print $REPLY }
PROMPT='$(measure)> '
""",
    "strings-by-subscript": """
precmd() {
  local text="one two one" list=(a b c d)
  local -A table=(key 1 other 2)
  text[1]=O; text[-3,-1]=$text[5,7]; shift list; shift 2 list
  PROMPT="$text ${text[(i)t?o]} ${text[(I)t?o]} ${text[(i)x]} ${text[(I)x]} ${table[(I)k*]} ${table[(i)o*]} $list> "
  [[ -n ${(M)table:#2} && ${table:#1} == 2 ]] && PROMPT+="${text[(ws:w:)2]} "
}
""",
    "replacements-that-read-their-match": r"""
setopt prompt_subst extended_glob
show() {
  local text=abcab
  print -rn -- ${${PWD/#$HOME/\~}//(#b)([^\/])[^\/]#\//$match[1]/} ${text//(#m)[ac]/${(U)MATCH}}
  print -rn -- " ${text/(#m)b/<$MATCH>} ${text/%(#m)ab/<$MATCH>} ${text/#(#m)b/<$MATCH>}"
}
PROMPT='$(show) ${PWD//(#m)[st]/$MATCH$MATCH}> '
""",
    "aliases-and-styles": """
setopt prompt_subst
alias say='echo said' ll='ls -l'
zstyle ':mine:*' sign +
zstyle ':mine:*' loud yes
zstyle -s :mine:prompt sign sign
show() { zstyle -t :mine:prompt loud && say aloud }
PROMPT='$sign $(show) $(say it)> '
""",
    "splices": """
precmd() {
  local -a list=(a b c d e)
  list[1]=(); list[2,3]=(x "y z" %1~); list[-1]=(p q); list[9]=far; psvar[3]=third
  PROMPT="${(j:,:)list} %3v%(2V.a.b)%(3v.c.d)> "
}
""",
    "loops-with-several-names": """
setopt prompt_subst
typeset -A only=(key value)
pairs() {
  local k v; for k v in one '' two 2 three; do print -n "$k=$v "; done
  for k v in "${(@kv)only}"  # a comment
  do print -n $k:$v; done
  for k v (a b c d) print -n $v$k
}
PROMPT='$(pairs)> '
""",
    "hooks": """
autoload -Uz add-zsh-hook
moved() { (( moves++ )) }
ran() { runs=$(( runs + 1 )) }
show() { PROMPT="$? $moves $runs %1~> "; print -Pn '\\e]0;%n in %1~\\a' }
unused() { PROMPT=never }
add-zsh-hook chpwd moved
preexec_functions+=(ran)
add-zsh-hook precmd unused
add-zsh-hook precmd show
add-zsh-hook -d precmd unused
""",
    "hook-on-a-condition": """
mark() { psvar=($?) }
[[ -z $NO_SUCH_VARIABLE ]] && precmd_functions+=(mark)
PROMPT='%v> '
""",
    "rebuilt-with-substitutions": """
setopt prompt_subst
pad() { print -n "[$1]" }
precmd() { local width=$#PWD; PROMPT="\\$(pad $(( width % 7 ))) %$width<..<%~%<< "'${PWD:t}> ' }
""",
    "arguments": 'f() { : ${2=$1}; 1=x$1; PROMPT="$0 $1 $2> "; local n=1; return n-1 }\nprecmd() { f a }\n',
    "line-above": "precmd() { print -P '%F{red}%1~%f' }\nPROMPT='> '\n",
    "setup-function": 'setup() { local tone=$1; PROMPT="%F{$tone}%n%f> " }\nsetup cyan\n',
    "history-options": "setopt hist_ignore_dups\nPROMPT='%h> '\n",
    "measuring": """
setopt prompt_subst
precmd() { local zero='%([BSUbfksu]|([FK]|){*})' text='%F{red}%1~%f %Bx%b'; size=${#${(S%%)text//$~zero/}} }
PROMPT='${(l:size::-:)}> '
""",
    "entry-that-is-split": """
typeset -A pairs=(all q-l+)
chars() { typeset -A sign; set -A sign ${(s..)pairs[all]}; PROMPT="${sign[q]:-?}${sign[l]:-?}> " }
precmd() { chars }
""",
    "status-escapes-in-code": """
setopt prompt_subst
first() { print -nP '%?'; (exit 7); print -nP '%?%(7?.y.n)' }
precmd() { local mark='%(?..failed)'; early=${(%)mark}; true; late=${(%)mark} }
PROMPT='$(first) $early/$late %?> '
""",
    "release-file": 'precmd() { PROMPT="$(. /etc/os-release 2>/dev/null && print $ID)> " }\n',
    "title-for-screen": "precmd() { print -n '\\eka longer name\\e\\\\' }\nPROMPT='> '\n",
    "set-when-the-line-starts": """
precmd() { mark=+ }
mode() { PROMPT="${${KEYMAP/vicmd/N}/(main|viins)/I}$mark %1~> "; zle reset-prompt }
zle -N zle-line-init mode
""",
    "locale-that-is-missing": "precmd() { local LC_CTYPE=xx_XX.UTF-8; PROMPT='> ' }\n",
}
BASH = {
    "variables": r"""
[ -z "$PS1" ] && return
red=$(tput setaf 1) off="\[$(tput sgr0)\]"
export PS1="\[$red\]\u$off"
PS1+=' \W\$ '
""",
    "chroot-and-terminal": r"""
if [ -z "${chroot:-}" ] && [ -r /no/such/file ]; then chroot=$(cat /no/such/file); fi
case "$TERM" in *-256color) fancy=yes;; esac
if [ "$fancy" = yes ]; then PS1='${chroot:+($chroot)}\[\e[32m\]\u\[\e[0m\]:\w\$ '; else PS1='\w\$ '; fi
PS1="\[\e]0;\u: \w\a\]$PS1"
""",
    "special-names": r"""
build() {
  local status=$? path=(a b c) options
  IFS=/ read -ra options <<<"x/y/"
  printf -v prompt '%s' "${path[1]}${#options[@]}${!path[*]}"
  PS1="$status $prompt \W> "
}
PROMPT_COMMAND=build
""",
    "indirection-and-eval": r"""
LEFT_MARK='<' segments='one two'
part_one() { echo 1; }
part_two() { local name=LEFT_MARK list=(x y) all='list[@]'; echo "${!name}" "${!all}"; }
part_three() { echo never; }
split() { eval "$1=(\$2)"; }
build() { local s words; split words "$segments"; PS1=; for s in "${words[@]}"; do PS1+="$(part_$s) "; done; }
PROMPT_COMMAND=(build)
""",
    "end-of-a-pipeline": """
count() { local n=0; echo a | while read -r line; do n=1; done; echo $n; }
PS1='$(count)> '
""",
    "entry-that-is-split": """
declare -A words=([all]='a b')
count() { set -- ${words[all]}; echo $#; }
PS1='$(count)> '
""",
    "alias": "alias branch='echo one two | cut -c 1-5'\nPS1='$(branch)> '\n",
    "popping": """
pop() { local list=(a b c d); unset 'list[-1]'; unset "list[${#list[@]}-1]"; echo "${list[*]} ${#list[@]}"; }
PS1='$(pop)> '
""",
    "echo-and-printf": r"""
who() { echo -e "\u@\033[1m\h"; printf '%b%s' '\t' '\u'; }
build() { PS1="$(who | tr -d '\033\t')> "; type -t no-such-tool >/dev/null && PS1=never; }
PROMPT_COMMAND=build
""",
    "pasted-in-a-subshell": r"""
mark='\342\234\227'
part() { echo "\$([[ \$? != 0 ]] && echo \"$mark\")"; }
build() { PS1="$(part)> "; }
PROMPT_COMMAND=build
""",
    "substitution-pasted-into-a-substitution": r"""
folder() { echo '${PWD##*/}'; }
build() { PS1="\$(echo \"in $(folder)\")> "; }
PROMPT_COMMAND=build
""",
    "regex-and-patterns": r"""
build() {
  local name=${PWD##*/} special='ai'
  [[ $name =~ ^(.)(.*)"y"$ ]] && name=${BASH_REMATCH[2]^^}
  case $name in *["$special"]*) name+='!' ;; esac
  PS1="$name $((echo a || echo b) | tr a c)> "
}
PROMPT_COMMAND=build
""",
    "status-after-another-hook": 'show() { PS1="$?> "; }\nPROMPT_COMMAND="unalias -a; show"\n',
    "timer-trap": r"""
start() { began=${began:-7}; }
stop() { took=$(( 9 - $began )); unset began; }
trap start DEBUG
PROMPT_COMMAND=stop
PS1='${took}s> '
""",
    "dirtrim-in-a-hook": "trim() { PROMPT_DIRTRIM=$(( $? + 1 )); }\nPROMPT_COMMAND=trim\nPS1='\\w> '\n",
    "eval-while-loading": r"""
style() { eval "$1='\[\e[1m\]$2\[\e[0m\]'"; }
if [ "$(id -un)" = nobody-here ]; then name=x; else name='\u'; fi
style WHO "$name"
PS1="$WHO> "
""",
}
