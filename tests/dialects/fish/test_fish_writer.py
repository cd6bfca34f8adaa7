"""Code of other shells, written as fish: both run in their real shells, and must print the same."""

import os
import re
import subprocess
from pathlib import Path

import pytest

import dialects
from dialects.code.reading.meaning import with_meaning
from dialects.code.reading.scripts import read_script
from dialects.emitting import library
from dialects.emitting.config import Config
from dialects.fish.emitting.user_code import UserCode
from dialects.reporting.diagnostics import Report, Source, Span
from tests.dialects.code import test_known

SHELLS = {"bash": ["bash", "--norc", "-O", "extglob"], "zsh": ["zsh", "-f"], "fish": ["fish", "--no-config"]}
COMMON = {"show": 'show() { printf "<%s>" "$#" "$@"; echo; }\n', "ROWS": "ROWS=$(printf 'one\\ntwo b\\nthree')\n"}
ENVIRONMENT = {"WORDS": " two  words ", "FILE": "/srv/my app/x.tar.gz", "N": "7"}


def snippets(name, dialects):
    """Each starts at a comment that names it."""
    text = (Path(__file__).parent / "snippets" / name).read_text(encoding="utf-8")
    found = re.findall(r"(?ms)^## (.*?)\n(.*?)(?=^## |\Z)", text)
    return [pytest.param(dialect, body, id=f"{dialect}: {title}") for title, body in found for dialect in dialects]


def as_fish(dialect, text):
    statements = read_script(text, dialect, Span(Source("snippet", text), 0, len(text)))
    config = Config(dialect, {}, (), whole=True, load=statements)
    user = UserCode(with_meaning(config), report := Report())
    load = user.load()
    own = "\n".join([*user.preamble(), *load])
    helpers = library.needed_by(own, "fish", user.features)
    return "\n".join([*helpers, own]), [found.message for found in report.diagnostics if found.is_loss]


def run(dialect, text, folder):
    environment = {**ENVIRONMENT, "PATH": os.environ["PATH"], "HOME": str(folder), "LC_ALL": "C.UTF-8", "TERM": "xterm"}
    done = subprocess.run([*SHELLS[dialect], "-c", text], cwd=folder, env=environment, capture_output=True, input=b"")
    return done.stdout.decode(errors="replace").split("\n"), done.stderr.decode()


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    made = tmp_path_factory.mktemp("snippets").resolve()
    (made / "work/deep").mkdir(parents=True)
    for name, text in {"a.txt": "  first line \nsecond\n\n", "b.txt": ""}.items():
        (made / "work" / name).write_text(text)
    return made


@pytest.mark.parametrize(
    ("dialect", "body"),
    [*snippets("both.sh", ("bash", "zsh")), *snippets("bash.sh", ("bash",)), *snippets("zsh.zsh", ("zsh",))],
)
def test_fish_prints_the_same(dialect, body, folder):
    text = "".join(line for name, line in COMMON.items() if name in body) + body
    written, losses = as_fish(dialect, text)
    expected = run(dialect, text, folder)
    assert expected[0] != [""] and not expected[1]
    assert (run("fish", written, folder), losses) == (expected, []), written


