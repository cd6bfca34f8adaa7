"""Our own vcs_info, __git_ps1 and oh-my-zsh helpers, in repositories in many states."""

import os
import subprocess
from pathlib import Path

import pytest

from translator.migration.migrating import migrate
from translator.scenes import Scene

START = "git init -q . && git symbolic-ref HEAD refs/heads/main"
COMMIT = f"{START} && echo a >a && echo b >b && git add . && git commit -qm one"
SIDE = f"{COMMIT} && git checkout -qb side && echo s >a && git commit -qam side"
FORK = f"{SIDE} && git checkout -q main && echo m >a && git commit -qam main"
ORIGIN = "git remote add origin . && git update-ref refs/remotes/origin/main side"
STATES = {
    "unborn": START,
    "staged": f"{COMMIT} && echo c >c && git add c && git mv b d && mkdir sub",
    "stashed": f"{COMMIT} && echo x >a && git stash -q && rm b && touch new",
    "tagged": f"{COMMIT} && git tag v1 && git checkout -q --detach && git branch -qD main",
    "merging": f"{FORK} && ! git merge -q side",
    "rebasing": f"{FORK} && ! git rebase -q side",
    "diverged": f"{FORK} && {ORIGIN} && git branch -qu origin/main",
    "hostile": f"{COMMIT} && git checkout -qb '$(touch${{IFS}}RAN)%n'",
}
SCENES = [Scene(name, f"states/{name}") for name in STATES if name != "hostile"] + [
    Scene("inside", "states/staged/sub"),
    Scene("outside", "/usr"),
]
THEME = """
ZSH_THEME_GIT_PROMPT_ADDED=A ZSH_THEME_GIT_PROMPT_RENAMED=R ZSH_THEME_GIT_PROMPT_DELETED=D
ZSH_THEME_GIT_PROMPT_STASHED=S ZSH_THEME_GIT_PROMPT_UNTRACKED=U ZSH_THEME_GIT_PROMPT_UNMERGED=X
ZSH_THEME_GIT_PROMPT_AHEAD=^ ZSH_THEME_GIT_PROMPT_BEHIND=v ZSH_THEME_GIT_PROMPT_DIVERGED_REMOTE=Y
PROMPT='%{$fg[red]%}$(git_prompt_info)%{$reset_color%} $(git_prompt_status) '
PROMPT+='$(git_remote_status)$(git_prompt_ahead)$(git_commits_behind)$(virtualenv_prompt_info)>'
"""


@pytest.fixture(scope="module", autouse=True)
def repositories(real):
    for name, commands in STATES.items():
        folder = real.stage.home / "states" / name
        if not folder.exists():
            folder.mkdir(parents=True)
            subprocess.run(
                commands, shell=True, cwd=folder, env=real.stage.environment, check=True, capture_output=True
            )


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


@pytest.mark.parametrize("run", [False, True])
def test_vcs_info(real, home, tmp_path, run):
    rc = """
autoload -Uz vcs_info
zstyle ':vcs_info:*' check-for-changes true
zstyle ':vcs_info:*' formats never
zstyle ':vcs_info:git:*' formats '%s %F{red}%b%f %r/%S %c%u%m' '%6.2b|'
zstyle ':vcs_info:git:*' actionformats '%a %c%u' '%s'
zstyle ':vcs_info:*' nvcsformats '%~'
zstyle ':vcs_info:*' stagedstr '%B+%b'
zstyle ':vcs_info:git*+set-message:*' hooks extra
+vi-extra() { hook_com[misc]="<$1>" }
precmd() { vcs_info }
setopt prompt_subst
PROMPT='${vcs_info_msg_0_} $vcs_info_msg_1_> '
"""
    real.assert_migrates("zsh", rc, tmp_path, run=run, scenes=SCENES)


@pytest.mark.parametrize(
    "use",
    [
        "GIT_PS1_SHOWUPSTREAM=auto; PS1='$(__git_ps1 \"[%s]\")> '",
        "GIT_PS1_SHOWUPSTREAM='verbose name' GIT_PS1_SHOWCOLORHINTS=1; PROMPT_COMMAND='__git_ps1 \"\\W\" \"\\\\\\$ \"'",
    ],
)
def test_git_ps1(real, tmp_path, use):
    settings = "GIT_PS1_SHOWDIRTYSTATE=1 GIT_PS1_SHOWSTASHSTATE=1 GIT_PS1_SHOWUNTRACKEDFILES=1"
    real.assert_migrates("bash", f". {git_prompt_script()}\n{settings}\n{use}\n", tmp_path, scenes=SCENES)


# What oh-my-zsh itself shows for THEME.
@pytest.mark.parametrize(
    ("state", "shown"),
    [
        ("unborn", "git:(main)  >"),
        ("staged", "git:(main*) RA >"),
        ("stashed", "git:(main*) SDU >"),
        ("tagged", "git:(v1)  >"),
        ("merging", "git:(main*) X >"),
        ("diverged", "git:(main) v^ Y^1>"),
        ("hostile", "git:($(touch${IFS}RAN)%n)  >"),
    ],
)
def test_a_lone_theme(real, theme, state, shown):
    assert real.lines("bash", theme, f"cd ~/states/{state};") == [shown]


def test_only_the_helpers_that_a_theme_uses_come_along(real, theme):
    assert "_ptrans_hg_prompt_info" not in theme
    assert real.lines("bash", theme, "cd /; VIRTUAL_ENV=/envs/50%;") == ["  [50%]>"]


@pytest.mark.parametrize(("folder", "calls"), [("~/states/diverged", ["0 status"]), ("/usr", [])])
def test_git_is_asked_once_and_only_in_a_repository(real, theme, tmp_path, folder, calls):
    spy = tmp_path / "git"
    spy.write_text(f'#!/bin/sh\necho $GIT_OPTIONAL_LOCKS $1 >>{tmp_path}/calls\nPATH=${{PATH#*:}} exec git "$@"\n')
    spy.chmod(0o755)
    real.lines(
        "bash", theme, f"cd {folder}; : >{tmp_path}/calls;", environment={"PATH": f"{tmp_path}:{os.environ['PATH']}"}
    )
    assert (tmp_path / "calls").read_text().splitlines() == calls
