"""Lowering, from tree to tree; and what the writers make of it, on the real shells."""

import os
import re
import subprocess
from pathlib import Path

import pytest

import dialects
from dialects.code import nodes as code
from dialects.code.lowering import conditions, expansions, hoisting
from dialects.code.lowering.target import Target
from dialects.code.writing.survey import Survey
from dialects.emitting import library
from dialects.reporting.diagnostics import Report
from tests.dialects.code.test_known import config, printed

SAME = {
    "bash": [
        'k=("${k[@]}" a); unset m; printf "[%s]" "${k[@]}" "${m[@]}"',
        'set -- a-o b-o; a=${*%o}; echo "${*%-*}" "$a"',
        'a=(x y); for v in "${!a[*]}"; do echo "<$v>"; done',
        'i=1; b=(a b c); b[i+1]=4; echo "${b[2]}"',
        "echo a{1\\,2,3}b $'a\\x00b' $'a\\\\0b'",
        'f() { return "$1"; }; f 3; echo $?',
        "n=0 m=7; echo $((n * -7)) $((-7 % m)) $((m * -2))",
        'f() { local IFS=: x=a:b:; set -- $x; echo $#; }; y="a b"; f; set -- $y; echo $#',
        'a=${u:-x} b=${a:+y} c=${u+z}; a=${a:-n}; : ${d:=w}; n=1; echo "$a$b$c$d" $((n++ + ++n)) $n',
    ],
    "zsh": [
        'a=(x y); IFS=-; echo "${a[@]}"; print "${a[@]}" z',
        'l=(a "" "$U" b); k=(${(@)l} ${(@)U} ${(@)l[2]} ${(@)l[2,-1]} $l[1,3]); echo $#k',
        'l=(${(f)"$(seq 5000 | sed "s/^1$//;s/^5000/* b/")"}); echo $#l $l[-1]',
        'a=(x "" z); echo ${(j:,:)${a:#z}} "${(j:,:)a}"; cd /usr; echo ${PWD:t}; cd /; echo "<${PWD:t}>"',
        'f() { for s in a; do :; done; read t <<<b; (( n = 2 )); local s t n; }; f; echo "$s$t$n"',
        'f() { echo "${@: -10}"; }; f a b c',
        'a=(p q r s); i=2 j=-2 z=0; echo $a[i,j] / $a[j,-1] / $a[1,z] / $a[-9,2] / $a[i] "$a[z]" $a[1,-2]',
        'v=abcd i=2 j=-9; echo $v[i,-2] $v[j,2] $v[-3,3] $v[i] "<$v[j]>" ${v:s/b/<&>/}',
        "[[ $+commands[sh] -eq 1 && -z $commands[absent] ]] && echo a; [ ${+u} = 1 ] || echo b",
        "a=(x); (( $+a[-1] && ! $+a[-2] )) && echo a; v=ab; [[ -n ${v:#b*} && -z ${v:#a*} ]] && echo b",
        "f() { :; }; type f | cut -c1-21; whence -w f; command -v f; echoti cuu 2 | od -An -c",
    ],
}


def written(source, snippet, target):
    text = dialects.emitter(target).emit(config(source, snippet), report := Report())
    assert [found.message for found in report.diagnostics if found.is_loss] == [], snippet
    return text


@pytest.mark.parametrize(("source", "target"), [("bash", "zsh"), ("bash", "fish"), ("zsh", "bash"), ("zsh", "fish")])
def test_the_same_is_printed(source, target, tmp_path):
    originals = [f"TERM=xterm\nprobe() {{\n{snippet}\n}}\nprobe\n" for snippet in SAME[source]]
    ports = [written(source, snippet, target) for snippet in SAME[source]]
    if target == "fish":
        environment = {"PATH": os.environ["PATH"], "HOME": str(tmp_path), "LANG": "C.UTF-8"}
        runs = (subprocess.run(["fish", "-N", "-c", port], env=environment, capture_output=True) for port in ports)
        got = [(done.stdout + done.stderr).decode() for done in runs]
    else:
        got = printed(target, ports, tmp_path / "target")
    assert got == printed(source, originals, tmp_path / "source")


@pytest.mark.quick
@pytest.mark.parametrize(("source", "snippet"), [("bash", "n=1; echo $n $((n++))"), ("zsh", "type -p cat")])
def test_what_lowering_would_change_is_a_loss(source, snippet):
    dialects.emitter("fish").emit(config(source, snippet), report := Report())
    assert [found.level.value for found in report.diagnostics if found.is_loss] == ["approximated"]


@pytest.mark.quick
@pytest.mark.parametrize("target", ["bash", "zsh"])
def test_no_helper_has_the_name_of_a_stand_in(target):
    files = Path(dialects.__file__).parent.glob("*/stand_ins/*.fish")
    standing_in = {name for file in files for name in re.findall(r"(?m)^function (\w+)", file.read_text("utf-8"))}
    assert "_ptrans_unstyled" in standing_in and standing_in.isdisjoint(library.helpers(target))


def test_variables_in_front_of_eval_hold_for_all_of_it(tmp_path):
    assert printed("zsh", [written("bash", "a=b eval '(echo $a)'", "zsh")], tmp_path / "run") == ["b\n"]


@pytest.mark.parametrize(
    ("source", "snippet", "target", "line"),
    [
        ("bash", "f() { local IFS=:; }; x=$(cat); echo $x; f", "zsh", "echo -E ${=x}"),
        ("zsh", "[[ $+commands[git] -eq 1 ]] && echo a", "bash", "type -P -- git &>/dev/null && echo a"),
        ("zsh", "git=${GIT:-git}; $git status", "bash", '"${git}" status'),
        ("zsh", "[[ $A == *$'\\ntrue\\n'* ]] && echo a", "fish", r"""string match -qr -- '\ntrue\n' "$A" && echo a"""),
    ],
)
def test_plain_code_stays_plain(source, snippet, target, line):
    assert line in written(source, snippet, target)


class Any(Target):
    dialect, expansion_flags = "any", "@Ujos"


def first(kind, snippet):
    target = Any(Survey(config("zsh", snippet)), Report())
    return target, next(node for node in code.walk(target.survey.program) if isinstance(node, kind))


@pytest.mark.quick
def test_an_expansion_becomes_steps_in_the_order_of_its_shell():
    target, node = first(code.Parameter, "echo ${(oUs:/:)PWD[2,-1]:h}")
    step, names = expansions.lowered(target, node, quoted=False), []
    while isinstance(step, expansions.Step):
        step, names = step.subject, [step.name, *names]
    assert (step, names) == (expansions.Lookup("PWD"), ["element", "head", "join", "split", "upper", "sort"])


@pytest.mark.quick
def test_a_default_runs_only_where_it_is_needed():
    target, node = first(code.Parameter, "echo ${name:-$(date)}")
    (start, otherwise), value = hoisting.default(target, expansions.lowered(target, node, quoted=False), quoted=False)
    assert start == hoisting.Bind(value[0], (expansions.Lookup("name"),))
    assert otherwise.test == conditions.negation(code.Test("-n", (value,)))
    assert otherwise.command == hoisting.Bind(value[0], node.operands[0])