@pytest.mark.parametrize(
    ("dialect", "text"),
    [
        ("bash", "f() { sleep 1; }; f &"),
        ("bash", "f() { declare -n other=$1; }"),
        ("bash", 'eval "$WORDS"'),
        ("bash", "echo $HISTCMD"),
        ("bash", "for a in 1; do for b in 2; do break 2; done; done"),
        ("bash", "printf %q x"),
        ("bash", "source ./other"),
        ("bash", "exit 1"),
        ("bash", "echo a | while read x; do n=1; done; echo $n"),
        ("bash", "sum=1+2; echo $((sum * 2))"),
        ("bash", "echo $((N << WORDS))"),
        ("bash", "printf %06s a"),
        ("bash", r"read word <<<'a\ b'"),
        ("bash", "printf a | while read -r line; do :; done"),
        ("bash", "echo a | read -r line; echo $line"),
        ("bash", "f() { set -- $1; }; IFS=:; f a:b"),
        ("bash", "f() { IFS=:; }; f; set -- $FILE"),
        ("bash", "[ $N ] && { if [ $N ]; then IFS=:; fi; }; set -- $FILE"),
        ("bash", 'set -- ${NONE:-"$FILE"}'),
        ("zsh", "names=(); echo ${+names}"),
        ("zsh", "print -l x${=WORDS}y"),
        ("bash", "for verb in readonly; do $verb a=1; done"),
        ("bash", "pattern='+(a)'; echo ${FILE//$pattern}"),
        ("bash", "f() { local a=1; local a; echo $a; }"),
        ("bash", "f() { :; }; declare -f f"),
        ("bash", "echo $(echo a; <file)"),
        ("bash", "place=1; echo ${!place}"),
        ("bash", "marks=(a '*'); echo ${marks[1]}"),
        ("zsh", "(( other[3] = 1 ))"),
        ("bash", "f() { local LC_ALL=C; echo ${#1}; }"),
        ("bash", "echo $((0x$WORDS))"),
        ("zsh", "echo ${(e)WORDS}"),
        ("zsh", "echo $(( N / 2.0 ))"),
        ("zsh", "echo *(om[1])"),
        ("zsh", "setopt ksh_arrays"),
        ("zsh", "typeset -Z3 number"),
        ("zsh", "[[ -o autocd ]]"),
    ],
)
def test_what_fish_cannot_do_is_a_loss(dialect, text):
    written, losses = as_fish(dialect, text)
    assert len(losses) == 1
    assert subprocess.run([*SHELLS["fish"], "--no-execute", "-c", written]).returncode == 0


@pytest.mark.parametrize("dialect", ["bash", "zsh"])
def test_each_known_construct_prints_the_same_or_is_a_loss(dialect, tmp_path):
    exact = {}
    for snippet in test_known.snippets(dialect):
        written = dialects.emitter("fish").emit(test_known.config(dialect, snippet), report := Report())
        if not any(found.is_loss for found in report.diagnostics):
            exact[snippet] = written
    assert len(exact) > len(test_known.snippets(dialect)) * 2 // 3
    originals = [f"probe() {{\n{snippet}\n}}\nprobe\n" for snippet in exact]
    expected = test_known.printed(dialect, originals, tmp_path / "source")
    subprocess.run(["sh", "-c", f"mkdir work; cd work; {test_known.FILES}"], cwd=tmp_path, check=True)
    environment = {"PATH": os.environ["PATH"], "HOME": "/home/nobody", "LANG": "C.UTF-8", "XDG_DATA_HOME": tmp_path}
    settings = {"cwd": tmp_path / "work", "env": environment, "input": "", "stdout": subprocess.PIPE, "text": True}
    runs = (
        subprocess.run([*SHELLS["fish"], "-c", each], stderr=subprocess.STDOUT, **settings) for each in exact.values()
    )
    results = zip(exact, expected, (done.stdout for done in runs), strict=True)
    assert [(snippet, want, got) for snippet, want, got in results if want != got] == []


def test_a_table_of_colours_becomes_set_color():
    text = "typeset -A ink; ink=(red $'\\e[1;31m' blue $'\\e[1;34m' none '')"
    text += "; tone=red; ((N)) && tone=blue; echo $ink[$tone]"
    written = as_fish("zsh", text)[0]
    assert written.endswith('echo "$(set_color --bold $tone)"') and "ink" not in written
    assert "_ptrans_lookup" in as_fish("zsh", text.replace("tone=blue", "tone=none"))[0]


def test_plain_code_reads_as_plain_fish():
    text = """
        part() {
          local name=$1 branch
          # The branch, if there is one
          branch=$(git branch --show-current 2>/dev/null)
          if [[ -z $branch ]]; then return; elif [[ $branch == release/* ]]; then count=$((${#branch} + 1)); fi
          case $name in a | b*) echo "$name: $branch" ;; esac
        }
    """
    assert as_fish("bash", text)[0].split("\n") == [
        "function part --argument-names name",
        "    # The branch, if there is one",
        '    set -l branch "$(git branch --show-current 2>/dev/null)"',
        '    if test -z "$branch"',
        "        return",
        "    else if string match -q -- 'release/*' \"$branch\"",
        '        set -g count (math (string length -- "$branch") + 1)',
        "    end",
        '    switch "$name"',
        "        case a 'b*'",
        '            echo "$name: $branch"',
        "    end",
        "end",
    ]
