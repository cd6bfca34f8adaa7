"""What is left after folding and slicing prints what the whole file does, in the same real shell."""

import subprocess
from functools import cache

import pytest

from dialects.code.writing.verbatim import verbatim
from dialects.reporting.diagnostics import Report, Source
from tests.support.real import PLAIN_SCENES
from translator.migration.loading.rc_file import load
from translator.migration.selecting.choosing import choose
from translator.migration.selecting.selection import select
from translator.migration.setups import Setup
from translator.migration.simplifying.rounds import simplify

# Each defines `show`, with what the real shell prints for it.
CASES = {
    "bash": {
        "shift-in-place": ("n=1\nshow() { (( n <<= 2 )); echo $n; }", "4"),
        "short-computed-name": ("a=no\nu_0() { a=yes; }\nshow() { u_$((0)); [[ $a == yes ]] && echo $a; }", "yes"),
        "name-from-a-program": ("u_x() { echo x; }\nshow() { u_$(tr y x <<<y); }", "x"),
        "name-from-a-function": ("one() { echo 1; }\npick() { echo one; }\nshow() { f=$(pick); $f; }", "1"),
        "name-that-is-cut": ("one() { echo 1; }\nshow() { f=one:two; ${f%:*}; }", "1"),
        "held-name-sets": ('a=no\nb() { a=yes; }\nf=b\nshow() { eval -- "$f"; [[ $a == no ]] || echo $a; }', "yes"),
        "set-by-unseen-code": ('m=a\nshow() { eval "$(tr x m <<<x=b)"; [[ $m == a ]] || echo $m; }', "b"),
        "computed-variable": ("v_x=1\nshow() { n=v_$(tr y x <<<y); echo ${!n}; }", "1"),
        "name-in-an-element": ("b=1\nshow() { a=(b); echo ${!a[0]}; }", "1"),
        "asked-if-set": ("show() { a=1; test -v a && echo set; }", "set"),
        "read-before-local": ("a=1\nshow() { echo $a; local a; }", "1"),
        "local-on-a-condition": ("a=1\nshow() { if [[ $1 ]]; then local a=2; fi; ( local a ); echo $a; }", "1"),
        "local-for-an-inner-function": ("show() { f() { echo $a; }; g() { local a=1; f; }; g; }", "1"),
        "status-for-an-inner-function": ("show() { f() { return 3; }; g() { echo $?; }; f; g; }", "3"),
        "path": ("show() { PATH=/none; type -P ls || echo none; }", "none"),
        "home": ("show() { HOME=/h; echo ~; }", "/h"),
        "loop-that-evals": ('show() { for c in a=1 a=2; do eval "$c"; echo -n $c$a; done; }', "a=11a=22"),
        "loop-that-breaks": ('show() { for c in a=1 a=2; do eval "$c"; break; done; echo $a; }', "1"),
        "eval-of-more": ('show() { for c in a b; do eval echo -n "$c"; done; }', "ab"),
        "status-in-an-arm": ("show() { (exit 3); case x in x) echo $? ;; esac; }", "3"),
        "status-behind-a-decided-test": ("on=1\nshow() { (exit 3); if [[ $on ]]; then echo $?; fi; }", "0"),
        "local-that-an-inner-function-sets": ("show() { f() { a=1; }; g() { local a; f; echo $a; }; g; }", "1"),
        "local-in-one-arm": ('a=1\nshow() { case "$@" in x) : ;; y) local a ;; esac; echo "$a"; }', "1"),
        "set-before-local": ("f() { a=1; }\ng() { f; local a; }\nshow() { g; echo $a; }", "1"),
        "search-path-of-cd": ("show() { CDPATH=/usr; cd lib; }", "/usr/lib"),
        "missing-command": ("show() { command_not_found_handle() { echo no $1; }; absent_x; }", "no absent_x"),
        "builtin-that-is-hidden": ("show() { true() { echo x; }; true; }", "x"),
        "default-in-a-redirection": ("show() { : <${a=/dev/null}; echo $a; }", "/dev/null"),
        "input-of-an-assignment": ("show() { a=$(echo 1) <<<2; echo $a; }", "1"),
        "braces-in-a-name": ("show() { declare {a,b}_x=1; echo $a_x; }", "1"),
        "collating-set": ("show() { case a in [[.a.]]) echo yes ;; *) echo no ;; esac; }", "yes"),
        "pattern-as-a-default": ("a=\nshow() { [[ foo == ${a:-@(foo|bar)} ]] && echo yes; }", "yes"),
        "unset-that-is-seen": ("a=$(echo 1); unset a\nshow() { echo ${a-none}; }", "none"),
    },
    "zsh": {
        "array-as-operand": ("show() { a=(1 2); b=(2); print ${a:|b} ${a:*b}; }", "1 2"),
        "number-for-printf": ("show() { n=3; printf '%d' n; }", "3"),
        "count-from-printf": ("show() { printf 'ab%n' n >/dev/null; print $n; }", "2"),
        "read-that-prints": ("show() { read -e <<<hello; }", "hello"),
        "table-of-functions": ("show() { functions+=(a 'echo x'); a; }", "x"),
        "number-with-a-zero": ("a=-010\nshow() { (( a == -10 )) && print yes; }", "yes"),
        "alias-for-eval": ("show() { alias say='print hi'; eval say; }", "hi"),
    },
}
ALL = [(dialect, name) for dialect, cases in CASES.items() for name in cases]


