# Each line is the body of a prompt function.

# Lists and their products
echo -n a $NONE b (true) "$NONE" c
echo -n x$NONE y(true) "z$NONE" $W$N
set -l l a b c; echo -n x$l $l[2] $l[-1] $l[5] $l[2..] $l[..2] $l[-1..1] (count $l) "$l"
set -l l (seq 4); echo -n [$l] $l[2..3] $l[-2..-1] $l[-9..-1] $l[$TWO] $l[(math $TWO + 1)] (count $l)
set -l l (seq 2); set -l m a b; echo -n $l$m {1,2}x a{$N}b HEAD@{1} {}
set -l l; for i in (seq 3); set -a l $i$W; set -p l $i; end; echo -n $l; set -e l[1]; set -e l[-1]; set l[2] Q; echo -n :$l
set -l b ''; test -n "$NONE"; and set b (echo $NONE | grep x); echo -n '<'$b'>'; set b (echo $W | grep q); echo -n '<'$b'>'

# Scopes and functions
if true; set -l inner 1; end; set -l x a; begin; set -l x b; echo -n $x; end; echo -n $x $inner
function f; set v 1; set -g G $argv; end; set -l v 0; f $W 2; echo -n $v $G (count $G)
function f -a one two; echo "$one/$two"; echo (count $argv); end; echo -n (f $W) (f $NONE $N 3) (count (f))
function f; echo $argv[1]; end; echo -n (f a)(f $W) (f (f $N))
function f; test $argv[1] -gt 5; and return 3; echo low; end; f $N; echo -n $status; set -l r (f 1); echo -n $status $r

# Statuses and conditions
false; set -l a 1; echo -n $status; true; or echo no; false; and echo no; or echo -n yes; not true; echo -n $status
if set -l x (echo $W | grep q); echo -n yes; else if set x (echo $W | grep a); echo -n $x; end
switch $W; case 'a*' z; echo -n 1; case '*'; echo -n 2; end; switch $N; case '4?'; echo -n 3; end; switch "$NONE"; case ''; echo -n 4; end; switch '[x]'$N; case '[x]*'; echo -n 5; end
test -n $NONE; and echo -n a; test -z $NONE; and echo -n b; test $NONE; or echo -n c; test -d $NONE; and echo -n d; test ! -z $W; and echo -n e; [ $N -gt 5 -a \( $W = x -o $N != 3 \) ]; and echo -n f
test $F -gt 1.2; and echo -n a; test (math $N / 8) -lt 5.3; and echo -n b; test (math $N / 8) -eq 5.25; and echo -n c

# math
echo -n (math $N / 8) (math -s0 $N / 8) (math -s1 "$N / 9") (math "$N % 5 + 2 * 3") (math "($N - 50) / 3") (math $F x 2) (math "floor($N / 5)") (math "round($N / 5)") (math "ceil($N/5)") (math "max($N, 50)") (math 2^3) (math -$N) (math --base hex $N)

