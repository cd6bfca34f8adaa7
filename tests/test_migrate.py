"""Whole configs, migrated and compared with the originals in the real shells."""

import pytest

from tests.real import GIT_SCENES, HOSTILE
from translator.migration.migrating import migrate
from translator.parsing import other_dialect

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
CASES = [
    pytest.param(dialect, text, id=f"{dialect}-{name}")
    for dialect, configs in (("zsh", ZSH), ("bash", BASH))
    for name, text in configs.items()
]


@pytest.mark.parametrize(("dialect", "text"), CASES)
def test_config(real, tmp_path, dialect, text):
    real.assert_migrates(dialect, text, tmp_path)


@pytest.mark.parametrize(("dialect", "text"), [case for case in CASES if "~/" not in case.values[1]])
def test_config_when_run(real, home, tmp_path, dialect, text):
    real.assert_migrates(dialect, text, tmp_path, run=True)


@pytest.mark.parametrize(("dialect", "text"), CASES)
def test_the_way_back_gives_the_original_prompt(real, tmp_path, dialect, text):
    (tmp_path / "old").write_text(text)
    (tmp_path / "new").write_text(migrate(tmp_path / "old", dialect).code)
    back = migrate(tmp_path / "new", other_dialect(dialect)).code
    command = "cd ~/src/draft;"
    assert real.lines(dialect, back, command, status=1) == real.lines(dialect, text, command, status=1)


@pytest.mark.parametrize(("theme", "losses"), [("adam1", ("parser-state",)), ("fade", ()), ("walters", ())])
def test_promptinit_themes(real, home, tmp_path, theme, losses):
    """adam1 has %_ in its PS2."""
    text = f"autoload -Uz promptinit; promptinit; prompt {theme}\n"
    real.assert_migrates("zsh", text, tmp_path, run=True, losses=losses)


def test_jobs_are_counted_in_a_subshell(real, tmp_path):
    (tmp_path / "bashrc").write_text('PS1=\'$(jobs -r | wc -l | tr -d " ") $(jobs -s | wc -l | tr -d " ")> \'')
    assert real.lines("zsh", migrate(tmp_path / "bashrc").code, "sleep 9 &") == ["1 0> "]


def test_ps0_and_a_debug_trap_of_the_users_own(real, tmp_path):
    (tmp_path / "bashrc").write_text("PS1='> ' PS0='[\\W]\\n'")
    with real.stage.shell("zsh", migrate(tmp_path / "bashrc").code) as session:
        session.run("cd /usr;")
        assert "[usr]" in session.type("\x15:\r¦").lines()
    (tmp_path / "zshrc").write_text('preexec() { seen=$(echo $1) }\nprecmd() { PROMPT="${seen%%;*} $steps> " }')
    rc = "trap 'steps=counted' DEBUG\n" + migrate(tmp_path / "zshrc").code
    assert real.lines("bash", rc, "steps= && true one | true two;") == ["steps= && true one | true two counted> "]


@pytest.mark.parametrize(
    ("dialect", "text"),
    [
        ("bash", 'build() { PS1="$PWD> "; }\nPROMPT_COMMAND=build'),
        ("zsh", 'setopt prompt_subst\nprecmd() { PROMPT="${PWD//\\%/%%}> " }'),
    ],
)
def test_a_pasted_folder_name_stays_text_though_the_original_runs_it(real, tmp_path, dialect, text):
    (tmp_path / "rc").write_text(text)
    with real.stage.shell(other_dialect(dialect), migrate(tmp_path / "rc", dialect).code) as session:
        assert f"{HOSTILE.folder}> " in "".join(session.enter(HOSTILE).lines())
    assert not (real.stage.home / HOSTILE.folder / "RAN").exists()


@pytest.mark.parametrize("run", [False, True])
def test_only_what_the_prompt_needs_comes_along(home, run):
    (home / "colours.zsh").write_text("tone=blue\nexport API_KEY=hunter2\n")
    (home / ".zshrc").write_text(
        "alias deploy='ssh secret-host'\nexport TOKEN=swordfish PATH=/secret/bin:$PATH\n"
        "for file in ~/{colours,absent}.zsh; do [[ -r $file ]] && source $file; done\n"
        "if [[ -n $HOME ]]; then PASSWORD=letmein; mark=+; fi\nlogin() { echo $PASSWORD }\n"
        "# Shows the mark.\nshow() { print -n $mark }\nsetopt prompt_subst\nPROMPT=\"%F{$tone}\"'$(show)%f '\n"
    )
    code = migrate(home / ".zshrc", run=run).code
    assert [word for word in ("hunter2", "secret", "swordfish", "letmein", "login") if word in code] == []
    assert "function show {" in code
    assert ("# Shows the mark." in code) != run


def test_a_hook_that_only_keeps_books_is_left_out(tmp_path):
    (tmp_path / "zshrc").write_text(
        "book() { print $PWD; print failed >&2 }\nkeep() { (book &); book >>~/.visits; print no >&2 }\n"
        "tell() { printf '\\e]7;%s\\a' $PWD }\nprecmd_functions=(keep tell)\nPROMPT='> '\n"
    )
    assert "function" not in migrate(tmp_path / "zshrc").code


