"""`ptrans check` and `ptrans explain`."""

import json

import pytest

from tests.dialects.prompt.test_escapes import BASH, ZSH
from translator import Settings
from translator.checking.prompts import check_prompt, fixed

FAULTY = ("unmarked", "marked", "unclosed", "unknown", "bad-", "quotes", "octal", "backslashes", "zsh-specials")


@pytest.mark.quick
@pytest.mark.parametrize(
    ("dialect", "wrong", "codes", "right"),
    [
        ("bash", r"\033[32m\u\e[0m ", ["unmarked-sequence"] * 2, r"\[\033[32m\]\u\[\e[0m\] "),
        ("bash", r"\[\e[1m\w\e[0m\] ", ["marked-text"], r"\[\e[1m\]\w\[\e[0m\] "),
        ("bash", r"\u\] \[\e[0m", ["stray-close", "unclosed"], r"\u \[\e[0m\]"),
        ("bash", r"\u@\h \w %~ ", ["wrong-dialect"], r"\u@\h \w \w "),
        ("bash", r"\[\e[33m\]\$ ", ["colour-left-on"], r"\[\e[33m\]\$ \[\e[0m\]"),
        ("zsh", "$fg[red]%n%{$reset_color%} ", ["unmarked-sequence"], "%{$fg[red]%}%n%{$reset_color%} "),
        ("zsh", "%{$fg[red]✗%}%b", ["marked-text"], "%{$fg[red]%}✗%b"),
        ("zsh", "%n %(?.a.b", ["unclosed"], "%n %(?.a.b)"),
        ("zsh", "%n %(?.a", ["unclosed"], "%n %(?.a.)"),
        ("zsh", r"%n@%m %~ \w", ["wrong-dialect"], "%n@%m %~ %~"),
    ],
)
def test_faults_and_their_repair(dialect, wrong, codes, right):
    assert [found.code for found in check_prompt(wrong, dialect, Settings())] == codes
    assert fixed(wrong, dialect, Settings()) == right
    assert check_prompt(right, dialect, Settings()) == []


@pytest.mark.quick
@pytest.mark.parametrize(
    ("dialect", "prompt"),
    [
        (dialect, prompt)
        for dialect, prompts in (("zsh", ZSH), ("bash", BASH))
        for name, prompt in prompts.items()
        if not name.startswith(FAULTY)
    ],
)
def test_quiet_on_correct_prompts(dialect, prompt):
    assert check_prompt(prompt, dialect, Settings()) == []


@pytest.mark.parametrize(
    ("name", "text", "found", "repair"),
    [
        (".bashrc", '\nPS1="\\w $? "\n', ".bashrc:2:9: warning[frozen-substitution]", "PS1='\\w $? '"),
        (".bashrc", 'b() { git branch; }\nPS1="$(b)"', ".bashrc:2:6: warning[frozen-substitution]", "PS1='$(b)'"),
        (".bashrc", "PS1='\\u \\e[0m'", ".bashrc:1:9: warning[unmarked-sequence]", "PS1='\\u \\[\\e[0m\\]'"),
        (
            ".bashrc",
            'f() { PS1="> $PWD"; }\nPROMPT_COMMAND=f',
            ".bashrc:1:14: warning[pasted-name]",
            "f() { PS1='> $PWD'; }",
        ),
        (".zshrc", "PROMPT='a $(b)'", ".zshrc:1:11: warning[subst-off]", "setopt prompt_subst; PROMPT='a $(b)'"),
    ],
)
def test_rc_files(ptrans, home, name, text, found, repair):
    (home / name).write_text(text)
    done = ptrans("check", name)
    assert (done.returncode, done.stdout.partition("]")[0] + "]") == (1, found)
    assert ptrans("check", "--fix", name).stdout == repair + "\n"
    assert (home / name).read_text() == text


def test_quiet_on_a_correct_rc_file(ptrans, home):
    (home / ".bashrc").write_text(
        'red=$(tput setaf 1)\nPS1="\\[$red\\]$(hostname) \\["\nPS1+="$(tput sgr0)\\]\\$(git branch) \\$? "\n'
        'f() { here=$PWD; PS2="\\$here ${#PWD}"; }\nPROMPT_COMMAND=f\n'
    )
    done = ptrans("check", ".bashrc")
    assert (done.returncode, done.stdout) == (0, "")


def test_explain_takes_a_prompt_apart(ptrans):
    pieces = json.loads(ptrans("explain", "--json", "%F{red}%(?.%1~.)%_").stdout)["pieces"]
    assert [(p["depth"], p["source"], p["shows"], p["counterpart"], p["level"]) for p in pieces] == [
        (0, "%F{red}", "", r"\[\e[31m\]", "native"),
        (0, "%(?.%1~.)", "~", "", "emulated"),
        (1, "%1~", "~", "", "emulated"),
        (0, "%_", "", "", "dropped"),
    ]
    assert pieces[1]["meaning"] == "the first branch if the exit status is 0, otherwise the second"


def test_explain_shows_the_page_of_a_code(ptrans):
    assert [line for line in ptrans("explain", "unclosed").stdout.splitlines() if line[:1].isupper()] == [
        "Wrong",
        "Right",
        "Why",
    ]
    assert ptrans("explain", "no-such-code").returncode == 2
