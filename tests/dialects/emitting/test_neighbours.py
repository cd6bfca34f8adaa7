"""The generated code in a shell that somebody already lives in."""

import subprocess

import pytest

from tests.support.real import PLAIN_SCENES
from translator import translate
from translator.migration.migrating import migrate
from translator.shells.process import find_shell

SCENES = PLAIN_SCENES[:3]
ZSH_PROMPT = "%(?.ok.%?) %9<…<%~%<< %2m%v $label> "
BASH_PROMPT = r"$? \W ${label:-x} hi!\$ "
LABEL = "label='%B&%b %Ff%f'"


@pytest.mark.parametrize(
    "habits",
    [
        "set -u",
        "set -e",
        "IFS=:/; shopt -s failglob nullglob nocasematch extglob",
        "alias printf=false echo=false",
        "shopt -u promptvars",
        "PROMPT_COMMAND='true;'",
        "PROMPT_COMMAND='true # a comment'",
        "PROMPT_COMMAND=(true true)",
        "readonly PROMPT_COMMAND=true",
        "PROMPT_COMMAND='not_ptrans_prompt() { :; }; not_ptrans_prompt && :'",
    ],
)
def test_bash_habits(real, habits):
    real.assert_translates("zsh", ZSH_PROMPT, setup=LABEL, habits=habits, scenes=SCENES)


@pytest.mark.parametrize(
    "habits",
    [
        "setopt no_unset ksh_arrays sh_word_split warn_create_global rc_quotes",
        "setopt prompt_bang",
        "setopt auto_name_dirs",
        "setopt err_exit",
        "precmd() { true; }",
        "autoload -Uz promptinit; promptinit; prompt adam1",
    ],
)
def test_zsh_habits(real, habits):
    real.assert_translates("bash", BASH_PROMPT + "$PWD ", habits=habits, scenes=SCENES)


@pytest.mark.parametrize(("dialect", "prompt", "rprompt"), [("zsh", ZSH_PROMPT, "%?"), ("bash", BASH_PROMPT, None)])
def test_a_prefix_from_venv_stays(real, dialect, prompt, rprompt):
    real.assert_translates(dialect, prompt, rprompt=rprompt, after='PS1="(venv) $PS1"', scenes=SCENES)


@pytest.mark.parametrize("start", ["", "PROMPT_COMMAND=(true)"])
def test_loading_twice_installs_once(real, start):
    code = translate("$count%(?..!)> ", "zsh", "bash").code
    shown = real.lines(
        "bash", f"{start}\n{code}{code}", "count=$(declare -p PROMPT_COMMAND | grep -o _ptrans_prompt | wc -l);"
    )
    assert [line.strip() for line in shown] == ["1>"]


def test_hooks_before_and_after_see_the_status(real):
    code = translate("%5<<%(?..%?)%<<> ", "zsh", "bash").code
    rc = f"PROMPT_COMMAND='printf \"a$? \"'\n{code}PROMPT_COMMAND+=$'\\n''printf \"b$? \"'"
    assert real.lines("bash", rc, status=7) == ["a7 b7 7> "]


def test_a_child_shell_that_inherits_the_prompt_stays_quiet(real):
    rc = "export PROMPT_COMMAND=:\n" + translate(ZSH_PROMPT, "zsh", "bash").code + "export PS1"
    with real.stage.shell("bash", rc) as session:
        session.run(":;")
        session.process.send(f"\x15{find_shell('bash')} --norc\r")
        session.wait(lambda: session.process.output.rstrip().endswith((b"#", b"$")))
        assert session.prompt().lines()[1:] in (["# ¦"], ["$ ¦"])


def test_the_c_locale(real):
    code = translate("❯ %5<<%~%<<%(?..!) ", "zsh", "bash").code
    with real.stage.shell("bash", f"LC_ALL=C\n{code}_ptrans_prompt; unset LC_ALL PROMPT_COMMAND") as session:
        assert session.first.lines() == ["❯ ~ ¦"]


def test_a_minute_like_08_is_no_bad_octal(real, tmp_path):
    rc = 'precmd() { minute=$(date -u +08); PROMPT="$(( minute + $(date -u +09) ))> " }\n'
    real.assert_migrates("zsh", rc, tmp_path, scenes=SCENES[:1])


def test_a_comma_in_epochrealtime(real):
    code = translate("%D{%.}> ", "zsh", "bash").code
    assert real.lines("bash", f"unset EPOCHREALTIME; EPOCHREALTIME=17,089600\n{code}") == ["090> "]


