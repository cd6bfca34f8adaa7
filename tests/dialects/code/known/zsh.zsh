v=abc; echo ${w::=x} $w "<${v:#a*}>" ${(M)v:#a*} ${v//#a/x} ${v//%c/x} ${+v} ${+u}; a=(ab cd ae); echo ${a:#a*} ${(M)a:#a*}
v='a b'; printf '<%s>' ${=v}; p='a*'; [[ $v == ${~p} ]] && echo pattern; a=(x); echo ${+a[1]} ${+a[2]}
v=a.b.c; echo ${(M)v#*.} ${(M)v##*.} ${(M)v%.*} ${(M)v%%.*} ${(S)v/.*/-} ${(S)v//./-}
v='aB cD'; echo ${(C)v} ${(L)v} ${(U)v} ${(q)v} "${(l:7::.:)v}" "${(r:7:)v}" ${(m)#v}; n=v; echo ${(P)n}
v=$HOME/x; echo ${(D)v}; v='%%'; echo ${(%)v}; a=('%%' b); echo ${(%)a}; v=plain; echo ${(e)v}
v=$'b\na\nb'; printf '<%s>' ${(f)v} "${(@f)v}" ${(of)v} ${(Of)v} ${(uf)v} ${(j:-:)${(f)v}} ${(j:-:)v}; v=a:b; printf '<%s>' ${(s.:.)v} ${(ps.:.)v}
a=(b a b); printf '<%s>' ${(o)a} ${(O)a} ${(Oa)a} ${(u)a} ${(U)a} ${(L)a} ${(C)a} "${(F)a}" "${(pj:\t:)a}" "${(@)a}" ${(l:2:)a} ${(r:2:)a}
typeset -A t; t=(a 1 b 2); echo ${(ok)t}; t=(a 1); echo ${(kv)t}
v=/usr/lib/a.tar.gz; echo ${v:h} ${v:t} ${v:r} ${v:e} ${v:u} ${v:l} ${v:s/a/b/} ${v:gs/r/x/} ${v:h2} ${v:t2} $v:h2; v='a b'; echo ${v:q}
v=folder/../link; echo ${${v:a}:t} ${${v:A}:t} ${${v:P}:t}; v=/none/such/file; echo ${v:A}
a=(p q r s); v=abcd; echo $a[2,3] $a[2,-1] $v[2] $v[2,-2] $v[-1] "<$v[-5]>" $a; v[2]=x; echo $v
a=(p q p); v='one two'; l=$'x\ny'; echo $a[(i)p] $a[(I)p] $a[(r)q*] $a[(R)p] $a[(Ie)q] $v[(w)2] $l[(f)2] ${v[(ws:o:)1]}
f() { local -h a=1; local -H b=2; echo $a $b; }; f; n=3; echo {1..$n}; v=A; echo $(( #v )) $"x"
echo none*(N) *(/) f*(.) *hidden(D)
print -n a; print -r 'b\tc'; print -R 'd\te'; print -l f g; print -f '%s-' h i; print -u 1 j; print -v v k; print $v 'l\tm'; print -P '%%'; print -D $HOME/x
read -A a <<<'x y'; echo $a[2]; set -A b p q; echo $b; zmodload zsh/datetime; strftime -s v %Y 100000000; echo $v; echo x | read v; echo $v
f() { emulate -LR zsh; setopt local_options local_traps multibyte extended_glob null_glob typeset_silent unset; [[ aab == a##b ]] && echo yes; }; f
f() { setopt local_options no_ksh_arrays no_nomatch no_sh_word_split no_warn_create_global no_xtrace prompt_subst prompt_percent no_prompt_bang; unsetopt prompt_subst; echo done; }; f
[[ ab12 =~ ([a-z]+)([0-9]+) ]] && echo $MATCH $match[2]; [[ 12 == <-> && ab == (ab|cd) ]] && echo groups; f() { local v; echo "${v-unset}"; }; f
f() { :; }; (( $+commands[sh] && ! $+commands[none] )) && echo a; (( $+functions[f] == 0 )) || echo b; ! (( ! $+functions[none] )) || echo c; echo $+commands[sh]
name=git; echo $name; v=$HOME/x; r='a&b'; echo "${v/#$HOME/~}" "${v/x/$r}" ${v//\//%%}
k[2]=a; echo "${k[*]}" $#k; v=abc; v[-9]=x; v[-2,-1]=y; echo $v; a=(p q); a[-5]=(r s); echo $a
