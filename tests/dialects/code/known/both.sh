e=; v=abc; echo "${u-a}" "${e-a}" "${e:-a}" "${e+b}" "${e:+b}" "${v:+b}" "${w=c}" "${e:=d}" "$w$e" "${v:?}" "${v?}"
v=a.b.c; echo "${v#*.}" "${v##*.}" "${v%.*}" "${v%%.*}" "${v/./-}" "${v//./-}" "${v/#a/x}" "${v/%c/x}" "${#v}"
v=abcdef; n=2; echo "${v:1}" "${v:$n:3}" "${v: -2}" "${v:1:-1}" "<${v: -9}>" "${v:(n + 1):1}"
a=(a.b.c d.e.f); printf '<%s>' "${a[@]#*.}" "${a[@]##*.}" "${a[@]%.*}" "${a[@]%%.*}" "${a[@]:1:1}" "${a[*]:1}" "${#a[@]}"
a=(a.b.c d.e.f); printf '<%s>' "${a[@]/./-}" "${a[@]//./-}" "${a[@]/#a/x}" "${a[@]/%f/x}" "${a[*]#*.}"
a=(); b=(x y); printf '<%s>' "${a[@]:-none}" "${b[*]:+some}" "${a[*]:+some}" "${b[@]:-none}"
f() { false; echo $? $# "$*"; printf '<%s>' "$@" "${@:2}"; }; f a 'b c'; [[ $$ -gt 0 && $PPID -gt 0 ]] && echo ids
true & wait; [[ -n "${!:-none}" ]] && echo job
a=(x y z); a[1]=w; a+=(v); i=2; echo "${a[1]}" "${a[$i]}" "${a[i + 1]}" "${a[-1]}" "${a[@]}" $(( ${#a[@]} - 1 ))
typeset -A t; t[one]=1; k='t w o'; t[$k]=2; (( t[one] += 2 )); echo "${t[one]}" "${t[$k]}"; unset 't[one]'; echo "${#t[@]}"
f() { local -a a; local -i n=1+2; local -l l=AB; local -u u=ab; local -r r=1; typeset -g g=1; echo $n $l $u $r ${#a[@]}; }; f; echo $g
f() { local -x shown=1; printenv shown; }; f; typeset -f f >/dev/null && echo defined; unset -f f; v=1; unset -v v; echo "<$v>"
echo {a,b}{1,2} x{,y} {1..3} {3..1} {08..10} {1..7..3} {a..c} {x}
for name in *.txt; do echo "$name"; done; echo f*
IFS=: read -r a b <<<'x:y z'; echo "$a|$b"; f() { local IFS=,; echo "$*"; }; f 1 2; g() { local IFS=; echo "$*"; }; g 1 2
f() { local IFS=$'\n'; printf '<%s>' $(printf 'a b\nc\n'); }; f
a=7; b=2; echo $((a + b)) $((a - b)) $((a * b)) $((a / b)) $((a % b)) $((a ** b)) $((a << b)) $((a >> 1)) $((-a))
a=6; b=3; echo $((a & b)) $((a | b)) $((a ^ b)) $((~a)) $((!a)) $((a && 0)) $((0 || b)) $(((a, b))) $((a + b << 1))
a=6; b=3; echo $((a == b)) $((a != b)) $((a < b)) $((a > b)) $((a <= b)) $((a >= b)) $((a > b ? a : b))
(( n = 9 )); (( n += 3, n -= 2, n *= 4, n /= 3, n %= 7, n <<= 3, n >>= 1, n &= 29, n |= 3, n ^= 6 )); echo $n
n=5; echo $((n++)) $((++n)) $((n--)) $((--n)); for (( i = 0; i < 3; i++ )); do echo $i; done
h=ff; m=08; echo $((0x$h)) $((16#$h)) $((10#$m)) $((0${u+1})) $((0x1f)) $((2#101)); k=a; n_a=4; echo $((n_$k + 1))
v=b; [[ -n $v && -z $u && $v == [a-c] && $v != a* && $v =~ ^b$ && $v < c && $v > a && -v v ]] && echo yes
n=3; [[ $n -eq 3 && n -ne 4 && $n -lt 4 && $n -le 3 && $n -gt 2 && $n -ge 3 ]] && echo yes; [[ -o login ]] || echo no
for f in file.txt folder link; do [[ -a $f && -e $f && -r $f && -w $f && -O $f && -G $f ]] && echo "$f"; [[ -f $f && -s $f ]] && echo file; [[ -d $f && -x $f ]] && echo folder; [[ -L $f && -h $f ]] && echo link; done
f=file.txt; [[ -b $f || -c $f || -g $f || -k $f || -p $f || -u $f || -S $f || -t 0 ]] || echo plain; [[ $f -ef link && $f -nt old && old -ot $f ]] && echo same
v=b; n=3; [ -n "$v" -a -z "$u" ] && [ "$v" = b -o "$v" '==' c ] && [ ! "$v" != b ] && test \( "$n" -eq 3 \) && echo yes
n=3; [ $n -ne 4 ] && [ $n -lt 4 ] && [ $n -le 3 ] && [ $n -gt 2 ] && [ $n -ge 3 ] && [ -v n ] && echo yes
for f in file.txt folder link; do [ -e $f -a -r $f ] && [ -w $f ] && [ -O $f ] && [ -G $f ] && echo "$f"; [ -f $f ] && [ -s $f ] && echo file; [ -d $f ] && [ -x $f ] && echo folder; [ -L $f ] && [ -h $f ] && echo link; done
f=file.txt; [ -b $f ] || [ -c $f ] || [ -g $f ] || [ -k $f ] || [ -p $f ] || [ -u $f ] || [ -S $f ] || [ -t 0 ] || echo plain; [ $f -ef link ] && [ $f -nt old ] && [ old -ot $f ] && echo same
echo a >out; echo b >>out; cat <out; echo c >|out; cat out; ls none &>out; ls none &>>out; wc -l <out; { echo d >&2; } 2>&1; cat 3<<<e <&3
echo -n a; echo -e 'b\tc'; echo -E 'd\te'; echo 'f\tg'; echo = '=='
printf '%s %b %c %d %i %o %u %x %X|' a 'b\tc' de 1 2 8 3 255 255; printf '%e %.1f %g|' 1.5 2.25 0.5; printf -v v '%03d' 7; echo "$v"
n=$(echo 12); printf '%d %5s|%-3s|%*d' "$n" a b 4 5; f() { return "$1"; }; f 3; echo $?
read -r a b <<<' x  y z '; echo "<$a><$b>"; read -r -d , c <<<'p,q'; echo "$c"; read -r -s -t 5 -u 3 d 3<<<r; echo "$d"; read -r <<<' s '; echo "<$REPLY>"
v='a b'; eval "w='$v'"; echo "$w"; name=x; eval "${name}_1=\"\$v\""; echo "$x_1"; eval 'echo "$v"'
v=$'a\nb'; echo "${v//[!$'\n']/x}"
command -v no-such-program || echo none; command -p cat file.txt; ls none 2>&-; read -r v < <(echo a); echo "$v" "$(<file.txt)"
for i in 1 2; do for j in 3 4; do echo $i$j; continue 2; done; done; f() { shift 2; echo "$1$v"; }; v=a f b c d
