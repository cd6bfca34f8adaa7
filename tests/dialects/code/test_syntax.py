"""Each way to write a command is read as its shell reads it, or reported."""

import subprocess

import pytest

from dialects.code import nodes as code
from dialects.code.reading.scripts import read_file
from dialects.code.writing.verbatim import verbatim
from dialects.reporting.diagnostics import Source
from tests.support.real import PLAIN_SCENES
from translator.migration.migrating import migrate

ZSH = r"""
f() {echo a}; f
f() {echo a; echo b}; {f}
f() {x=(a b)}; f; echo $x
f() { export X=1 }; f; echo $X
f() {}; f; echo $?
f() echo $1; f a
f() if true; then echo a; fi; f
f() (echo a); f
a b () { echo x }; a; b
function a b { echo x }; a; b
function f() {echo a}; f
function f; echo a && echo b; f
f() { echo a } >/dev/null; f; echo b
echo {a,b} a}b {c} \}
if [[ -n a ]] { echo a } else { echo b }
if (( 0 )) {echo a} elif (( 0 )) {echo b} elif [[ a == a ]] {echo c} else {echo d}
if (( 0 )) { echo a } else echo b; fi
if (( 1 )) echo a && echo b; echo c
if (( 0 )) echo a; echo b
if { true } { echo a }
if (true) echo a
if [[ a ]] then echo a; fi
if true; then; echo a; else; fi
if [[ a ]] if [[ -z a ]] echo a; echo b
if (( 1 )) { if (( 0 )) { echo a } else { echo b } }
for x (a b) echo $x; echo c
for x (a b) { echo $x }
for x (a b); do echo $x; done
for x in a b; echo $x
for x in a b; { echo $x }
for x (a b) for y (c d) echo $x$y
for k v (a b c d e) echo $k-$v
for k v in a b c d; do echo $k-$v; done
f() { for x; echo $x }; f a b
for (( i = 0; i < 2; i++ )) echo $i
for ((i=0;i<2;i++)) {echo $i}
foreach x (a b) echo $x; echo c; end
foreach x (a b)⏎ foreach y (c) ⏎ echo $x$y⏎ end⏎end
for x (a # one⏎ b) echo $x
i=2; while (( i-- )) { echo $i }
i=2; while (( i-- )) echo $i
i=0; until [[ $i == 2 ]] { (( i++ )) }; echo $i
repeat 2 echo a
typeset -A t; t[\[]=a; t[x\]]=b; echo ${t[\[]}${t[x\]]}
n=1; repeat n+1 { repeat 2 echo a; echo b }
repeat 2; do echo a; done
case a { a) echo 1;; b) echo 2 }
case a in (a|b)) echo 1;; esac
case ab in (a|c)b) echo 1;; esac
case ab in ((a|c)b) echo 1;& x) echo 2;; *) echo 3;; esac
case '' in (|a) echo 1 ;; esac
case 12 in <1-20>) echo 1; esac
() { echo $2 } a 'b c'
function { echo $# } a b; echo c
() echo a
{ false } always { echo a }; echo $?
echo a >/dev/null &|⏎echo b
echo a >/dev/null &! echo b
{ echo a >&2 } |& tr a b
echo a >! f; echo b >>! f; echo c &>>| f; cat f
echo a >& f; echo b >>& f; < f
echo a 1&>/dev/null; echo b 2&>/dev/null
echo a >/dev/null | tr a b
echo a >f >/dev/null; cat f
>f echo a; cat f
setopt rc_quotes⏎echo 'it''s' "''" ''
echo 'a''b'
noglob echo * {a,b}; nocorrect echo a; - echo b; builtin echo c; command echo d
nocorrect x=1; echo $x
echo =sh
f() { 2=b$1; 1+=c; echo $@ }; f a x y
[[ a == (a|b) && ( b < c || ! -n '' )⏎ && -a != -b ]] && echo a
[[ a =~ ^(a|b)$ ]] && {echo a}
echo a; ; echo b
cat <<E; if (( 1 )) echo c⏎a {b} $((1 + 1))⏎E
echo $(if (( 1 )) {echo a};) "$(for x (b) echo $x)"
echo é; if [[ é ]] {echo ü}
time (echo a) 2>/dev/null; ! {false} && echo b
""".strip().split("\n")
REPORTED = [
    "echo a >one >two",
    "echo a >{one,two}",
    "cat <one <two",
    "echo a >one | cat",
    "coproc cat",
    "select x (a b) echo $x",
    "{ return } always { echo a }",
]