# string
echo -n (string length $W) (string length -V $U) (string upper $W) (string lower ABC$N) (string sub -s 2 -l 3 $P) (string sub -s -3 $P) (string sub -e -2 $P) (string sub -s 2 -e 4 $P) (string sub -s -30 $P) (string sub -l $TWO $P)
echo -n (string trim "  $W  ")/(string trim -l -c / $P)/(string trim -r -c t. $P)
echo -n (string split / $P) : (string split -m1 / a$P) : (string split -r -m1 / $P) : (string split -f2 / $P) (string split / $P)[-1] (count (string split -n / $P)) (string split '' $N) (string split -f1 . $P)
echo -n (string join , a $NONE $W) (string join / (seq 3)) (seq 2 | string join '') (string join -- - $NONE $N $NONE) (string join , $NONE)
echo -n (string replace a X $W$W) (string replace -a a X $W$W) (string replace -r '^/[^/]+' '~' $P) (string replace -ar '(\.?[^/]{1})[^/]*/' '$1/' $P) (string replace -r '.*/' '' $P) (string replace -r '\.\w+$' '' $P) (string replace -f q x $W) (string replace -i A x $W)
echo -n (string replace -r '(\d)(\d)' '$2-${1}' x$N) (string replace -ra '[aeiou]' '' $P) (string replace -r '^(?:/u)(.*?)/.*' '<$1>' $P) (string replace -a ' ' '&' $W) (string replace / '\\' $P) (string replace -r '$' '!' $W) (string replace -r '^' '>' $W)
echo -n (string match 'a*' $W) (string match -v 'a*' $W $N) (string match -r '\d' x$N) (string match -r '(\w+)\.(\w+)' $P) (string match -ra '\d' $N) (string match -e b $W) (string match -rg '/(\w+)/' $P) (string match -i 'A B' $W)
string match -q '*.txt' $P; and echo -n a; string match -qr '^\d+$' $N; and echo -n b; string match -qr 'x|y' $W; or echo -n c; seq 3 | string match -q 2; and echo -n d; string match -qr '(?<first>\w) ' $W; and echo -n $first
echo -n (string repeat -n $TWO ab) (string repeat -n 3 -) (string repeat -n 0 x)(string repeat -n 9 -m 4 $W) (string pad -w 6 $W)/(string pad -r -c . -w 6 $U) (string shorten -m 5 $P) (string shorten -m 4 $U) (string shorten -l -m 5 -c '' $P)

# echo and printf
printf '%s-%s|' a b c; printf '%5s|%-5s|%03d|%.2f|%%|%x\t' $W $W $N $F $N; printf '%s' (seq 3) $NONE; printf '<%s>' $NONE; printf '%s:%s:%s' a $NONE b; printf '\e[1m%b\e[0m' 'a\tb'
echo -e 'a\tb\e[31mc\e[0m'; echo -s a b; echo -n 'x\n'; echo -ns -- -n

# Other builtins
contains $N 1 42; and echo -n a; contains -- $W (seq 3); or echo -n b; echo -n (contains -i $TWO (seq 3)); set -l l x $W; contains 'a b' $l; and echo -n c
set -q W; and echo -n a; set -q NONE; or echo -n b; set -l l (seq 2); set -q l[2]; and echo -n c; set -q l[3]; or echo -n d; set -g kept; set -q kept; and echo -n e; set -e kept; set -q kept; or echo -n f
function here; end; functions -q here; and echo -n a; functions -q gone; or echo -n b; type -q seq; and echo -n c; type -q no-such; or echo -n d; command -sq seq; and echo -n e; status is-interactive; type -q here; and echo -n f
echo $W c | read -l one rest; echo -n "$one/$rest"; echo $P | read -d / -la parts; echo -n $parts[2]; seq 3 | while read -l line; echo -n $line; end; seq 2 | read first; echo -n $first
function f; argparse b/bold 'c/colour=' -- $argv; set -q _flag_bold; and echo -n B; echo -n $_flag_colour $argv; end; f -b --colour red $W
echo -n (path basename $P) (path dirname $P) (basename $P) (dirname $P) (basename $P .txt) (path basename /) (prompt_pwd $P) (prompt_pwd -d 2 -D 2 $P) (prompt_pwd -D 0 $P)
set -l i 0; while test $i -lt 5; set i (math $i + 1); test $i -eq 2; and continue; test $i -eq 4; and break; echo -n $i; end

# Colours
set -l c red; test $N -gt 5; and set c blue --bold; set_color $c; echo -n a; set_color -b $c[1] normal; echo -n b; set_color normal; set_color -u $COLOUR; echo -n c; set_color -b $HEX; echo -n d; set_color normal
function seg; set_color -b $argv[1] $argv[2]; echo -n $argv[3]; end; seg red white a; seg 005f87 ff8800 $W; set_color normal
set -l s (set_color red)$W(set_color normal); echo -n $s (string length -V $s) (string length (string replace -ra '\e\[[^m]*m|\e\(B' '' $s))

# Data, and the ends of lines
echo $ODD; set -l x (set_color red)$ODD(set_color normal); echo -n $x '%n \u $HOME `x` !'
echo one; echo two
echo one; test -n "$NONE"; and echo -n two
echo one; echo; 

