"""What the reader of fish's code carries exactly, what it reports, and what it keeps to itself."""

import re
import subprocess

import pytest

from dialects.fish.code import grammar, syntax
from dialects.fish.code.reader import syntax_error
from dialects.fish.startup.folder import parsed
from dialects.reporting.diagnostics import Source
from translator import InputError
from translator.migration.migrating import migrate

EXACT = r"""
function seven; return 7; end; seven; echo $status
function many; return 300; end; many; echo $status
function outer; sh -c 'echo said; exit 5'; end; outer; echo $status
switch $PWD; case '*'; sh -c 'exit 3'; end; echo $status
command -q no-such-program; echo $status
if not set -e brief; echo absent; end
set -g once 1; set -e once; and echo erased
echo -e 'a\41b\041c'
printf '%c|%d|%x\n' …b 07 255
echo (string trim -c '"\' ' -- ' "a" ')
echo "[$(echo a; echo; echo)]"
set -l parts a a b; while contains $parts; set -e parts[1]; echo round; end
math 'floor(-3 / 2)'; math 'round(-3 / 2)'; math "ceil((2 - $(count a b c d e)) / 2)"; math --base hex -15
set -l one (string split , a); count $one[3..4] $one[2..-2] $one[1..-2]; set -a one b c; echo $one[2..-2] $one[2..5]
set -e never_set[1]; count $never_set
function keeps; set -l s; end; sh -c 'exit 3'; keeps; echo $status
math -2^2; eval echo unheard >/dev/null; false; eval ''; echo $status
eval 'echo unseen >&2' 2>/dev/null; echo seen
terms={1,2} string join + $terms
function counting; echo (count $argv) $argv .; end; counting ''; counting
string match -rg '(.*)fish' fish; echo end
word=a echo "$word"
set -g k outer; begin; for k in inner; end; end; echo $k
set -g n 1; for n in (seq 0); end; echo $n
set -l SOME_PATH a:b; count $SOME_PATH
set -l only 1; set -qg only; or echo local
set -l two a\nb; count (echo $two)
string pad -w 2 -c _ abcd x
set -l cut (string sub -l 1 -- (seq 10 12)); echo $cut
export TOOL=/opt/x; echo $TOOL
""".strip().split("\n")
REPORTED = {
    "set --show USER": "`set --show`",
    "echo -e 'a\\cb'": "\\c",
    "printf %llu 1": "format",
    "abbr -q g; and echo yes": "`abbr`",
    "not true; echo $pipestatus": "$pipestatus",
    "echo {a,b}(seq 2)": "multiplies",
    "math 1 / 0": "division by zero",
    "set -l IFS :; echo a:b | read -l x y; echo $x": "$IFS",
    "set -l l 1 2 3; set l[..2] 4 5; echo $l": "range",
    "set -l l; set l[3] a; count $l": "fills it up",
    "string match -rq '(?<b>b.*)' ba be; echo $b": "named group",
    "path resolve /no/such/../folder": "`path resolve`",
    "echo a b | read s s; echo $s": "`read`",
    "realpath /no/such/": "`realpath`",
    "echo {a, b{c, d}}": "braces",
    "set -g k 1; test -d /srv; and set -f k 2; set k 3; echo (echo $k)": "sets the global",
    "function show -S; echo $s; end; begin; set -l s a; end; show": "block ends",
    'echo a "$NONE" b | read x y; echo $y': "more blanks",
    "echo ~root": "~root",
    "echo $__fish_data_dir": "$__fish_data_dir",
    "for i in (seq 2); false; end; echo $status": "loop",
}
DRAW = {
    "fish": ["fish", "-c", "source $argv; fish_prompt; echo"],
    "bash": ["bash", "-c", '. "$0"; eval "$PROMPT_COMMAND"; printf "%s\\n\\n" "${PS1@P}"'],
    "zsh": ["zsh", "-fc", '. "$0"; for hook in $precmd_functions; do $hook; done; print -rP -- "$PS1"; echo'],
}


@pytest.fixture
def config(home):
    (home / ".config/fish/functions").mkdir(parents=True)
    return home / ".config/fish/config.fish"


def migrated(config, text, target="bash"):
    config.write_text(text, encoding="utf-8")
    return migrate(config, "fish", target)


def drawn(shell, file):
    done = subprocess.run([*DRAW[shell], file], capture_output=True, text=True, check=True)
    assert not done.stderr.removeprefix("\x1b[0m")  # a hook may start with a reset
    return re.sub("[\x01\x02\r]", "", done.stdout).strip().split("\n")


@pytest.mark.parametrize("target", ["bash", "zsh"])
def test_these_print_the_same(tmp_path, target):
    functions = "".join(f"function case_{number}\n{body}\nend\n" for number, body in enumerate(EXACT))
    calls = "".join(f"case_{number}\n" for number in range(len(EXACT)))
    translation = migrated(file := tmp_path / "given.fish", f"{functions}function fish_prompt\n{calls}end\n", target)
    assert translation.is_exact, translation.diagnostics
    (made := tmp_path / "made").write_text(translation.code, encoding="utf-8")
    assert drawn(target, made) == drawn("fish", file)


