"""Our own __git_ps1 and oh-my-zsh helpers, in repositories in many states."""

import os
import subprocess
from pathlib import Path

import pytest

from tests.support.repositories import EVERYWHERE, make_repositories, scenes
from translator import translate
from translator.migration.migrating import migrate

FEW = scenes("stashed", "diverged", "rebasing", "tagged", "outside")
MARKS = "GIT_PS1_SHOWDIRTYSTATE=1 GIT_PS1_SHOWSTASHSTATE=1 GIT_PS1_SHOWUNTRACKEDFILES=1"
THEME = """
ZSH_THEME_GIT_PROMPT_ADDED=A ZSH_THEME_GIT_PROMPT_RENAMED=R ZSH_THEME_GIT_PROMPT_DELETED=D
ZSH_THEME_GIT_PROMPT_STASHED=S ZSH_THEME_GIT_PROMPT_UNTRACKED=U ZSH_THEME_GIT_PROMPT_UNMERGED=X
ZSH_THEME_GIT_PROMPT_AHEAD=^ ZSH_THEME_GIT_PROMPT_BEHIND=v ZSH_THEME_GIT_PROMPT_DIVERGED_REMOTE=Y
PROMPT='%{$fg[red]%}$(git_prompt_info)%{$reset_color%} $(git_prompt_status) '
PROMPT+='$(git_remote_status)$(git_prompt_ahead)$(git_commits_behind)$(virtualenv_prompt_info)>'
"""


@pytest.fixture(scope="module", autouse=True)
def repositories(real):
    make_repositories(real.stage)


@pytest.fixture
def theme(tmp_path):
    (tmp_path / "own.zsh-theme").write_text(THEME)
    return migrate(tmp_path / "own.zsh-theme").code


def git_prompt_script():
    programs = subprocess.run(["git", "--exec-path"], capture_output=True, text=True).stdout.strip()
    places = (
        "git-sh-prompt",
        "../../share/git-core/git-prompt.sh",
        "../../share/git-core/contrib/completion/git-prompt.sh",
    )
    return next(path for place in places if (path := Path(programs, place)).exists())


def code_of(text):
    return [line for line in text.splitlines() if not line.lstrip(": ").startswith("#")]


@pytest.mark.parametrize(
    ("use", "places"),
    [
        (f"{MARKS} GIT_PS1_SHOWUPSTREAM=auto; PS1='$(__git_ps1 \"[%s]\")> '", EVERYWHERE),
        (
            f"{MARKS} GIT_PS1_SHOWUPSTREAM='verbose name' GIT_PS1_SHOWCOLORHINTS=1\n"
            'PROMPT_COMMAND=\'__git_ps1 "\\W" "\\\\\\$ "\'',
            FEW,
        ),
        (
            "GIT_PS1_STATESEPARATOR=_ GIT_PS1_SHOWDIRTYSTATE=1 GIT_PS1_COMPRESSSPARSESTATE=1\n"
            "GIT_PS1_DESCRIBE_STYLE=branch; PS1='`__git_ps1`$(__git_ps1 \"\\[\\e[33m\\]<%s>\\[\\e[0m\\]\") $? '",
            scenes("stashed", "sparse", "behind-tip", "outside"),
        ),
        (
            "red='\\[\\e[31m\\]' open='{' GIT_PS1_SHOWCOLORHINTS=1\n"
            'f() { __git_ps1 "$(__git_ps1 "$open%s 5%%")" "> " "$red on %s"; }; PROMPT_COMMAND=f',
            FEW,
        ),
        ('f() { __git_ps1 "$@"; }; PS1=\'$(f "%-9s|")$(__git_ps1 %.3s)\'', FEW),
    ],
)
def test_git_ps1(real, tmp_path, use, places):
    real.assert_migrates("bash", f". {git_prompt_script()}\n{use}\n", tmp_path, scenes=places)


