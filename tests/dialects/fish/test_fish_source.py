"""fish as the shell that a prompt comes from: its files, its events, and the commands that take it."""

import re

import pytest

from tests.support.real import HOSTILE, PLAIN_SCENES
from translator import InputError
from translator.migration.migrating import migrate

PLAIN = """function fish_prompt
    set_color -o blue
    echo -n $USER@(prompt_hostname)
    set_color normal
    echo " > "
end
"""
RICH = r"""
function fish_prompt
    set -l codes $pipestatus
    echo -n (set_color ff8800)(prompt_pwd)(set_color normal) $codes (count (jobs)) $visits \n\r
    set_color green
    echo '❯ '
end
function fish_right_prompt
    test $CMD_DURATION -ge 0; and echo one
    echo two
end
function count_visits --on-variable PWD
    set -g visits (string length -- $PWD)
end
"""
SHORT = {
    "the status outlasts a switch that only sets": """
        function fish_prompt; switch $PWD; case /; set a top; case '*'; set a in; end; echo $status $a; end
    """,
    "a function sees the status that its caller saved": """
        function shown -S; echo $code; end
        function fish_prompt; set -l code $status; shown; end
    """,
    "plain text sets what another prompt shows": """
        function fish_prompt; set -g seen yes; echo '> '; end
        function fish_right_prompt; echo [$seen]; end
    """,
    "a background that is left on fills its line": """
        function fish_prompt; set_color -b blue; echo a; set_color normal; echo b; echo '> '; end
    """,
}


@pytest.fixture
def config(home):
    folder = home / ".config/fish"
    for name in ("functions", "conf.d"):
        (folder / name).mkdir(parents=True)
    return folder / "config.fish"


def losses(translation):
    return [found.message for found in translation.diagnostics if found.is_loss]


@pytest.mark.parametrize("target", ["bash", "zsh"])
def test_a_rich_prompt_looks_the_same(real, tmp_path, target):
    code = real.assert_migrates("fish", RICH, tmp_path, scenes=(*PLAIN_SCENES, HOSTILE), target=target)
    assert not re.search(r"(?m)^[^#\n]*\$\((?!\()", code.partition("# Helpers")[0])


@pytest.mark.parametrize("target", ["bash", "zsh", "tcsh"])
def test_a_plain_prompt_is_one_of_escapes(real, tmp_path, target):
    code = real.assert_migrates("fish", PLAIN, tmp_path, target=target)
    assert {"bash": r"\u@\h", "zsh": "%n@%m", "tcsh": "%N@%m"}[target] in code
    assert not re.search(r"(?m)^(function|alias) ", code)


@pytest.mark.parametrize("text", SHORT.values(), ids=SHORT)
def test_a_short_prompt_looks_the_same(real, tmp_path, text):
    real.assert_migrates("fish", text, tmp_path, scenes=PLAIN_SCENES[:2])


@pytest.mark.parametrize("target", ["bash", "zsh"])
def test_what_hooks_count_is_up_to_date(real, tmp_path, target):
    text = """
        function after --on-event fish_postexec; set -g seen yes; end
        function fish_prompt; set -l n (jobs -p | count); test $n -gt 0; and echo -n "[$n]"; echo "$seen> "; end
    """
    code = real.assert_migrates("fish", text, tmp_path, scenes=PLAIN_SCENES[-1:], target=target)
    with real.stage.shell(target, code) as session:
        assert "yes" not in "".join(session.type("¦").lines())


@pytest.mark.parametrize(
    "handler",
    [
        "if set -q SSH_TTY; function mark --on-event fish_prompt; set -g note ssh; end; end",
        "function once --on-event fish_prompt; functions -e once; set -g note $note+; end; set -g note ''",
        "function gone --on-event fish_prompt; set -g note gone; end; functions -e gone",
        "function fish_mode_prompt; function late --on-event fish_prompt; set -g note late; end; end",
    ],
)
def test_a_handler_runs_while_it_is_defined(real, tmp_path, handler):
    text = f'{handler}\nfunction fish_prompt; echo "$note> "; end\n'
    real.assert_migrates("fish", text, tmp_path, scenes=PLAIN_SCENES[:2])


def test_the_reset_of_fish_4(config):
    config.write_text("function fish_prompt; set_color red; echo -n a; set_color --reset -o; echo -n b; end")
    translation = migrate(config, target="bash")
    assert r"a\[\e[0;1m\]b" in translation.code
    assert translation.is_exact


def test_a_form_feed_ends_a_line_and_readlines_marks_are_nothing(config):
    config.write_text(r"function fish_prompt; printf '\001%s\002 \f\r> ' $USER; end")
    assert r"PS1='\u \n> '" in migrate(config, target="bash").code


