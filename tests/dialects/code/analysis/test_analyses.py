"""Each analysis, asked alone."""

import pytest

from dialects.code import nodes as code
from dialects.code.analysis.always_set import always_set
from dialects.code.analysis.call_graph import CallGraph
from dialects.code.analysis.calls import definitions
from dialects.code.analysis.constants import Propagation
from dialects.code.analysis.def_use import Chains
from dialects.code.analysis.expansions import Fact
from dialects.code.analysis.liveness import Statuses
from dialects.code.analysis.resolved_graph import ResolvedGraph
from dialects.code.reading.scripts import read_file
from dialects.code.writing.verbatim import verbatim
from dialects.reporting.diagnostics import Source

pytestmark = pytest.mark.quick


def read(text, dialect="bash"):
    return read_file(Source("rc", text), dialect)


def graph_of(statements):
    return CallGraph(definitions(statements))


@pytest.mark.parametrize(
    ("text", "reads", "writes"),
    [
        ("(( n <<= k, m++ ))", "n k m", "n m"),
        ("echo ${a[i += 1]} ${b:=c}", "a i b", "i b"),
        ("[ -v a ]; typeset -p b", "a b", "b"),
        ("f() { local a=$b; a=1; c=$a; }; f", "b", "c"),
        ("f() { echo $a; local a; }; f", "a", ""),
        ("f() { if g; then local a; fi; a=1; }; f", "", "a"),
        ("f() { local a; g; }; g() { a=1 b=1; h; }; h() { g; c=1; }; f", "", "b c"),
        ("up_1() { a=1; }; down_1() { b=1; }; up_$n", "n", "a"),
    ],
)
def test_effects(text, reads, writes):
    found = graph_of(statements := read(text)).effects(statements)
    assert (found.reads, found.writes, found.is_opaque) == (set(reads.split()), set(writes.split()), False)


def test_eval_may_do_anything_and_a_substitution_sets_nothing_that_lasts():
    graph = graph_of(statements := read('f() { eval "$1"; }; f x; a=$(b=1)'))
    assert graph.effects(statements[1]).may_write("other")
    assert (graph.effects(statements[2]).writes, graph.lasting.effects(statements[2]).writes) == ({"a", "b"}, {"a"})


@pytest.mark.parametrize(
    ("text", "is_read"),
    [
        ("echo $?", True),
        ("true; echo $?", False),
        ("case $a in x) ;; y) b=$? ;; esac", True),
        ("for a in b; do { c=$(f); }; done", True),
        ("true | f", True),
        ("true && f", False),
        ("$a", True),
        ("other_$a", False),
        ("echo $status", False),
        ("PS1='$?'", False),
        ("return", True),
    ],
)
def test_whether_the_status_is_read_first(text, is_read):
    statements = read(f"f() {{ local code=$?; }}; {text}")
    assert Statuses(graph_of(statements), "bash").is_read_first(statements[1:]) is is_read


def test_a_command_that_is_not_at_hand_may_read_the_status():
    assert Statuses(CallGraph({}), "bash", is_whole=False).is_read_first(read("elsewhere"))


def test_the_statements_whose_status_is_looked_at():
    statements = read("f() { a; b; return; }; g() { c; }; f && g; x=$(d; e); echo $?; while h; do echo $?; i; done")
    tested = Statuses(graph_of(statements), "bash").tested([statements])
    inner = (node for node in code.walk(statements) if isinstance(node, code.Statement) and id(node) in tested)
    assert {code.command_name(statement.command) for statement in inner} - {None, "return"} == set("befh")


@pytest.mark.parametrize(
    ("text", "names", "read_first"),
    [
        ("t && a=1 || a=2; t && b=1", "a", ""),
        ("a=1; t && return; b=$a$c", "a", "c"),
        ("case $x in y) a=1 b=1 ;; *) a=2 ;; esac", "a", "x"),
        ("while true; do a=1; t && break; b=1; done", "a", ""),
        ("for i in 1 2; do t && continue; a=$i; echo $b; done; (c=1); d=1 | cat", "", "b"),
    ],
)
def test_definite_assignment(text, names, read_first):
    assert always_set(read(text), {}) == (set(names.split()), set(read_first.split()))


@pytest.mark.parametrize(
    ("text", "left"),
    [
        ("if [[ $on ]]; then a; else b; fi", "true\na"),
        ("[[ $on && $x ]] && a; [[ $off ]] && b", "[[ -n ${x} ]] && a\nfalse"),
        ("case $on in n*) a ;; y*) b; return ;; esac; c", "b\nreturn"),
        ("(( ${off:-2} > 1 )) || a", "true"),
    ],
)
def test_constant_folding(text, left):
    walk = Propagation("bash", {"on": Fact("yes"), "off": Fact(None)}, CallGraph({}))
    assert verbatim(walk.function(read(text), {})[0], "bash") == left


def test_a_summary_covers_what_an_inner_function_calls():
    graph = CallGraph(definitions(read("outer() { inner() { other; }; }\nother() { a=1; }")))
    assert graph.summary("outer").writes == {"a"}


def test_assignments_that_reach_one_reading_share_a_chain():
    statements = read("f() { local a=1; a=2; while t; do u $a; a=3; t && continue; a=4; done; a=5; u $a; }")
    chains = Chains(ResolvedGraph(statements))
    chains.follow(statements)
    one, two, three, four, five = (node for node in code.walk(statements) if isinstance(node, code.Assign))
    assert chains.of(two) == chains.of(three) == chains.of(four) != chains.of(five)
    assert chains.is_dead(one) and not chains.is_dead(five)
