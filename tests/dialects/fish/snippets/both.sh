## an empty value does not wipe out its neighbours
empty=; show "a${empty}b" a${NONE}b "$NONE" "$(true)"x x$(true) "${empty}[1]" "$N"th $NONE $empty
## quotes
show 'it'\''s' "a\"b\\c\$d" $'tab\t\e[1m\001' '*' '~' '%self' '{a,b}' '#' '(x)' 'é❯' "$(echo ')' "a'b" '"')" a\ b
## substitutions keep their lines and lose the last newlines
text=$(printf 'a\nb c\n\n'); show "$text" $(echo "$text") "$(echo "$(echo in)" side)" x$(echo "$WORDS")y "$(<work/a.txt)"
## defaults
empty=; show "${NONE:-d e}" "${empty-d}" "${empty:-$N}" "${N:+yes}" "${NONE:+yes}" "${empty+set}" "${NONE-${N:-x}}"
show "${new:=made}" "$new" "${N:-$(echo ran >&2)}" ${N:+$'\n'}; : ${other:=5}; echo $other
[[ -n ${empty+x} ]] && echo set; [[ -z ${NONE+x} ]] && echo unset
## cuts
show "${FILE#*/}" "${FILE##*/}" "${FILE%.*}" "${FILE%%.*}" "${FILE#/srv}" "${FILE%gz}" "${FILE#x}" "${FILE%/*}" "${FILE#?}"
show "${ROWS%%$'\n'*}" "${ROWS##*$'\n'}" "${ROWS%$'\n'*}" "${ROWS#*$'\n'}" "${FILE%"${FILE##*/}"}" "${N%[0-9]}"
kept=$(printf 'a\n\n'; echo .); show "${kept%.}"; two=$'a\n'; show "${two#a}"
## replacements
sign='$1\n'; show "${FILE/a/X}" "${FILE//a/X}" "${FILE//[aeiou]}" "${FILE/#\//R}" "${FILE/%gz/$sign}" "${FILE//./$N}"
show "${FILE/ */$sign}" "${FILE//[^a-z]/_}" "${WORDS//[[:space:]]/}" "${FILE//\//\\}" "${FILE//?/-}" "${FILE//*/x}" "${PWD/#$HOME/H}"
## substrings and lengths
show "${FILE:1}" "${FILE:1:3}" "${FILE: -2}" "${FILE:0:-3}" "${FILE:$N:2}" "${FILE:$((N-9))}" "${FILE:50}" "${FILE:2:0}"
show "${FILE: -50}" "${FILE: -4:2}" "${FILE:0:$N}" ${#FILE} ${#NONE} "${FILE: -1}"; wide=日本語; show ${#wide} "${wide:1:1}"
## arithmetic
a=7 b=-2; show $((a + b * 3)) $((a / b)) $((a % 4)) $(((a + 1) / 3 * 2)) $((2 ** 5)) $((a > b)) $((!a)) $((-a)) $((a - b))
show $((a > 9 ? 1 : a < 3 ? 2 : 3)) $((N * 2)) $((NONE + 1)) $((0x1f)) $((a & 3)) $((1 << 4)) $((a >> 1)) $((a - (b - 1)))
((a++)); ((b *= 3, c = a + b)); show $a $b $c; show $((a++)) $((--a)) $((10#08 + 1)) $((a && NONE || b)) $((~a)); let d=a+1; echo $d
## arithmetic as a condition
((N > 5 && !NONE)) && echo a; ((NONE)) || echo b; ((NONE == 0)) && echo c; ((N % 2)) && echo d; n=0; ((n++)) || echo e$n
[[ $NONE -lt 1 ]] && echo f; [[ $N -ge $n ]] && echo g; [[ N -eq 7 ]] && echo h; count=$(echo ' 3'); ((count == 3)) && echo i
## double brackets
[[ $FILE == */my* && -n $N ]] && echo a; [[ $FILE != *.zip ]] && echo b; [[ $N == [0-9] ]] && echo c; [[ $N == ? ]] && echo d
[[ $N == 1 || $N == 7 && -z $NONE ]] && echo e; [[ ! ( -d work && -f work ) ]] && echo f; [[ $FILE == *"$WORDS"* ]] || echo g
[[ a < b ]] && echo h; [[ $ROWS == one*[e]e ]] && echo i; [[ '*' == "*" ]] && echo j; [[ x == '?' ]] || echo k; [[ $N ]] && echo l
[[ -s work/a.txt && ! -s work/b.txt && -e work && ! -h work ]] && echo m; [[ 'a?' == *'?' ]] && echo n; [[ é == [[:alpha:]] ]] && echo o
## test
[ "$N" = 7 ] && echo a; [ -z "$NONE" -a "$N" -gt 3 ] && echo b; [ ! -d none ] && echo c; [ "$NONE" ] || echo d; [ -n $NONE ] && echo e
test \( "$N" = 1 -o "$N" = 7 \) -a -n "$N" && echo f; [ "$FILE" = "*" ] || echo g; [ "x$NONE" != x ] || echo h; [ -d $NONE ] && echo i
[ "$N" -eq "$N" ] 2>/dev/null && echo j; [ ] || echo k; [ ! "$NONE" ] && echo l; [ "$N" = 1 -o "$N" = 7 -a -z "$N" ] || echo m
## case
for word in a bb 'x?' 7 '' -h 'a\b'; do
  case $word in a | b*) echo one ;; '') echo empty ;; -*) echo option ;; *) echo other ;; esac
  case $word in [0-9]) echo digit ;; *'?') echo asks ;; ??) echo two ;; *\\*) echo back ;; *) echo other ;; esac
  case $word in a) echo first ;& bb) echo second ;; esac