# Programs, and names that are computed
seq 2; echo -n (seq 2 | tr '\n' ,); echo $W | cut -c1; printf a | cat; echo $W | tr -d '\n'; echo end
set -l name W; echo -n $$name; for n in one two; set -g v_$n $n$N; end; echo -n $v_one $v_two; eval echo -n hi
alias greet 'echo -n hello'; greet $W; set -l cmd greet; $cmd x
echo -n (begin; echo a; echo $W; end | string join +) (if test $N -gt 1; echo y; else; echo n; end) (for i in 1 2; echo $i; end | string collect)
set -l out (seq 3); echo -n "$out" $out; test -n "$out"; and echo -n y; set -l o2 (ls -d /usr /tmp); echo -n "$o2" x$o2 "$(seq 2)"
echo -n (fish_status_to_signal 130 1 $N) (X=$W sh -c 'echo $X') ~/a "~" (count $PATH)

# Variables of the code around a function
function inner -S; echo -n $tone; set tone $W; end; set -l tone a; test $N -gt 5; and set tone b; inner; echo -n $tone
set -l kept $N; function later -V kept; echo -n $kept; end; later

# Colours that are only known when the prompt is drawn
for shade in (echo 87ff00 1c1c1c eeeeee 3a6 f5e1c0 7f7f80 brpurple | tr ' ' '\n'); set_color $shade; echo -n x; end; set_color normal
for word in a b c; if test -z "$turn"; set turn 1; end; echo -n $word$turn; set turn (math $turn + 1); end
for shade in 494949 0d0d0d 730000 (echo 494949) (echo 0d0d0d) (echo 730000); set_color $shade; echo -n x; end; set_color 353535; echo -n y
printf '<%s>' (set_color red) $nothing $W; printf '[%s]' $N $absent
set fish_prompt_pwd_dir_length 0; prompt_pwd $P
set -lx fish_prompt_pwd_dir_length 2; prompt_pwd $P
printf '%s-%s %s$%s ' $W (test $N -eq 1; and echo one) (set_color yellow) (set_color normal)

# Empty lines and empty texts count
set -l parts (begin; test $N = 0; and echo a; echo ''; echo $W; end); echo -n (count $parts) [$parts]
echo -n "<"(echo $N | sed 's/.*//')">" "<"(echo $N | awk '{print $3}')">" (string match -r '[^/]*$' $P/)x
set -l p (string split / /$N); echo -n (string join / $p[1..-2])/$p[-1] (string join / $p[-2..-1])!

# Statuses and errors of programs
set -l found (ls /$N 2>/dev/null); if test $status -eq 0; echo -n yes; end; echo -n .
ls /$N 2>/dev/null; if test $status -eq 9; echo -n a; else if test $status -eq 2; echo -n b; end; echo -n .
if begin; ls /$N; or ls /$TWO; end >/dev/null 2>&1; echo -n in; end; echo -n .
test "$NONE" -eq 0 2>/dev/null; and echo -n a; test "$W" -gt 0 2>/dev/null; or echo -n b

# Words and what is left of their lines
echo -n (math -s0 $N/10) (math $N+1) (count *.none) (count level/*); set -l MANPATH a $N; echo -n "$MANPATH"
echo -n $W | string upper; echo -n $W | string replace a c; echo -n .
printf '%s%s\n%s' $W (test $N = 0; and echo git) '> '
set -l l (string split / $P); printf '%s<%s>' (set_color red) $l $ODD
set -l dir (string escape --style=regex -- $P); echo -n (string replace -r "^$dir" X $P/y) (fish_prompt_pwd_dir_length=2 prompt_pwd $P)
if test $N = 42; set word [$W$N]$W; end; echo -n "<$word>" (string collect (seq 2) | string length)
echo -n (basename $PWD) '$' (string length (set_color red)$W) (set_color red)a | sed s/a/b/
function _a_name; echo A; end; function _b_name; echo B; end; set -l kind a; test $N -gt 5; and set kind b; echo -n (eval "_$kind"_name)
set -l out; for part in (string split / $P); set -a out (string sub -l 1 $part); end; echo -n (string join / $out)
echo -n (string replace -ra '(\w)\w*' '$1' $U$W$N)
