v=aBc; echo "${v^}" "${v^^}" "${v,,}" "${v@U}" "${v@L}" "${v@u}"; v=ABC; echo "${v,}"; a=(ab Cd); echo "${a[@]^^}" "${a[@],,}"
v='a\tb'; echo "${v@E}"; v='x\\y'; echo "${v@P}"
v=1; name=v; echo "${!name}"; a=(x y); echo "${!a[@]}"; name='a[1]'; echo "${!name}"; name='a[@]'; printf '<%s>' "${!name}"; f() { for (( i = 1; i <= $#; i++ )); do echo "${!i}"; done; }; f p 'q r'
[[ ab12 =~ ([a-z]+)([0-9]+) ]] && echo "${BASH_REMATCH[0]}" "${BASH_REMATCH[2]}"; [[ axb =~ a"."b ]] || echo text
f() { :; }; declare -F f >/dev/null && echo defined; a=([0]=x [1]=y); echo "${a[1]}" "$a" "${a[@]}"; unset 'a[-1]'; a+=z; echo "${a[@]}"
echo fil?.txt [f]ile.txt none*; v=x; echo [$v]; dash=-; echo "$dash"; echo -n "$dash"
printf '%(%Y)T\n' 100000000; read -r -a a <<<'x y '; echo "${#a[@]}"; read -r -n 2 v <<<abc; echo "$v"; mapfile -t a <<<$'p\nq'; echo "${a[1]}"
set -f; echo *; set +f; set -o noglob; echo *; set +o noglob; set +e +u +x; echo f*  # not for bash
shopt -s checkwinsize extglob histappend promptvars nullglob dotglob; echo none* *hidden; shopt -u nullglob dotglob nocasematch; echo none*
v='a b'; printf '<%s>' $v ${u:-c d} ${u:-$v}; echo x | read -r v; echo "$v"; f() { local v; echo "${v-unset}"; }; f
f() { local IFS='| '; local all=($1); echo -n "${#all[@]}"; printf '<%s>' $1; }; f '|a||b c|'; f '|'; f ''; f 'a | '