def selected(text, dialect):
    text += "\nsetopt prompt_subst" if dialect == "zsh" else ""
    loaded = load(Setup(Source("rc", text + "\nPS1='$(show)'\n"), dialect), Report())
    return verbatim(select(simplify(choose(loaded))).statements, dialect)


@cache
def printed(dialect):
    """For each case, what the whole and the selected code print."""
    texts = [each for text, _ in CASES[dialect].values() for each in (text, selected(text, dialect))]
    script = "".join(f"(\n{text}\nshow\n) 2>&1\nprintf '\\0'\n" for text in texts)
    done = subprocess.run([dialect, "-fc", script], capture_output=True, text=True, check=True)
    outputs = [output.strip() for output in done.stdout.split("\0")]
    return dict(zip(CASES[dialect], zip(outputs[::2], outputs[1::2], strict=False), strict=True))


@pytest.mark.parametrize(("dialect", "name"), ALL)
def test_the_selection_prints_the_same(dialect, name):
    expected = CASES[dialect][name][1]
    assert printed(dialect)[name] == (expected, expected)


@pytest.mark.quick
def test_a_list_outside_quotes_loses_its_empty_items():
    loaded = load(Setup(Source("rc", 'l=(a "" b); bare=($l); quoted=("${l[@]}")'), "zsh"), Report())
    assert (loaded.values["bare"], loaded.values["quoted"]) == (["a", "b"], ["a", "", "b"])


@pytest.mark.quick
def test_the_flag_g_reads_backslashes():
    loaded = load(Setup(Source("rc", r"a='\u00e9\0101\101'; a=${(g::)a}; b='\E'; b=${(g::)b}"), "zsh"), Report())
    assert loaded.values["a"] == r"éA\101" and "b" not in loaded.values


@pytest.mark.quick
@pytest.mark.parametrize("command", ["local", "export", "hash"])
def test_a_command_that_lists_names_is_kept(command):
    assert command in selected(f"show() {{ {command}; echo; }}", "bash")


@pytest.mark.quick
@pytest.mark.parametrize("name", ["b", "up", "a_long_name"])
def test_neither_a_comment_nor_the_name_of_a_function_decides_what_is_kept(name):
    text = "on=1 a=0\nNAME_1() { a=1; }\nidle() { :; }\nshow() {\nCOMMENT\n  NAME_$1\n  [[ $on ]] && echo $a\n}"
    plain = selected(text.replace("NAME", "step").replace("COMMENT", ""), "bash")
    other = selected(text.replace("NAME", name).replace("COMMENT", "  # on=0; idle\n"), "bash")
    assert other.replace(f"{name}_", "step_") == plain and "a=1" in plain and "idle" not in plain and "on=" not in plain


def test_a_hook_that_is_called_by_a_held_name_builds_the_prompt(real, tmp_path):
    text = """PS1='old> '\ndraw() { PS1="${PWD##*/}> "; }\nrun() { local step=draw; "$step"; }\nPROMPT_COMMAND=run\n"""
    real.assert_migrates("bash", text, tmp_path, scenes=PLAIN_SCENES[:1])


@pytest.mark.parametrize(
    "body",
    [
        r"printf '%b' '\0123'",
        r"echo -n {a,b}'\1'",
        r"""w='a b'; printf '\001\e[1m\002%s|' $w""",
        r"cd /; echo -n us*; printf '\001\e[1m\002'",
    ],
)
def test_words_that_become_prompt_text_keep_their_expansions(real, tmp_path, body):
    real.assert_migrates("bash", f"show() {{ {body}; }}\nPS1='$(show)> '", tmp_path, scenes=PLAIN_SCENES[:1])


def test_a_hook_that_prints_through_a_computed_name_is_kept(real, tmp_path):
    text = "line_0() { echo above; }\ndraw() { line_$((0)); }\nPROMPT_COMMAND=draw\nPS1='> '"
    assert "above" in real.assert_migrates("bash", text, tmp_path, scenes=PLAIN_SCENES[:1])


def test_a_function_that_a_hook_defines_builds_the_prompt(real, tmp_path):
    text = """PS1='old> '\ndraw() { inner() { PS1="${PWD##*/}> "; }; inner; }\nPROMPT_COMMAND=draw\n"""
    real.assert_migrates("bash", text, tmp_path, scenes=PLAIN_SCENES[:1])