@pytest.mark.parametrize(("body", "named"), REPORTED.items())
def test_what_no_rule_covers_is_named(config, body, named):
    translation = migrated(config, f"function fish_prompt\necho -n '> '\n{body}\nend\n")
    assert named in " ".join(found.message for found in translation.diagnostics if found.is_loss)


def test_a_comment_changes_nothing(config):
    text = "function part; echo a; sh -c 'exit 4'; end\nfunction fish_prompt\nset -l a (part)\n{}echo $status $a\nend\n"
    results = (migrated(config, text.format(line)).code for line in (f"# {'-' * 300} $pipestatus\n", ""))
    with_comment, without = (re.sub(r"(?m)^ *#.*\n", "", code) for code in results)
    assert with_comment == without


@pytest.mark.parametrize("text", ["", "if status is-interactive\nend\n"])
def test_a_config_without_a_prompt_has_the_default(config, text):
    translation = migrated(config, text)
    assert translation.is_exact and "prompt_pwd" in translation.code


def test_a_prompt_under_a_condition_is_one(config):
    translation = migrated(config, "if type -q sh\nfunction fish_prompt; echo -n 'mine> '; end\nend\n")
    (made := config.with_name("made")).write_text(translation.code)
    assert drawn("bash", made) == ["mine>"]


@pytest.mark.parametrize(
    "text",
    [
        'eval "function fish_prompt; echo $(date); end"',
        "fish_config prompt choose arrow",
        "set theme (find-theme); set -p fish_function_path $theme/functions",
    ],
)
def test_a_prompt_that_cannot_be_seen_is_not_taken_for_the_default(config, text):
    with pytest.raises(InputError, match="--run"):
        migrated(config, text)


@pytest.mark.parametrize(
    ("setting", "body"),
    [
        ("set -gx TOKEN hunter2", "set -q TOKEN; and echo in"),
        ("export token=hunter2", 'test -n "$token"; and echo in'),
        ("set -g token hunter2", 'test -n "$token"; and echo in'),
        ("test -d /; and set -g token hunter2", "set -q token; and echo in"),
        ("", "set -l unused hunter2; set -l copy $unused"),
        ("", "test -d /; and set -gx UNUSED hunter2"),
        ("", "echo a | # hunter2\n cat"),
    ],
)
def test_what_the_prompt_does_not_show_stays_behind(config, setting, body):
    code = migrated(config, f"{setting}\nfunction fish_prompt\n{body}\necho '> ' # hunter2\nend\n").code
    original = "\n".join(re.findall(r"(?m)^#\| ?(.*)", code))
    assert "hunter2" not in code
    assert "fish_prompt" in original and syntax_error(original) is None


def test_a_definition_is_found_by_a_name_that_is_computed(config):
    text = "set -g sign_b '=>'\nset -g other x\nfunction fish_prompt; set -l name sign_(echo b); echo $$name; end"
    assert "=>" in migrated(config, text).code.partition("# The original")[0]


@pytest.mark.parametrize(
    "text",
    [
        "function fish_prompt; set x a\n" + 'set x "$x$x"\n' * 40 + "echo $x; end",
        "set x a\n" + 'set x "$x$x"\n' * 40 + "function fish_prompt; echo $x '> '; end",
        "set x a\n" + "set x $x $x\n" * 40 + "function fish_prompt; echo $x[1]; end",
        "function fish_prompt; math '" + "abs(" * 40 + "'$COLUMNS'" + ")" * 40 + "'; echo '> '; end",
        "function fish_prompt; echo " + "a[(echo " * 30 + "]" + ")" * 30 + "; end",
        "begin; " * 3000,
    ],
    ids=["a text that doubles", "the same at load", "a list that doubles", "a sum that doubles", "brackets", "blocks"],
)
def test_what_grows_without_end_gets_an_answer(config, text):
    try:
        assert len(migrated(config, text).code) < 100_000
    except InputError as error:
        assert re.search("limit|syntax|lost", str(error))


def test_a_long_file_takes_no_steps_for_what_the_prompt_does_not_use(config, monkeypatch):
    monkeypatch.setattr("dialects.fish.code.meaning.work._MOST_STEPS", 500)
    lines = (
        "set -gx V{0} /opt/{0}\nalias l{0} 'ls {0}'\nif test -d /opt/{0}\n  set -g x{0} 1\nend\nfunction f{0}\nend\n"
    )
    assert (
        "PS1='big> '"
        in migrated(config, "".join(map(lines.format, range(500))) + "function fish_prompt; echo 'big> '; end").code
    )


def test_the_short_cuts_of_the_grammar_give_the_same_tree():
    lines = ["if test -d $a | cat", "echo 'b; end' c", "end", "function f -a x", "a | b $c | d", "end", "e"]

    def shape(ending):
        nodes = syntax.walk(parsed(Source("", ending.join(lines))), into_functions=True)
        return [getattr(node, "text", None) or type(node) for node in nodes if not isinstance(node, syntax.Comment)]

    assert shape("\n") == shape(" #\n")
    assert len(grammar.comments_in(" #\n".join(lines))) == 6