def test_the_files_beside_config_fish_are_followed(config):
    config.write_text("source ~/.config/fish/more.fish\nabbr -a g git\n")
    files = {
        "more.fish": "set -g sign '=>'",
        "conf.d/words.fish": "set -g word early",
        "fish_variables": r"SETUVAR fish_color_cwd:magenta\x1e\x2d\x2dunderline",
        "functions/fish_prompt.fish": "function fish_prompt; set_color $fish_color_cwd; place; end",
        "functions/place.fish": "function place; echo $word $sign; end",
        "functions/unused.fish": "function unused; echo secret; end",
    }
    for name, text in files.items():
        (config.parent / name).write_text(f"{text}\n")
    for file in (config, config.parent / "functions/fish_prompt.fish"):
        translation = migrate(file, target="bash")
        assert translation.is_exact
        assert all(text in translation.code for text in ("early", "=>", "4;35m"))
        assert "secret" not in translation.code


def test_files_that_a_pattern_finds_are_followed(config):
    config.write_text("for file in ~/.config/fish/*.part; source $file; end\nfunction fish_prompt; echo $sign; end\n")
    config.with_name("signs.part").write_text("set -g sign '=>'\n")
    assert "=>" in migrate(config, target="bash").code.partition("# The original")[0]


def test_a_prompt_is_found_without_a_config_fish(config, ptrans):
    (config.parent / "functions/fish_prompt.fish").write_text(PLAIN)
    assert r"\u@\h" in ptrans("migrate").stdout


def test_run_finds_a_prompt_that_is_made_at_load(config):
    config.write_text("echo 'function fish_prompt; echo (greeting) $word; end' | source\n")
    (config.parent / "functions/greeting.fish").write_text("function greeting; echo hello; end\n")
    (config.parent / "conf.d/word.fish").write_text("set -g word (echo DLROW | rev)\n")
    with pytest.raises(InputError, match="--run"):
        migrate(config, target="bash")
    translation = migrate(config, target="bash", run=True)
    assert all(text in translation.code for text in ("hello", "WORLD"))
    assert "after loading" in losses(translation)[0]


@pytest.mark.parametrize(
    ("body", "named"),
    [
        ("echo $history[1]", "$history"),
        ("echo (string escape -- $PWD)", "escape"),
        ("echo (no_such_function)", "no_such_function"),
        ("fish_prompt", "calls itself"),
        ("git status | cat; echo $pipestatus", "$pipestatus"),
        ("echo (git status -z)", "NUL"),
        (r"printf '\e[s\e[9Cright\e[u'", "move of the cursor"),
        ("echo \u261d\ufe0f", "U+FE0F"),
        ("printf (git status | string split ' ')", "format"),
    ],
)
def test_what_is_not_understood_is_a_loss(config, body, named):
    config.write_text(f"function fish_prompt\n  echo -n '> '\n  {body}\nend\n")
    assert named in " ".join(losses(migrate(config, target="bash")))


def test_the_rest_of_a_config_is_no_loss(config):
    config.write_text(f"function recent; echo $history[1]; commandline -f repaint; end\nbind \\cr recent\n{PLAIN}")
    assert migrate(config, target="zsh").is_exact


def test_a_syntax_error_names_its_line(config):
    config.write_text("set -g a 1\nfunction fish_prompt\n  echo (prompt_pwd\nend\n")
    with pytest.raises(InputError, match=r"config\.fish:\d+: .*syntax"):
        migrate(config, target="bash")


def test_the_way_back_gives_the_original(config):
    config.write_text(PLAIN)
    (made := config.with_name("made.bash")).write_text(migrate(config, target="bash").code)
    assert PLAIN in migrate(made, "bash", "fish").code


@pytest.mark.parametrize("text", [PLAIN, "set_color -o blue; echo -n $USER@(prompt_hostname)"])
def test_pasted_code_is_told_from_other_shells(ptrans, text):
    assert "%n@%m" in ptrans("translate", "--strict", "--to", "zsh", text).stdout


def test_render_follows_functions_and_loops(ptrans):
    done = ptrans(
        "render", "--cwd", "/usr/.share/doc", "--status", "3", "--user", "ann", "echo $USER $status (prompt_pwd)"
    )
    assert done.stdout == "ann 3 /u/.s/doc"


def test_explain_names_the_values(ptrans):
    assert "$USER\n    the user name" in ptrans("explain", PLAIN).stdout


def test_check_finds_no_fault(ptrans):
    done = ptrans("check", PLAIN)
    assert (done.returncode, "no fault found" in done.stderr) == (0, True)
