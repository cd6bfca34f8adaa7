"""Each row of the tables of known constructs, on the real shells. What no row lists is a loss that names it."""

import os
import subprocess
from functools import cache
from pathlib import Path

import pytest

import dialects
from dialects.code.reading.meaning import with_meaning
from dialects.code.rules.announcing import announce_unknown, constructs
from dialects.emitting.config import Config
from dialects.prompt.ir import Role
from dialects.reporting.diagnostics import Report, Source
from translator import parse

SNIPPETS = Path(__file__).parent / "known"
SHELLS = {"bash": ["bash", "--norc"], "zsh": ["zsh", "-f"]}
FILES = "mkdir folder; echo text >file.txt; ln -s file.txt link; touch .hidden; touch -t 200001010000 old"


def snippets(shell):
    files = (SNIPPETS / "both.sh", *SNIPPETS.glob(f"{shell}.*"))
    return [line for file in files for line in file.read_text().splitlines()]


@cache
def config(shell, snippet):
    """The code runs as the file is loaded, and no pass has simplified it."""
    text = f"probe() {{\n{snippet}\n}}\nprobe\n"
    function, call = dialects.reader(shell).read_file(Source("rc", text))
    prompts = {Role.MAIN: parse("> ", shell)}
    return with_meaning(Config(shell, prompts, (), whole=True, functions=(function,), load=(call,)))


def printed(shell, scripts, folder):
    """One shell runs them all, each in a subshell."""
    folder.mkdir()
    for number, script in enumerate(scripts):
        (folder / f"{number}.rc").write_text(script)
    runs = "".join(f"(. ../{number}.rc) 2>&1 </dev/null; printf '\\036'\n" for number in range(len(scripts)))
    environment = {"PATH": os.environ["PATH"], "HOME": "/home/nobody", "LANG": "C.UTF-8"}
    command = [*SHELLS[shell], "-c", f"mkdir work; cd work; {FILES}\n{runs}"]
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, check=True)
    return done.stdout.split("\x1e")[:-1]


@pytest.mark.parametrize("shell", SHELLS)
def test_each_known_construct_has_a_snippet(shell):
    found = {name for snippet in snippets(shell) for name, _ in constructs(config(shell, snippet))}
    assert sorted(found ^ dialects.semantics(shell).known) == []


@pytest.mark.parametrize("target", SHELLS)
@pytest.mark.parametrize("source", SHELLS)
def test_each_snippet_prints_the_same_with_no_loss(source, target, tmp_path):
    lines = [line for line in snippets(source) if not line.endswith(f"# not for {target}")]
    ports, reports = [], []
    for snippet in lines:
        ports.append(dialects.emitter(target).emit(config(source, snippet), report := Report()))
        reports.append([found.message for found in report.diagnostics if found.is_loss])
    expected = printed(source, [f"probe() {{\n{line}\n}}\nprobe\n" for line in lines], tmp_path / "source")
    results = zip(lines, expected, printed(target, ports, tmp_path / "target"), reports, strict=True)
    assert [(line, want, got, losses) for line, want, got, losses in results if want != got or losses] == []
    assert all(expected)


@pytest.mark.parametrize("shell", SHELLS)
def test_a_here_document_without_lines_is_empty(shell, tmp_path):
    port = dialects.emitter(shell).emit(config(shell, "wc -c <<END\nEND\nwc -c <<END\n\nEND"), Report())
    assert printed(shell, [port], tmp_path / "run")[0].split() == ["0", "1"]


@pytest.mark.quick
def test_the_usual_colours_are_known():
    announce_unknown(config("zsh", 'echo "$fg[red]$reset_color"'), "bash", report := Report())
    assert not report.diagnostics