done
## loops
for ((i = 0; i < 5; i++)); do ((i == 1)) && continue; ((i == 3)) && break; echo $i; done; echo $i
n=0; while ((n < 2)); do n=$((n + 1)); echo w$n; done; until [[ $n == 0 ]]; do ((n--)); echo u$n; done
if true; then for last in {1..3} {a,b}x; do echo $last; done; fi; echo $last; for each in $(seq 2); do echo $each; done
## arguments
f() { show "$1" "${2:-none}" "$*" "x$@y" "${@:2}" "${@: -1}"; shift; show "$@"; set -- a 'b c'; show "$2"; for each; do echo $each; done; }
f one 'two three' ''; f alone; g() { local a=$1 b=$2; show "$a" "$b"; }; g 1
## statuses
f() { local code=$?; echo $code; }; (exit 3); f; false; x=1; echo $?; false; local_() { local a; echo $?; }; local_
y=$(exit 4); echo $?; y=$(exit 5)x || echo $?; true && y=${N#x} || echo wrong; false || y=1 && echo right
g() { false; y=2; }; g && echo zero; h() { false; return; }; h || echo one; false; echo "${N#x}" $?; ! true; echo $?
(exit 2); case $? in 1) echo one ;; [2-3]) echo more ;; esac; (exit 6); [[ $? == 1 || $? == 6 ]] && echo six
k() { case $N in x) ;; esac; }; false; k && echo none; y=${NONE:-$(exit 7)}; echo $?
## locals in blocks
x=global; f() { if true; then local x=inner; fi; echo $x; x=again; y=new; }; f; echo $x $y
## a callee sees its caller's locals
x=global; inner() { echo $x; x=changed; made=1; if true; then local own=1; fi; echo $own; }; between() { inner; }
outer() { local x=local own=mine; between; echo $x $own; }; outer; echo $x $made; inner; echo $x
each() { echo $item; }; all() { for item in a b; do each; done; }; all; copy() { local x=$x.; echo $x; }; top() { local x=t; copy; }; top
## what a subshell sets is lost
count=0; step() { count=$((count + 1)); echo $count; }; echo $(step) $(step; step) $count; (count=9); echo $count
f() { local a=1 b; b=$(a=2; echo $a; return 3; echo no); echo $a $b; (cd work && pwd); echo "$(cd work/deep; basename "$PWD")"; pwd; }; f
## names that fish has
version=1 hostname=2 umask=3 fish_pid=4 MY_PATH=a:b; echo $version $hostname $umask $fish_pid "$MY_PATH"
string() { echo mine; }; prompt_pwd() { echo "${1#a}"; }; string; prompt_pwd ab; name=prompt_pwd; $name ac; count() { echo $#; }; count a
## calls by a computed name
part_a() { echo a $1; }; part_b() { echo b $1; }; for name in a b; do part_$name x; "part_${name}"; done; $NONE
## missing programs stay silent
no-such-program 2>/dev/null || echo $?; x=$(no-such-program 2>/dev/null | wc -l); echo $x; f() { x=$(ls /no/such); no-such; }; f 2>/dev/null
command no-such-program >/dev/null 2>&1; echo $?; command -v no-such >/dev/null || echo none; type ls >/dev/null 2>&1 && echo ls
command -v f; which sed >/dev/null && echo sed; hash no-such 2>/dev/null || echo no; command -v sed; { read x </no/such; } 2>/dev/null || echo missing
## echo and printf
echo -n a; echo; echo -e 'a\tb\033[1m\u276f'; echo -E 'a\tb'; echo -- -s; echo -s a; echo 'a\nb'; back='x\ty'; echo -e "$back" z; echo "$back"
printf '%s-%d|%5s|%-3s|%03d\n' a 1 b c 7; printf '%s\n' a b; printf -- '-%s\n' x; printf '%b\n' '\e[0m'; printf '%%\n'; dash=--; echo $dash
printf -v line '%s:%s\n' a b; show "$line"; printf -v line %s "$N"; show "$line"; printf '%*s|\n' 4 x; echo -e 'a\cb'; echo $NONE a $WORDS
## read
read -r a b <<<"  one two  three "; show "$a" "$b"; read -r a <work/a.txt; show "$a"; IFS= read -r a <work/a.txt; show "$a"
IFS=: read -r a b c <<<"x::y:z"; show "$a" "$b" "$c"; IFS=', ' read -r a b <<<"p, q r"; show "$a" "$b"; read -r a b <<<one; show "$a" "$b"
while read -r line; do show "$line"; done <work/a.txt; while IFS= read -r line; do echo "$line"; done < <(echo "$ROWS")
f() { local x y; IFS=$'\t' read -r x y <<<$'1\t\t2 3'; show "$x" "$y"; }; f; echo "$ROWS" | while read -r x y; do echo "$y$x"; done
## redirections and pipes
{ echo a; echo b >&2; } 2>&1 | sort; echo c >/dev/null; ls /no/such &>/dev/null || echo d; cat <(echo e); ! echo f | grep -q g && echo h
cat <<END
$N and \$N
END
## arrays
list=(a 'b c' d); list+=(e); show "${list[@]}" "${list[*]}" ${#list[@]} "${list[1]}" "${list[-1]}" "${list[N-5]}" "${list[9]}"
show "${list[@]:1:2}" "${list[@]:$N-6}" "${list[@]/b/x}" "${list[@]#a}"; list[2]=new; show "${list[@]}"; none=(); show "${none[@]}" "x${none[*]}"
i=1; show "${list[i]}" "${list[$i+1]}" "${list[${#list[@]}-1]}"; (IFS=,; echo "${list[*]}"); numbers=(3 4 5); echo $((numbers[1] * 2))
## tables
typeset -A fixed any; fixed=([a]=1 [b-c]='x y'); fixed[d]=3; fixed[a]+=0; show "${fixed[a]}" "${fixed[b-c]}" "${fixed[d]}" "${fixed[z]}"
any=([k]=v [v]=k); key='o p'; any[$key]=1; any[k]=w; show "${any[$key]}" "${any[k]}" "${any[v]}" "${any[w]}" ${#any[@]} "${any[z]:-none}"
unset 'any[k]'; show "${any[k]-gone}" ${#any[@]}
## declarations
f() { local -i n=2+3; n+=4; n=n*2; echo $n; local -a list; list+=(a); echo ${#list[@]}; export SEEN=$n; local -x ALSO=1; sh -c 'echo $SEEN$ALSO'; }
f; sh -c 'echo $SEEN$ALSO'; ONCE=1 sh -c 'echo $ONCE'; unset SEEN; echo "${SEEN-gone}"; late=1; export late; sh -c 'echo $late'
## eval
name=target; eval "$name=5"; echo $target; eval "echo \$$name"; eval 'echo fixed'; eval "copy_$name=\"\$N\""; echo $copy_target
## the shell's variables
show $UID $EUID $((RANDOM < 40000)) $((SECONDS < 5)) "${OSTYPE%%-*}" $(($$ > 1)); [[ $PPID -gt 0 ]] && echo parent
## paths and globs
basename "$FILE"; dirname "$FILE"; basename "$FILE" .gz; for file in work/*.txt; do echo "$file"; done; echo "$HOME"/wo*/deep; echo ~/x
## signals
for code in 129 130 134 143 9; do kill -l $code; done
## a substitution as a command
if $(echo x | grep -q y); then echo wrong; fi; if ! $(ls /no/such &>/dev/null); then echo missing; fi; $(echo echo ran); $(true) && echo none
## a filter gets its pipe inside a substitution too
upper() { local text=$(tr a-z A-Z); echo "<$text>"; }; whole() { text=$(cat); echo "$text!"; }; echo "$ROWS" | upper; echo a | whole
## one of two assignments
[[ -n $N ]] && x=${N#x} || x=other; echo $x; x=${NONE:-$x.}; x=${x:-no}; y=${N:+$x}; f() { local x=${x:-a} z=${z-b}; echo $x $y $z; }; f
## a program in the background
(sleep 0 >/dev/null 2>&1 &); jobs -p | wc -l
## a missing program does not end the statement around its substitution
{ if [ -f "$(no-such-program --prefix)/x" ]; then echo wrong; else echo other; fi; } 2>/dev/null; case $FILE in *.gz) echo packed ;; esac
## the shell's variables, where the code sets them too
OSTYPE=${OSTYPE%%-*}; echo "$OSTYPE" "<$HOST>" "<$HOSTNAME>" "<$USERNAME>" "<$CPUTYPE>" "<$HOSTTYPE>"; hash=ff00; echo $((0x${hash:0:2} % 7))
## options as patterns
for word in -h --help; do case $word in -h) echo short ;; --help) echo long ;; esac; done
## a function that sets several variables, in a substitution
a=1 b=2; both() { echo $a$b$1; a=3 b=4; }; echo "$(both x)" "$(both y 2>/dev/null)" $a$b; [ -x "$(command -v sed)" ] && echo sed; command -v both
## a function that is a subshell
up() ( while [[ $PWD != / ]]; do cd .. || return; done; pwd; ); builtin cd work; up; pwd
eval '((N > 9)) || small=${N#x} && echo $small'; if true; then :; fi; false || : && echo done
## what is split and then printed
echo '('$(echo "$WORDS")') '; echo "<"$(true)$(echo ' a')$(echo ' b ')">"; f() { echo "[$@]"; }; f a '' b; echo "$ROWS" | awk '
  /b/ { print "\\" $1 }  # it'"'"'s a comment
'
## shift fails when nothing is left
f() { while shift; do echo "$#"; done; }; f a b 2>/dev/null; g() { shift $((N - 6)); echo "$1"; shift 2; echo "$1"; }; g a b c d
## an arm of case sees the status from before it
(exit 3); case $N in [0-9]*) echo $?;; esac; (exit 4); case a in a) code=$?;; esac; echo $code
## a width of nothing
width=$((N - N)); printf "[%${width}s]" ''; printf "[%-${N}s]" a; printf "[%${NONE}s]" b
## a substitution of several commands, beside a call by a computed name
mark() { one=1; two=2; echo -n $1; }; name=mark; $name a; show "$(mark b; mark c)"
## data that looks like an option
folder=$(printf /a/-s); echo "${folder##*/}"; echo "${folder#/a/}" b; cat <<<"${folder:3}"; dash=$(printf %s --); echo "$dash"
name=$(printf %s -a); command -v -- "$name" >/dev/null || echo none
## a subshell that only declares, and a loop whose variable the caller reads
kept=a; f() { (local kept); echo "$kept"; }; f; g() { for last in 1 2; do :; done; }; g; echo "$last"
h() { (for kept in b; do :; done); echo "$kept"; for more in "$more" c; do echo "[$more]"; done; }; h; h
## a local that is read before it is declared
inner() { echo "$name"; local name=b; echo "$name"; }; outer() { local name=a; inner; }; outer
## digits behind an expansion in arithmetic, and an entry that is set but empty
echo $((${N}11)); typeset -A seen; key=a; seen[$key]=; echo "[${seen[$key]-none}] [${seen[b$N]-none}]"
## read with an empty IFS, and with blanks beside another character
IFS= read -r one two <<<' a b'; show "$one" "$two"; IFS='x ' read -r one two <<<'a bx  x  '; show "$one" "$two"
## a substitution that prints no command leaves its own status
if $(exit 3); then echo a; fi; $(echo false) || echo b; $(true) && echo c; $(exit 4); echo $?; ((NONE)); echo $?