def test_a_regex_in_a_hook_leaves_the_users_match(real, tmp_path):
    (tmp_path / "zshrc").write_text('precmd() { [[ abc =~ (b) ]] && PROMPT="$match[1]> " }\n')
    with real.stage.shell("bash", migrate(tmp_path / "zshrc").code) as session:
        assert session.run("[[ xyz =~ y ]];").lines() == ["b> ¦"]
        session.run(f'echo "$BASH_REMATCH" >{tmp_path}/match;')
    assert (tmp_path / "match").read_text() == "y\n"


def test_an_old_bash_gets_the_idiomatic_prompt(real):
    code = translate("%(?.a.b)%9<<%1~%<<> ", "zsh", "bash").code.replace("BASH_VERSINFO", "old_version")
    assert real.lines("bash", f"old_version=(3 2)\n{code}", "cd /usr;", status=1) == ["ausr> "]


def test_a_title_from_a_debug_trap_names_the_users_hook_and_is_reported(real, tmp_path):
    rc = "build() { PS1='> '; }\nPROMPT_COMMAND=build\ntrap 'printf \"\\e]0;%s\\a\" \"$BASH_COMMAND\"' DEBUG\n"
    real.assert_migrates("bash", rc, tmp_path, scenes=SCENES[:1], losses=("hook",))


@pytest.mark.parametrize("prompt", [r"\u \W\$ ", r"${label:+($label)}\w> ", r"\# $(echo a)> "])
@pytest.mark.parametrize("child", ["sh -i", "bash --norc -i"])
def test_a_zsh_prompt_that_is_exported_gives_no_error_in_a_child(prompt, child):
    script = f"{translate(prompt, 'bash', 'zsh').code}\nexport PS1; echo 'echo fine' | {child} 2>&1"
    said = subprocess.run([find_shell("zsh"), "-fc", script], capture_output=True, text=True, start_new_session=True)
    assert "fine" in said.stdout
    assert "substitution" not in said.stdout


def test_a_precmd_of_the_users_own_stays(real, tmp_path):
    (tmp_path / "zshrc").write_text('precmd() { PROMPT="$((++count)) \\$mine> " }\nsetopt prompt_subst\n')
    rc = "precmd() { mine=kept; }\n" + migrate(tmp_path / "zshrc").code
    assert real.lines("bash", rc, "precmd;") == ["2 kept> "]


def test_the_status_comes_back_after_a_hook_has_got_ahead(real):
    with real.stage.shell("bash", translate("%5<<%(?..%?)%<<> ", "zsh", "bash").code) as session:
        session.run('PROMPT_COMMAND="true; $PROMPT_COMMAND";')
        assert session.run(":;", 7).lines() == ["7> ¦"]


@pytest.mark.parametrize("terminals", ["xterm*|(dt|k)term", "(ansi|vt)52"])
def test_a_hook_that_is_defined_for_some_terminals(real, tmp_path, terminals):
    rc = f"PS1='%~> '\ncase $TERM in\n  {terminals}) precmd() {{ print -Pn '\\e]0;%~\\a' }} ;;\nesac\n"
    assert "_ptrans_expand" not in real.assert_migrates("zsh", rc, tmp_path, scenes=SCENES[:1])


def test_standout_under_a_screen_terminal(real):
    (found,) = translate("%Sa%s> ", "zsh", "bash").diagnostics
    assert (found.code, found.span.text) == ("depends-on-system", "%S")
    code = translate(r"\[\e[7m\]a\[\e[0m\]> ", "bash", "zsh").code
    real.assert_same("bash", r"PS1='\[\e[7m\]a\[\e[0m\]> '", f"TERM=screen-256color\n{code}", SCENES[:1])


def test_the_clock_needs_no_directive_that_musl_lacks():
    assert translate("%t %D{%k}", "zsh", "bash").code == "PS1='\\D{%_I:%M%p} \\D{%_H}'\n"
    assert [found.code for found in translate("%D{%P}", "zsh", "bash").diagnostics] == ["depends-on-system"]


@pytest.mark.parametrize(("call", "losses"), [("ulimit -n", ()), ("printf '%2$s %1$s' a b", ("untranslatable-code",))])
def test_a_builtin_that_prints_is_kept_or_reported(tmp_path, call, losses):
    (tmp_path / "zshrc").write_text(f"setopt prompt_subst\nshow() {{ {call} }}\nPS1='$(show)> '\n")
    translation = migrate(tmp_path / "zshrc")
    assert tuple(found.code for found in translation.diagnostics if found.is_loss) == losses
    assert losses or call in translation.code.partition("#|")[0]
