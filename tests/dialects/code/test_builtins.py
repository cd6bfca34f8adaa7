"""Builtins, variables and syntax that the shells share by name alone, against the real shells."""

import subprocess

import pytest

from dialects.code import nodes as code
from dialects.code.reading.scripts import read_script
from dialects.code.writing.verbatim import verbatim
from dialects.prompt.timeformat import for_any_library, needing_glibc
from dialects.reporting.diagnostics import Source, Span
from tests.support.real import PLAIN_SCENES
from translator.migration.migrating import migrate

AGREEING = {
    "zsh": [
        "for n in 1 127 128 134 139 157 162 255; do kill -l $n; done; all=($(kill -l)); echo $#all $all[15]",
        "echo $signals[14] $signals[-1] $CPUTYPE $MACHTYPE; umask; umask 177; umask",
        "which sh absent cd; echo $?; type sh cd absent; type absent >/dev/null || echo none",
        "cd -q $HERE; pushd -q folder; echo ${dirstack:t}; jobs -l >/dev/null; dirs -v | wc -l",
        "cd $HERE; echo *(/); print *(.); print -l *; echo *(D/); echo *(/)",
        'parts=(a "$NOTHING" b); echo $parts; for part in $parts; do echo -n .; done; echo $#parts',
        "read <$HERE/file; echo $REPLY; read -A <$HERE/file; echo $reply[2]; echo - $HERE",
        'local parts; echo $#parts; parts+=(a); parts+=("$HERE"); echo "${(j:-:)parts}" $#parts $parts',
        "autoload -U is-at-least; is-at-least 4.3.10 && echo a; is-at-least 5.10 || echo b; is-at-least 2 $# || echo c",
        "case $HERE in /*) echo a ;| *?) echo b ;& none) echo c ;; esac",
        "up=$HERE/folder/../x/./y; echo ${up:a} $(( 1_000 + $#HERE << 2 + 1 )); [[ -o login ]] || echo plain",
    ],
    "bash": [
        "for n in 0 1 128 134 139 157 162 170 191 200; do kill -l $n 2>/dev/null || echo none; done",
        "echo $HOSTTYPE; umask; type sh cd absent 2>/dev/null; echo $?; dirs -l +0; shopt -q login_shell || echo plain",
        '[[ $HERE =~ (/.) ]]; [[ $HERE =~ (^x) ]]; echo "<${BASH_REMATCH[1]}>"',
        'dot=${HERE:0:1}.; [[ $HERE =~ "$dot" ]] || echo a; [[ $dot =~ ^"$dot"$ && ! /x =~ ^"$dot"$ ]] && echo b',
        'echo "<${HERE: -500}>" "${HERE: -2}"; set -- a "$HERE"; echo "${!#}" "${@: -2}"; echo -n -; echo - $HERE',
        "case $HERE in /*) echo a ;;& *?) echo b ;& none) echo c ;; esac",
        'local new; [[ $NOTHING ]] && new=1; echo "${new-unset}"; read <"$HERE/file"; echo "$REPLY"',
        'for ((i = 0; i < ${#HERE}; i++)); do echo -n .; done; for i in a "$HERE"; do echo "$i"; done',
    ],
}
DIFFERING = {
    "zsh": [
        "dirs -v", "times", "limit", "hash", "where sh", "whence -v sh", "fc -ln -1", "history -1",
        "typeset -p HOME", "bindkey -lL main", "setopt", "echo $VENDOR", "echo ${(qq)PWD}",
        "[[ -o autocd ]] && echo on", "strftime %K 0",
    ],
    "bash": [
        "kill -l", "dirs -v", "times", "hash -t sh", "type -a sh", "fc -ln -1", "jobs -l", "declare -p HOME", "set -o",
        "bind -v", "echo $SHELLOPTS", "[[ -o vi ]] && echo vi", "shopt -q cdspell && echo on", "echo \"${PWD/a/&}\"",
    ],
}  # fmt: skip


def cases(table):
    return [(dialect, body) for dialect, bodies in table.items() for body in bodies]


def showing(dialect, body):
    return "setopt prompt_subst\n" * (dialect == "zsh") + f"show() {{\n{body}\n}}\nPS1='$(show | tr \"\\n\" ,)> '\n"


@pytest.mark.parametrize(("dialect", "body"), cases(AGREEING))
def test_what_is_translated_agrees(real, tmp_path_factory, monkeypatch, dialect, body):
    here = tmp_path_factory.mktemp("b")
    for folder in ("folder", ".hidden"):
        (here / folder).mkdir()
    (here / "file").write_text("one two\n")
    for target in ("folder", "file", "absent"):
        (here / f"to-{target}").symlink_to(target)
    monkeypatch.setitem(real.stage.environment, "HERE", str(here))
    real.assert_migrates(dialect, showing(dialect, body), tmp_path_factory.mktemp("rc"), scenes=PLAIN_SCENES[:1])


@pytest.mark.parametrize(("dialect", "body"), cases(DIFFERING))
def test_what_is_not_known_to_agree_is_a_loss(tmp_path, dialect, body):
    (tmp_path / "rc").write_text(showing(dialect, body))
    losses = [found.code for found in migrate(tmp_path / "rc", dialect).diagnostics if found.is_loss]
    assert losses == ["untranslatable-code"]


def statements(text, dialect):
    return read_script(text, dialect, Span(Source("rc", text), 0, len(text)))


def printed(dialect, text):
    return subprocess.run([dialect, "-c", text], capture_output=True, text=True, check=False).stdout


@pytest.mark.parametrize(("dialect", "ending"), [("zsh", ";|"), ("bash", ";;&")])
def test_a_case_that_tests_on_is_written_back(dialect, ending):
    text = f"case ab in a*) echo 1 {ending} x) echo 2 ;; *b) echo 3 ;; esac"
    assert printed(dialect, verbatim(statements(text, dialect), dialect)) == printed(dialect, text) == "1\n3\n"


@pytest.mark.parametrize("operator", ["&&", "||", "|"])
@pytest.mark.parametrize("inner", ["false && echo a", "echo a || echo b", "! echo a", "! echo a | cat"])
def test_a_chain_inside_a_chain_keeps_its_meaning(operator, inner):
    (side,), (other,) = statements(inner, "bash"), statements("tr a c </dev/null", "bash")
    for left, right, text in (
        (side, other, f"{{ {inner}; }} {operator} tr a c </dev/null"),
        (other, side, f"tr a c </dev/null {operator} {{ {inner}; }}"),
    ):
        for sign in ("", "!"):
            written = verbatim((code.Statement(code.Chain(operator, left, right), negated=bool(sign)),), "bash")
            assert printed("bash", f"{written}; echo $?") == printed("bash", f"{sign} {{ {text}; }}; echo $?")


def test_hours_are_written_for_any_c_library():
    format = "%l|%k|%-l|%0k|%%l"
    assert not set("kl") & set(for_any_library(format).replace("%%l", ""))
    shown = [printed("bash", f"TZ=UTC printf '%({text})T' 3600") for text in (format, for_any_library(format))]
    assert shown == [" 1| 1|1|01|%l"] * 2
    assert needing_glibc("%l %P %^a %4Y %5d %-d %%P") == ["%P", "%^a", "%5d"]


@pytest.mark.parametrize("dialect", ["bash", "zsh"])
def test_a_function_that_is_defined_if_it_is_missing(real, tmp_path, dialect):
    text = "if ! command -v mark >/dev/null; then mark() { echo own; }; fi\n" + showing(dialect, "mark")
    real.assert_migrates(dialect, text, tmp_path, scenes=PLAIN_SCENES[:1])