@pytest.mark.parametrize(("name", "call"), [("show_git", "show_$part"), ("git_part", "${part}_part")])
def test_a_call_from_a_function_whose_name_is_computed(real, tmp_path, name, call):
    use = f"{name}() {{ __git_ps1 '<%s>'; }}\nfor part in git; do PS1=\"\\$({call})> \"; done"
    real.assert_migrates("bash", f". {git_prompt_script()}\n{use}\n", tmp_path, scenes=FEW[:1])
    use = f"{name}() {{ __git_ps1 '<%s>'; }}\nf() {{ for part in git; do {call}; done; }}\nPS1='$(f)> '"
    real.assert_migrates("bash", f". {git_prompt_script()}\n{use}\n", tmp_path, scenes=FEW[:1])


def test_git_ps1_in_zsh(real, tmp_path):
    use = f"{MARKS} GIT_PS1_SHOWCOLORHINTS=1; setopt prompt_subst; PS1='$(__git_ps1 \" <%s>\")%# '"
    real.assert_migrates("zsh", f". {git_prompt_script()}\n{use}\n", tmp_path, scenes=FEW)


@pytest.mark.parametrize("run", [False, True])
@pytest.mark.parametrize("mark", ["REBASE-i", "MOVING"])
def test_another_version_of_the_script_is_followed(real, tmp_path, mark, run):
    text = git_prompt_script().read_text().replace('r="|REBASE"', f'r="|{mark}"', 1)
    (tmp_path / "copy.sh").write_text(text)
    rc = f". {tmp_path}/copy.sh\nPS1='$(__git_ps1)> '\n"
    (tmp_path / "rc").write_text(rc)
    code = migrate(tmp_path / "rc", "bash", run=run).code
    assert real.lines("zsh", code, "cd ~/states/rebasing;") == [f" (side|{mark} 1/2)> "]


def test_asking_for_a_script_that_nothing_loads_is_a_loss(tmp_path):
    (tmp_path / "rc").write_text("f() { if type __git_ps1 &>/dev/null; then __git_ps1 '[%s]'; fi; }\nPS1='$(f)'\n")
    losses = [found.message for found in migrate(tmp_path / "rc", "bash").diagnostics if found.is_loss]
    assert ["asks whether __git_ps1 exists" in message for message in losses] == [True]


@pytest.mark.parametrize(
    ("dialect", "target", "rc"),
    [
        ("bash", "zsh", "PS1='$(__git_ps1 \"[%s]\")'"),
        ("bash", "zsh", "PROMPT_COMMAND='__git_ps1 [ ] %s'"),
        ("bash", "zsh", 'f() { local format="%s${RANDOM:0:0}"; __git_ps1 "[" "]" "$format"; }; PROMPT_COMMAND=f'),
        ("zsh", "bash", "zstyle ':vcs_info:*' formats '[%b]'; precmd() { vcs_info; PS1=$vcs_info_msg_0_ }"),
    ],
)
def test_a_branch_is_shown_and_not_read(real, tmp_path, dialect, target, rc):
    (tmp_path / "rc").write_text(rc)
    code = migrate(tmp_path / "rc", dialect).code
    assert real.lines(target, code, "cd ~/states/hostile;") == ["[$(touch${IFS}RAN)%n]"]


def test_settings_that_nobody_makes_bring_no_code():
    code = "\n".join(code_of(translate('$(__git_ps1 " (%s)")', "bash", "zsh").code))
    assert not any(word in code for word in ("__git_ps1", "GIT_PS1", "stash", "diff", "upstream"))


@pytest.mark.parametrize(
    ("dialect", "prompt", "shown"),
    [("bash", '$(__git_ps1 "[%s]")>', "[main]>"), ("zsh", "$(git_prompt_info)>", "git:(main*)>")],
)
def test_a_lone_prompt(real, dialect, prompt, shown):
    target = "zsh" if dialect == "bash" else "bash"
    assert real.lines(target, translate(prompt, dialect, target).code, "cd ~/states/staged;") == [shown]