def output(shell, text, folder):
    (folder / "script").write_text(text)
    done = subprocess.run([shell, "script"], cwd=folder, capture_output=True, text=True, stdin=subprocess.DEVNULL)
    return done.stdout


@pytest.mark.parametrize("line", ZSH)
def test_zsh_does_the_same_with_what_was_read(tmp_path, line):
    text = line.replace("⏎", "\n") + "\n"
    statements = read_file(Source("rc", text), "zsh")
    assert not [node for node in code.walk(statements) if isinstance(node, code.Unreadable)]
    assert output("zsh", verbatim(statements, "zsh"), tmp_path) == output("zsh", text, tmp_path) != ""


@pytest.mark.quick
@pytest.mark.parametrize("line", REPORTED)
def test_what_has_no_counterpart_is_reported(tmp_path, line):
    (tmp_path / "zshrc").write_text(f"precmd() {{\n  {line}\n  PROMPT=$PWD\n}}\n")
    assert [found.span.line for found in migrate(tmp_path / "zshrc").diagnostics if found.is_loss] == [2]


@pytest.mark.quick
def test_places_are_those_of_the_source():
    text = "é=1\nif [[ é ]] {for x (a) y='ü'; z=2 }"
    assigns = [node for node in code.walk(read_file(Source("rc", text), "zsh")) if isinstance(node, code.Assign)]
    assert [assign.span.text for assign in assigns[-2:]] == ["'ü'", "2"]


def test_short_forms_in_a_prompt(real, tmp_path):
    text = """setopt prompt_subst
        part() print -n $1
        build() {for k v (a 1 b 2) part $k$v; repeat 2 part +; () {part $1} x; {false} always {part y}; part $?}
        precmd() {if [[ $PWD == / ]] {m=root } else {m=$(build) }}
        PROMPT='$m> '
    """
    real.assert_migrates("zsh", text, tmp_path, scenes=PLAIN_SCENES[:2])


@pytest.mark.parametrize(
    ("new", "old"),
    [
        ("${ tag; }", "$(tag)"),
        ('${ { echo "}"; } | tr "}" a; }', "$(echo a)"),
        ("${| REPLY=$?; }", "$?"),
        ("${| REPLY=${PWD##*/}; }", "${PWD##*/}"),
    ],
)
@pytest.mark.parametrize("form", ["PS1='@> '", 'f() { PS1="@> "; }\nPROMPT_COMMAND=f'])
def test_commands_in_braces_are_translated(real, tmp_path, form, new, old):
    """bash has them from 5.3 on, so the form that any bash reads stands for the original."""
    before = "tag() { echo a; }\n"
    (tmp_path / "bashrc").write_text(before + form.replace("@", new))
    translation = migrate(tmp_path / "bashrc")
    assert translation.is_exact
    real.assert_same("bash", before + form.replace("@", old), translation.code, PLAIN_SCENES[:1])


def test_what_commands_in_braces_set_stays_set(real, tmp_path):
    (tmp_path / "bashrc").write_text("count() { n=$((n + 1)); echo $n; }\nPS1='${ count; } ${ count; }> '")
    first, second = map(int, real.lines("zsh", migrate(tmp_path / "bashrc").code)[0].removesuffix("> ").split())
    assert 1 < first == second - 1
