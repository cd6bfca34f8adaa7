## unquoted variables are not split
show $WORDS $ROWS ${=WORDS}; list=(a '' 'b c'); show $list "$list" "${(@)list}" x${^list}y $#list $#FILE $+list $+NONE
## subscripts
list=(a b c d); i=0; show "$list[1]" "$list[-1]" "$list[i]" "$list[i+2]" $list[2,3] $list[2,-1] $list[3,2] $list[-2,-1] $list[i,N] $list[N,-1]
show "$FILE[2]" "$FILE[2,4]" "$FILE[-2,-1]" "$FILE[2,-3]" "$FILE[N,N+2]" "$FILE[-1]" "$FILE[4,2]" "$FILE[-4,-3]" "$FILE[40,-1]"
show $list[(i)c] $list[(I)z] $list[(i)z] "$list[(r)[b-c]]" "$list[(R)[b-c]]" $FILE[(i)a] $FILE[(I)a] $FILE[(I)Q] $FILE[(i)Q] "$WORDS[(w)2]"
list[2,3]=(x); show $list; list[1]=(); show $list; shift list; show $list; text=abc; text[2]=XY; echo $text
## splitting and joining
show ${(s:/:)FILE} "${(@s:/:)FILE}" "${(s:/:)FILE}" ${(f)ROWS} "${(j:, :)${(f)ROWS}}" ${${(s:/:)FILE}[2]} ${#${(f)ROWS}} ${(s::)N}
list=(c a b a); show "${(F)list}" ${(o)list} ${(O)list} ${(u)list} ${(Oa)list} ${(j::)list} ${list:#a} ${(M)list:#[ab]} ${$(echo a b)[2]}
other=(a); show ${list:|other} ${list:*other} "${(M)FILE:#/srv*}" "${FILE:#/srv*}" "${(M)FILE#*v}" "${(M)FILE%.*}" "${(@f)$(echo $ROWS)}"
## modifiers
show $FILE:t $FILE:h $FILE:r $FILE:e $FILE:t:r:u ${FILE:h:h} ${FILE:s/a/<&>/} ${FILE:gs/a/b} "${N:h}" "${N:e}" ${FILE:h2} ${FILE:t2} ${PWD:t}
root=/ up=work/../x/; show "${root:t}" "${root:h}" ${up:t} ${up:a} ${${:-work}:A} ${(U)FILE} ${(C)WORDS} ${(D)PWD} ${(L)${:-ABC}}
spaced="$HOME/a b#"; show "${(D)spaced}" "${(D)${:-${HOME}2}}" "$(print -rD -- $spaced)"
## padding
show "${(l:5:)N}" "${(l:5::0:)N}" "${(r:5::.:)N}" "${(l:N::-:)}" "${(r:3:)FILE}" "${(l:3:)FILE}" "${(l:N-1::ab::>:)N}" "${(r:$N::─:)}" "${(l:-2::x:)}" "${(l:3::::y:)N}" "${(l:2:)}"
## matches
[[ $FILE =~ '([a-z]+) (x)?([a-z]+)' ]] && show $MATCH "${(@)match}"; f() { local MATCH; [[ $N =~ . ]] && echo $MATCH; }; f; echo $MATCH
setopt extended_glob; [[ $FILE == (#b)/(*)/(*).gz ]] && show $match; show "${FILE//(#m)[aeiou]/<$MATCH>}" "${FILE/(#b)(s)(r)/$match[2]$match[1]}"
[[ $N == <-> ]] && echo a; [[ $N == (1|7) ]] && echo b; [[ aaa == a## ]] && echo c; pattern='*.(gz|xz)'; [[ $FILE == $~pattern ]] && echo d
show "${(S)FILE//\/*\//|}"; [[ $FILE == $pattern ]] || echo e
## print
print a 'b\tc'; print -r -- '-a\tb'; print -n x; print; print -l a 'b c'; print -f '%s|\n' a; print -v kept a b; show $kept; print -D $PWD/x; print -u1 y
## what is there
f() { echo $0; }; f; show $+commands[sed] $+commands[no-such] $+functions[f] $commands[sed]; (( $+commands[sed] )) && echo a; (( ! $+commands[no-such] )) && echo b
whence -w f sed no-such; whence sed; which no-such; functions f >/dev/null && echo c; name=N; show ${(P)name} ${(t)name} $path[1]; [[ $HOST == $(uname -n) ]] && echo d
## tables in turn
typeset -A table; table=(a 1 b 2); key=b; show $table[$key] ${(ko)table} $+table[$key] $+table[z] $#table; table+=(a 3 c 4); show ${(o)table}
## its own statements
() { local x=$1; echo $x; } one; () { local y=2; echo $y; }; echo "$y"; repeat 2 echo again; for a b in 1 2 3 4; do echo $b$a; done
echo $ROWS | read first; echo $first; for i in {1..$N}; echo -n $i; echo; { false } always { echo done }; echo $?; echo work/*(/) work/*(.) none*(N)
## the status of a nested substitution
x=${$(echo ab; exit 2)#a} || echo $? $x; x=${$(echo ab)#z} && echo $x
## numbers
integer whole=7/2.0; echo $whole; (( N / 2.0 > 3.2 )) && echo more; printf '%.1f\n' $(( N / 4.0 )); letter=a; echo $(( #letter )) $(( 010 ))
## time
zmodload zsh/datetime; strftime %Y 86400000; strftime -s year %Y $EPOCHSECONDS; echo $year
## the path of a program, and all signals
f() { local program==sed; echo $program; }; f; names=($(kill -l)); echo $#names $names[2] $names[6] $signals[10]
## styles
zstyle ':mine:*' colour red; zstyle ':mine:git:*' colour green bold; zstyle ':mine:*' shown yes; zstyle -s :mine:git:x colour value && echo $value
zstyle -s :other colour value || echo "<$value>"; zstyle -t :mine:a shown && echo a; zstyle -t :mine:a none || echo b; zstyle -T :mine:a none && echo c
## whole numbers for printf, and versions
minute=08; printf '%02d %d %i\n' $minute $(( 7 / 2.0 )) N+1; autoload is-at-least; is-at-least 5.$N 5.10 && echo later; is-at-least $N.1 7 || echo sooner
f() { local list; list+=(a); show "${(@)list}"; }; f
## a table that nothing has set
tone=red; show "$tones[$tone]" "<${tones[red]}>"; () { echo $# $2; shift; echo $1; } a b; f() { () { echo "<$1>"; }; }; f x
## the other names for matches
setopt bash_rematch; [[ $FILE =~ '/([a-z]+)/' ]] && show $BASH_REMATCH[1] $BASH_REMATCH[2]
## lists that are printed, sliced and split
list=(Ab Cd Ef); print ${(L)list}; echo "${list[*]: -2}"; print -l x${list}y; pairs=(a:b c:d); show ${(@s.:.)pairs}
## a loop in a function without a name sets the local around it
f() { local last; () { for last in a b; do :; done }; echo "[$last]" }; f