UNKNOWN = [
    ("zsh", "echo ${(@M)list#?}; list=(a b)", "the flag `(M)` with `#` on a list"),
    ("zsh", "opts=-n; print $opts a", "`print` with a computed option"),
    ("zsh", "for i in 1 2; do local s; s=$i; done", "a variable that is declared again"),
    ("zsh", "s=ab; echo ${s/$t/x}; t=b", "a replacement without a pattern"),
    ("bash", 'local -a l=("${l[@]}" a)', "a local array that starts from the outer one of its name"),
    ("zsh", "print -O a b", "`print -O`"),
    ("zsh", "setopt brace_ccl", "the option `braceccl`"),
    ("zsh", "echo {1..8..-3}", "the range `{1..8..-3}`"),
    ("zsh", "a=(1 2); a[-7]=3", "an assignment to an element that may lie before the start"),
    ("zsh", "echo $(( 1 $sign 2 ))", "arithmetic that has no fixed form"),
    ("zsh", "eval 'print -o b a'", "`print -o`"),
    ("zsh", 'for item in "${never[@]}"; do :; done', "all elements of a variable that is never set"),
    ("bash", "run=echo; $run -n a", "a builtin that is called through a variable"),
    ("bash", "declare +x v", "an attribute that is taken away"),
    ("bash", "n=010; echo $((n))", "a variable that holds an octal number"),
    ("bash", 'IFS=:; v="$@"', "a list that is joined by an assignment while IFS is changed"),
    ("zsh", 'echo $fg["red"]', "a key in quotes"),
    ("zsh", "while getopts a option; do :; done", "`getopts`"),
    ("bash", "echo a 10>&1", "the redirection `10>&`"),
    ("bash", "f() { a | b; echo ${PIPESTATUS[0]}; }", "`$PIPESTATUS` behind a pipeline of the code's own"),
    ("bash", "set -e", "`set -e`"),
    ("bash", "a[5]=x; echo ${#a[@]}", "all of an array that may have gaps"),
    ("bash", "a=(x y); a=z", "text that is given to an array"),
    ("bash", "IFS='x '; read -r a b", "`read` with both blanks and other characters in IFS"),
    ("bash", "IFS=/; echo $PWD/x", "splitting this word at other characters than blanks"),
    ("bash", "echo {1..$n}", "a computed range in braces"),
    ("bash", "printf %d 077", "`077` as a whole number"),
    ("bash", "[ -a file ]", "`test -a …`"),
    ("bash", "echo $-", "the variable `$-`"),
    ("zsh", "d=.; echo {1$d.3}", "this computed range"),
    ("zsh", "echo ${u:-''}", "empty quotes beside or inside an expansion that is not quoted"),
    ("zsh", "readonly r=1", "`readonly` that makes a local variable"),
    ("bash", "command read v <file", "`command` with a builtin that is no program"),
    ("bash", "f() { shift 2; }; echo $(f a)", "`shift` of more arguments than there are"),
    ("bash", "true | exit 3", "a pipeline that ends in `exit` or `return`"),
    ("bash", 'echo a | echo "$(cat)"', "a substitution that reads from a pipe"),
    ("bash", "a=(x); [[ -v a ]]", "the test `-v` of an array or an element"),
    ("bash", "$(true) $(false)", "a command that is all made of substitutions"),
    ("bash", "eval 'echo $((n))'", "a variable in arithmetic inside `eval`"),
    ("bash", "declare -A t=([k]=v); echo $t", "a table without a key"),
    ("bash", "echo a{1\\}2,3}", "a quoted comma or brace beside braces"),
    ("zsh", "type -p a b", "`type -p` of several names"),
    ("bash", "echo $0", "the variable `$0`"),
    ("bash", "f() { echo $(( $1 * 2 )); }; for n in 1.5; do f $n; done", "text that is worked out as a number"),
    ("bash", "l=(a '*'); echo ${l[@]}", "a pattern for files in a variable"),
    ("zsh", "f() { return $1; }; f -1", "a status that is not between 0 and 255"),
    ("zsh", 'l=(a); unset l; echo "${l[@]}"', "all of an array that may not be set"),
    ("zsh", "shift -p 2", "`shift` with an option"),
    ("zsh", "print -P '$(date)'", "a command in text that is expanded again"),
    ("bash", "echo a | cat <file", "a redirection that competes with a pipe"),
    ("zsh", "cat =(date)", "`=(…)` as an argument"),
    ("bash", "<file", "a redirection without a command"),
    ("bash", "echo a >&3-", "the redirection `>&3-`"),
    ("bash", "printf %d 2>&1", "an error of the shell's own that is caught"),
    ("bash", "read -d , v", "`read -d` without `-r`"),
    ("bash", "type -t local", "`type` of a builtin or a keyword"),
    ("bash", "command -V git", "`command -V`"),
    ("bash", "builtin command ls", "`builtin` without a command of its own"),
    ("bash", "f() { unset v; }; v=1 f", "an assignment in front of code that may change it"),
    ("bash", "for i in 1; do break 2; done", "`break` outside the body of its loop"),
    ("bash", "CDPATH=/", "an assignment to `$CDPATH`"),
    ("bash", "declare -f f", "the text of a function"),
    ("bash", "case a in [[.a.]]) ;; esac", "this class of characters"),
    ("bash", "[[ a =~ { ]]", "a count that follows nothing in a regular expression"),
]


@pytest.mark.quick
@pytest.mark.parametrize(("shell", "snippet", "name"), UNKNOWN)
def test_an_unknown_construct_is_a_loss_that_names_it(shell, snippet, name):
    announce_unknown(config(shell, snippet), "fish", report := Report())
    assert [(found.message, found.is_loss) for found in report.diagnostics] == [
        (f"{name} is not known to give the same in fish", True)
    ]