def test_nothing_is_run_without_the_flag(home):
    (home / ".bashrc").write_text('touch ~/ran\nwho=$(touch ~/ran)\neval "$(touch ~/ran)"\nPS1="$who> "\n')
    found = [(d.code, d.span.line) for d in migrate(home / ".bashrc").diagnostics if d.code == "needs-run"]
    assert found == [("needs-run", 3)]
    assert not (home / "ran").exists()


def test_a_choice_stays_a_choice(real, tmp_path):
    (tmp_path / "zshrc").write_text("[[ -n $SSH_TTY ]] && PROMPT='far> ' || PROMPT='near> '\n")
    code = migrate(tmp_path / "zshrc").code
    assert [real.lines("bash", code, environment={"SSH_TTY": tty}) for tty in ("", "x")] == [["near> "], ["far> "]]


def test_a_statement_that_cannot_be_read_costs_only_itself(real, tmp_path):
    rc = "broken() {\n  { a } always { b }\n}\nfor key value in a b; do\n  : $key\ndone\nPROMPT='%1~> '\n"
    real.assert_migrates("zsh", rc, tmp_path, scenes=GIT_SCENES[:1])


@pytest.mark.parametrize(
    ("dialect", "text", "code"),
    [
        ("zsh", "setopt prompt_subst\nsource $NOWHERE/x\nPROMPT='$(from_plugin)'", "needs-run"),
        ("zsh", "zle-keymap-select() { PROMPT=$KEYMAP }\nzle -N zle-keymap-select\nPROMPT=x", "no-counterpart"),
        ("zsh", 'precmd() { PROMPT="$(jobs | wc -l)" }', "untranslatable-code"),
        ("zsh", "precmd() { PROMPT=$EPOCHSECONDS }", "untranslatable-code"),
        ("zsh", "precmd() { PS2='%_> ' }", "parser-state"),
        ("bash", "f() { PS1='\\v> '; }\nPROMPT_COMMAND=f", "shell-identity"),
        ("bash", "f() { command -v __git_ps1 >/dev/null && __git_ps1; }\nPS1='$(f)'", "untranslatable-code"),
        ("zsh", "f() { PROMPT=$KEYMAP; zle reset-prompt }\nzle -N zle-keymap-select f\nPROMPT=x", "no-counterpart"),
        ("zsh", "zle_highlight=(default:bold)\nPROMPT=x", "no-counterpart"),
        ("bash", "bind 'set show-mode-in-prompt on'\nPS1=x", "no-counterpart"),
        ("bash", "f() { PS1=${never_set?}; }\nPROMPT_COMMAND=f", "untranslatable-code"),
        ("bash", "f() { PS1=$(nosuchtool 2>&1); }\nPROMPT_COMMAND=f", "untranslatable-code"),
    ],
)
def test_losses_are_announced(tmp_path, dialect, text, code):
    (tmp_path / "rc").write_text(text)
    assert [found.code for found in migrate(tmp_path / "rc", dialect).diagnostics if found.is_loss] == [code]


def test_a_large_file_reads_its_functions_when_they_are_needed(real, tmp_path):
    filler = "".join(f"other{number}() {{\n  echo {number}\n}}\n" for number in range(900))
    real.assert_migrates("zsh", filler + "precmd() {\n  PROMPT=$(other7)\n}\n", tmp_path, scenes=GIT_SCENES[:1])


@pytest.mark.parametrize(("control", "is_lost"), [("erasedups", True), ("ignoreboth", False)])
def test_a_history_number_that_zsh_counts_differently_is_reported(real, tmp_path, control, is_lost):
    (tmp_path / "bashrc").write_text(text := f"HISTCONTROL={control}\nPS1='\\!> '\n")
    translation, numbers = migrate(tmp_path / "bashrc"), []
    for dialect, rc in (("bash", text), ("zsh", translation.code)):
        with real.stage.shell(dialect, rc) as session:
            numbers.append([session.run(f": {word};").lines() for word in "aba"])
    assert (numbers[0] != numbers[1]) is is_lost
    assert any(found.is_loss for found in translation.diagnostics) is is_lost


@pytest.mark.parametrize(
    ("dialect", "keys", "warns"),
    [("zsh", "${(k)tones}", True), ("zsh", "${(ko)tones}", False), ("bash", "${!tones[*]}", True)],
)
def test_unsorted_keys_get_a_warning(tmp_path, dialect, keys, warns):
    start = "setopt prompt_subst\n" * (dialect == "zsh")
    (tmp_path / "rc").write_text(f"{start}typeset -A tones=([a]=1 [b]=2)\nlist() {{ echo {keys}; }}\nPS1='$(list)> '\n")
    messages = [found.message for found in migrate(tmp_path / "rc", dialect).diagnostics]
    assert any("another order" in message for message in messages) is warns
