"""A result for tcsh beside the user's own aliases, and what it shows where a piece is lost."""

import subprocess

import pytest

from tests.support.real import GIT_SCENES
from translator.migration.migrating import migrate

HOOKS = """
setopt prompt_subst
chpwd() { moves=$((moves + 1)) }
preexec() { runs=$((runs + 1)) }
PROMPT='%(?..[%?] )$moves ${runs:+ran}> '
"""


def migrated(folder, shell, rc):
    (file := folder / f"old.{shell}").write_text(rc)
    return migrate(file, shell, "tcsh")


def typed(folder, rc, *lines):
    (folder / ".tcshrc").write_text(rc)
    environment = {"HOME": str(folder), "PATH": "/usr/bin:/bin", "LANG": "C.UTF-8"}
    keys = "".join(f"{line}\n" for line in lines)
    done = subprocess.run(["tcsh", "-i"], input=keys, env=environment, cwd=folder, capture_output=True, text=True)
    assert not done.stderr
    return done.stdout


@pytest.mark.parametrize("loads", [1, 2])
def test_the_special_aliases_of_the_user_stay(tmp_path, loads):
    own = (
        "alias precmd 'echo \"<pre $status>\"; set prompt = old'\n"
        "alias cwdcmd 'echo -n \"\x1b]2;$cwd\a\"\\\necho \\\\\nsecond-line'\n"
        "alias postcmd 'echo \"<post>\"'\n"
    )
    shown = typed(tmp_path, own + migrated(tmp_path, "zsh", HOOKS).code * loads, "cd /usr", "false")
    assert shown.count("\x1b]2;/usr\asecond-line\n") == 1
    assert shown.count("<pre 1>\n[1] 1 ran> ") == 1
    assert shown.count("<pre ") == 3
    assert "<post>" in shown


def test_a_result_that_adds_to_precmd_is_read_as_a_hook(tmp_path, real):
    rc = "PROMPT='%(?.good.bad) %1~> '"
    code = "\n".join(line for line in migrated(tmp_path, "zsh", rc).code.splitlines() if not line.startswith("#"))
    (file := tmp_path / "edited.tcshrc").write_text(code)
    real.assert_same("zsh", rc, migrate(file, "tcsh", "bash").code)


@pytest.mark.parametrize(
    ("shell", "rc"),
    [
        ("fish", "function fish_prompt; echo -n (prompt_pwd) '> '; end"),
        ("fish", "function fish_prompt; echo -n (string replace -r '[^/]*/' '' (prompt_pwd -d 2)) '> '; end"),
        ("zsh", "PROMPT='%9<..<%~%<< > '"),
        ("zsh", "setopt prompt_subst; PROMPT='${${(s:/:)PWD}[-1]} > '"),
        ("bash", "PS1='${PWD: -5} > '"),
        ("zsh", "setopt prompt_subst; f() { for x in $A; print -n %n; print -n %~ }; PROMPT='$(f) > '"),
        ("bash", 'cut() { p=${PWD/#$HOME/\\~}; PS1="${p:0:9} > "; }; PROMPT_COMMAND=cut'),
        ("bash", """f() { local p; for p in ${PWD//\\// }; do printf /%s "${p:0:1}"; done; }; PS1='$(f) > '"""),
    ],
)
def test_a_folder_that_cannot_be_shortened_is_shown_whole(tmp_path, shell, rc):
    translation = migrated(tmp_path, shell, rc)
    assert not translation.is_exact
    assert "/usr/lib > " in typed(tmp_path, translation.code, "cd /usr/lib")


def test_the_default_prompt_of_fish_keeps_user_folder_and_branch(tmp_path, real):
    rc = "function fish_prompt; echo -ns (prompt_login) ' ' (prompt_pwd) (fish_vcs_prompt) '> '; end"
    with real.stage.shell("tcsh", migrated(tmp_path, "fish", rc).code) as session:
        (line,) = session.enter(GIT_SCENES[0]).lines()
    assert "@" in line
    assert " ~/src/tidy (main)> " in line


def test_a_program_is_given_a_variable_that_is_not_set_and_the_status(tmp_path):
    translation = migrated(tmp_path, "bash", """PS1='$(basename "x$ABSENT$?")> '""")
    assert typed(tmp_path, translation.code, "false").endswith("x1> exit\n")


def test_a_program_runs_only_if_its_branch_is_taken(tmp_path):
    rc = "if [ -d /no/such ]; then PS1='$(no-such-program)> '; else PS1='$(basename /a/b)> '; fi"
    assert "b> " in typed(tmp_path, migrated(tmp_path, "bash", rc).code, "true")


def test_no_value_is_run(tmp_path):
    rc = """
    mark() { [[ $STAGE == x* ]] && basename "$STAGE" >/dev/null; printf '%s' "$(basename "$PWD") $1"; }
    PS1='$(mark "$STAGE") ${STAGE:-none} ${STAGE##*/} \\W> '
    """
    hostile = """x`touch RAN`;$(touch RAN)"'!$a{b*"""
    (tmp_path / hostile).mkdir()
    translation = migrated(tmp_path, "bash", rc)
    assert translation.is_exact, translation.diagnostics
    shown = typed(tmp_path, translation.code, "cd x*", 'setenv STAGE "$cwd:t"')
    assert " ".join([hostile] * 5) + "> " in shown
    assert not list(tmp_path.rglob("RAN"))
