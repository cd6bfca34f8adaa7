"""The prompts that most people have come out clean. These are their whole reports."""

import json
from pathlib import Path

import pytest

from dialects.reporting.diagnostics import NOWHERE, Diagnostic, Level, Span, own_source
from translator.translation.wording import in_users_terms

DEBIAN = Path("/etc/skel/.bashrc")
MAC_SNIPPET = r"""parse_git_branch() {
  git branch 2> /dev/null | sed -e '/^[^*]/d' -e 's/* \(.*\)/ (\1)/'
}
export PS1="\u@\h \[\033[32m\]\w\[\033[33m\]\$(parse_git_branch)\[\033[00m\] $ "
"""


def entries(done):
    return [(found["level"], found["code"]) for found in json.loads(done.stdout)["diagnostics"]]


@pytest.mark.skipif(not DEBIAN.is_file(), reason="only Linux has this file")
@pytest.mark.parametrize("target", ["zsh", "fish"])
def test_the_system_bashrc(ptrans, target):
    read = ptrans("migrate", DEBIAN, "--to", target)
    assert (read.returncode, read.stderr) == (0, "")
    ran = ptrans("migrate", "--run", "--json", DEBIAN, "--to", target)
    assert entries(ran) == [("note", "fixed-value")]
    assert "HISTSIZE" not in ran.stdout and "dircolors" not in ran.stdout


@pytest.mark.parametrize(
    "line",
    [
        'test -r ~/.dircolors && eval "$(dircolors -b ~/.dircolors)" || eval "$(dircolors -b)"',
        'true && eval "$(echo other=1)"',
        'more=$(echo other=1); true; eval "$more"',
    ],
)
def test_an_eval_gets_no_credit_for_the_lines_above_it(real, home, ptrans, line):
    (home / ".bashrc").write_text(f'PS1="${{SSH_TTY:+far }}> "\n{line}\n')
    code = ptrans("migrate", "--run", ".bashrc").stdout
    assert real.lines("zsh", code, environment={"SSH_TTY": "/dev/pts/9"}) == ["far > "]


@pytest.mark.parametrize(
    "line",
    [
        'eval "$(SHELL=/bin/sh lesspipe)"',
        'eval "$(/opt/homebrew/bin/brew shellenv)"',
        'eval "$(pyenv init -)"',
        'eval "$(zoxide init bash)"',
        "source <(kubectl completion bash)",
    ],
)
def test_common_tools_set_no_prompt(ptrans, home, line):
    (home / ".bashrc").write_text(f"{line}\nPS1='\\w> '\n")
    assert ptrans("migrate", ".bashrc").stderr == ""


def test_a_line_is_quoted_whole_or_not_at_all(ptrans, home):
    (home / ".bashrc").write_text("PS1='\\w> '\ntest -r ~/.work && eval \"$(login)\"\n")
    assert ptrans("migrate", ".bashrc").stderr.splitlines() == [
        ".bashrc:2:20: warning[needs-run]: what this `eval` does is not known; it is taken not to touch the prompt",
        "  Add --run to let the shell load the file.",
    ]


def test_the_macs_default_prompt(ptrans):
    assert ptrans("zsh-to-bash", "%n@%m %1~ %# ").stderr.splitlines() == [
        r"PS1: note[one-liner]: PS1='\u@\h \W \$ ' is nearly the same in one line, but \$ shows $ where zsh shows %,"
        r" and \W shows usr for /usr. --idiomatic gives it",
        "emulated[computed-value]: bash has no escape that shows the same, so code works it out",
        "emulated[conditional]: bash has no conditionals, so shell code picks the text",
    ]


@pytest.mark.parametrize("prompt", ["%(?..[%?] )%~> ", "%9<<%~", "%n %~> "])
def test_no_one_liner_is_offered_that_drops_a_choice_or_is_the_result(ptrans, prompt):
    assert "one-liner" not in ptrans("zsh-to-bash", prompt).stderr


def test_the_usual_snippet(ptrans):
    done = ptrans("bash-to-zsh", stdin=MAC_SNIPPET)
    assert done.stderr == ""
    assert done.stdout.splitlines()[1:] == [
        "",
        "setopt prompt_subst",
        r"PS1='%n@%m %F{green}%~%F{yellow}${$(parse_git_branch)//\%/%%}%f $ '",
    ]


@pytest.mark.parametrize("target", ["bash", "fish"])
def test_a_theme_that_sets_the_title_with_oh_my_zsh(ptrans, home, target):
    theme = "PROMPT='%~ $(git_prompt_info)> '\npreexec() { title \"$1\" }\n"
    (home / "plain.zsh-theme").write_text(theme)
    done = ptrans("migrate", "--json", "plain.zsh-theme", "--to", target)
    assert {level for level, _ in entries(done)} <= {"emulated"}


@pytest.mark.parametrize("files", [{"config.fish": ""}, {}])
def test_the_folder_of_a_new_fish(real, ptrans, home, files):
    (folder := home / ".config/fish").mkdir(parents=True)
    for name, text in files.items():
        (folder / name).write_text(text)
    done = ptrans("migrate", "--json", folder)
    assert {level for level, _ in entries(done)} <= {"emulated"}
    assert " /u/lib" in real.lines("bash", json.loads(done.stdout)["code"], "cd /usr/lib;")[0]


@pytest.mark.quick
def test_a_report_does_not_point_into_ptrans():
    inside = Span(own_source("helper", "x"), 0, 1)
    found = [
        Diagnostic("unmarked-sequence", Level.WARNING, "ours", inside),
        Diagnostic("no-counterpart", Level.DROPPED, "_ptrans_PS1 is lost", inside),
        Diagnostic("no-counterpart", Level.DROPPED, "so is this", NOWHERE),
    ]
    told = [(each.span.source.name, each.message) for each in in_users_terms(found, "rc")]
    assert told == [("rc", "PS1 is lost"), ("rc", "so is this")]


def test_explain_shows_no_name_of_ptrans(ptrans):
    shown = ptrans("explain", Path(__file__).parent.parent / "golden/inputs/plain.fish").stdout
    assert "‹pwd›" in shown and "ptrans" not in shown