# What oh-my-zsh itself shows for THEME.
@pytest.mark.parametrize(
    ("state", "shown"),
    [
        ("unborn", "git:(main)  >"),
        ("staged", "git:(main*) RA >"),
        ("staged/.git", "git:(main)  >"),
        ("link", "git:(main*) RA >"),
        ("stashed", "git:(main*) SDU >"),
        ("tagged", "git:(v1)  >"),
        ("namesake", "git:(heads/main)  >"),
        ("bare", "git:(heads/main)  >"),
        ("refused", "  >"),
        ("hidden", "  >"),
        ("merging", "git:(main*) X >"),
        ("diverged", "git:(main) v^ Y^2>"),
        ("hostile", "git:($(touch${IFS}RAN)%n)  >"),
    ],
)
def test_a_lone_theme(real, theme, state, shown):
    assert real.lines("bash", theme, f"cd ~/states/{state};") == [shown]


@pytest.mark.parametrize(("state", "shown"), [("staged", "git:(main) RA >"), ("shown-again", "git:(main*) D >")])
def test_a_repository_overrides_the_users_hide_dirty(real, theme, tmp_path, state, shown):
    (tmp_path / "git").mkdir()
    (tmp_path / "git/config").write_text("[oh-my-zsh]\nhide-dirty = 1\n")
    assert real.lines("bash", theme, f"cd ~/states/{state};", environment={"XDG_CONFIG_HOME": str(tmp_path)}) == [shown]


def test_a_repository_that_git_distrusts_is_none(real, theme):
    distrust = {"GIT_TEST_ASSUME_DIFFERENT_OWNER": "1", "GIT_CONFIG_GLOBAL": os.devnull, "GIT_CONFIG_NOSYSTEM": "1"}
    assert real.lines("bash", theme, "cd ~/states/staged;", environment=distrust) == ["  >"]


def test_a_theme_may_replace_a_helper_and_write_backslashes(real, tmp_path):
    text = "parse_git_dirty() { echo ' ?'; }\nZSH_THEME_GIT_PROMPT_PREFIX='\\x41:'\nPROMPT='$(git_prompt_info)>'\n"
    (tmp_path / "own.zsh-theme").write_text(text)
    assert real.lines("bash", migrate(tmp_path / "own.zsh-theme").code, "cd ~/states/staged;") == ["A:main ?)>"]


@pytest.mark.parametrize(("terminal", "title"), [("xterm", "in ~/states"), ("linux", "")])
def test_a_theme_sets_the_title_where_the_terminal_has_one(real, tmp_path, terminal, title):
    (tmp_path / "own.zsh-theme").write_text("precmd() { title tab 'in %~' }\nPROMPT='>'\n")
    with real.stage.shell("bash", migrate(tmp_path / "own.zsh-theme").code, {"TERM": terminal}) as session:
        assert session.run("cd ~/states;", 0).title == title


def test_only_the_helpers_that_a_theme_uses_come_along(real, theme):
    assert not any("hg_prompt_info" in line or "MODIFIED" in line for line in code_of(theme))
    assert real.lines("bash", theme, "cd /; VIRTUAL_ENV=/envs/shop;") == ["  [shop]>"]


@pytest.mark.parametrize(
    ("folder", "calls"),
    [
        ("~/states/diverged", ["rev-parse --git-common-dir", "--no-optional-locks status"]),
        ("/usr", ["rev-parse --git-common-dir"]),
    ],
)
def test_git_is_asked_little_and_takes_no_lock(real, tmp_path, folder, calls):
    spy = tmp_path / "git"
    spy.write_text(f'#!/bin/sh\necho $1 $2 >>{tmp_path}/calls\nPATH=${{PATH#*:}} exec git "$@"\n')
    spy.chmod(0o755)
    code, path = translate("$(git_prompt_info)>", "zsh", "bash").code, f"{tmp_path}:{os.environ['PATH']}"
    real.lines("bash", code, f"cd {folder}; : >{tmp_path}/calls;", environment={"PATH": path})
    assert (tmp_path / "calls").read_text().splitlines() == calls
