## unquoted variables are split
show $WORDS a$WORDS "a b"$WORDS"c" $ROWS; list=($WORDS x); show "${list[@]}" ${list[@]} $list; show ${N:+"$WORDS"} ${NONE:+"$WORDS"}
f() { local IFS=/; show $FILE; }; f; old=$IFS; IFS=$'\n'; show $ROWS; IFS=$old; show $ROWS; echo work/*.none
## case of letters
word='élan vital'; show "${word^^}" "${word^}" "${FILE,,}" "${word@U}"; word=ABC; show "${word,}"
## regular expressions
[[ $FILE =~ ^/([a-z]+)/(x)?(.*)\.gz$ ]] && show "${BASH_REMATCH[@]}"; [[ $N =~ x ]] || show "${BASH_REMATCH[1]}"
[[ a.b =~ "a.b" && ! axb =~ "a.b" ]] && echo quoted; regex='([0-9]+) (b|c)'; [[ 'a 12 c' =~ $regex ]] && echo "${BASH_REMATCH[2]}"
[[ $ROWS =~ (e.*w) ]] && show "$BASH_REMATCH"; [[ 'a\b' =~ [[:alpha:]]\\ ]] && echo back
## patterns
show "${FILE##+([a-z/])}" "${WORDS%%*( )}" "${FILE//@(srv|app)/x}"; [[ $N == @(1|7) ]] && echo a; [[ $N == !(1|2) ]] && echo b; [[ $N == !(7) ]] || echo c
pattern='*.g?'; [[ $FILE == $pattern ]] && echo d; [[ $FILE == "$pattern" ]] || echo e; case $N in 7) echo f ;;& [0-9]) echo g ;;& x) echo h ;; esac
## names in variables
name=FILE; show "${!name}"; set_it() { printf -v "$1" %s "$2"; }; f() { local mine; set_it mine 1; set_it global 2; echo $mine; }; f; echo "$mine" $global
name=NONE; show "${!name:-none}"; g() { echo "${!#}" $FUNCNAME; }; g a b; declare -F g >/dev/null && echo there; type -t g; type -t sed; [[ -v N ]] && echo set
## arrays from input
read -ra list <<<"$WORDS"; show "${list[@]}" "${!list[@]}"; IFS=/ read -ra list <<<"$FILE"; show "${list[@]}"; mapfile -t list <work/a.txt; show "${list[@]}"
unset 'list[-1]'; show "${list[@]}"; list=one; show "${list[@]}"; list[${#list[@]}]=end; show "${list[@]}"; show $((010 + 1))
## statuses of a pipeline
false | true; echo "${PIPESTATUS[*]}"
## time
printf '%(%Y)T\n' -1; printf -v day '%(%F)T' 86400000; echo $day
## quotes inside a default
show "${N:+$'a\tb'}"
## separators and arrays that are named at prompt time
split() { local IFS=${3:-$' \t\n'}; eval -- "$1=(\$2)"; }; first() { local -a all=("${!1}"); show "${all[@]}"; }
f() { local -a parts; split parts "$FILE" /; first 'parts[@]'; split parts "$WORDS"; show "${parts[@]}"; IFS=$N read -r a b <<<17273; show $a $b; }; f
## nothing is printed by these
f() { :; }; export -f f; [[ -z $(jobs) ]] && echo idle; type -t no-such || echo none
## the folder comes back
(command cd work; pwd); pwd
## an array that only eval fills
fill() { eval "$1=(a b)"; }; f() { local made; fill made; show "${made[@]}" "${made[1]}" "${N[@]}" "${NONE[@]}" ${#made[@]}; }; f
## the last argument is only saved and put back
give() { return "$1"; }; hooks() { local code=$? last=$_; give "$code" "$last"; echo $?; : "$last"; }; (exit 4); hooks
## printf -v with several arguments in one word
printf -v all %s {a,b}c; printf -v words %s $WORDS; show "$all" "$words"
