"""Every command takes a bare prompt, a piece of an rc file, or a file's name."""

import json

import pytest

from tests.support.real import GIT_SCENES
from translator.input.given import given_text

MAC = r"""# Git branch in prompt.
parse_git_branch() {
    git branch 2> /dev/null | sed -e '/^[^*]/d' -e 's/* \(.*\)/ (\1)/'
}
export PS1="\u@\h \W\[\033[32m\]\$(parse_git_branch)\[\033[00m\] $ "
"""
TAGGED = "tag() { echo hi; }\nSIGN='>'\nPS1=\"\\W \\$(tag)$SIGN\"\n"


@pytest.mark.quick
@pytest.mark.parametrize(
    "text",
    [
        "GREEN=x; PS1=$GREEN",
        "[ -t 0 ] && export PS1=x",
        "if true; then PROMPT=x; fi",
        "precmd() { print hi }",
        "PROMPT_COMMAND=draw",
        "# see `man bash\nPS1=x # and `",
        'ZSH_THEME="ys"',
        'eval "$(oh-my-posh init zsh)"',
        "alias l=ls",
    ],
)
def test_code(text):
    assert given_text(text).is_code


@pytest.mark.quick
@pytest.mark.parametrize(
    "text",
    [
        "user=%n dir=%~ ",
        "source> ",
        r"$(f() { :; }; PS1=x f) \w",
        "%n\n$ ",
        "[ %~ ] ",
        "$ ",
        "",
        "~",
        "/",
        "...",
        "%~/x",
    ],
)
def test_bare_prompts(text):
    given = given_text(text)
    assert (given.is_code, given.path, given.source.text) == (False, None, text)


def test_the_usual_snippet_shows_the_branch(ptrans, real):
    real.assert_same("bash", MAC, ptrans("bash-to-zsh", "--strict", stdin=MAC, check=True).stdout, GIT_SCENES)


def test_a_snippet_is_taken_to_have_the_usual_options_and_colours(ptrans, real):
    snippet = "tag() { echo hi }\nPROMPT='%{$fg[red]%}$(tag)%{$reset_color%}> '"
    original = f"setopt prompt_subst; autoload colors; colors\n{snippet}"
    real.assert_same("zsh", original, ptrans("zsh-to-bash", snippet).stdout, GIT_SCENES[:1])


@pytest.mark.parametrize(
    ("arguments", "holds"),
    [
        (["zsh-to-bash", "--raw", 'c=red\nPROMPT="$c%1~"'], "red\\W\n"),
        (["zsh-to-bash", "--idiomatic", "--ps2", "%n", "setopt autocd\nPS1=%1~"], "PS1='\\W'\nPS2='\\u'\n"),
        (["zsh-to-bash", "--idiomatic", "--no-prompt-percent", "x=1; PS1=%n"], "PS1='%n'\n"),
        (["zsh-to-bash", "```zsh\nPROMPT='%n'\n```"], "PS1='\\u'\n"),
        (["bash-to-zsh", "$ export PS1='\\u'"], "PS1='%n'\n"),
        (["render", "--from", "bash", 'PS1=a; [ -n "$NEVER_SET" ] && PS1="b$PS1"'], "a"),
        (["render", "--cwd", "/usr", TAGGED], "usr ‹tag›>"),
        (["render", "--cwd", "/usr", "--run", TAGGED], "usr hi>"),
        (["render", "--status", "3", "precmd() { if (( $? )); then PS1=bad; else PS1=ok; fi; PROMPT+=%? }"], "bad3"),
    ],
)
def test_flags_apply_to_snippets(ptrans, arguments, holds):
    assert ptrans(*arguments).stdout == holds


@pytest.mark.parametrize("way", ["argument", "stdin", "name", "name on stdin"])
@pytest.mark.parametrize(
    ("command", "holds"), [("bash-to-zsh", "echo hi"), ("migrate", "echo hi"), ("explain", "the working directory")]
)
def test_each_way_in(ptrans, home, command, holds, way):
    (home / "mine").write_text(TAGGED)
    text = "mine" if "name" in way else TAGGED
    done = ptrans(command, "-", stdin=text, check=True) if "stdin" in way else ptrans(command, text, check=True)
    assert holds in done.stdout
    assert ("mine: note[read-as-file]" in done.stderr) == ("name" in way and command != "migrate")


def test_verify_runs_a_snippet_as_code(ptrans):
    result = json.loads(ptrans("verify", "--json", stdin=TAGGED).stdout)
    assert (result["same"], result["scenes"][0]["original"]) == (True, ["~ hi>¦"])


def test_a_file_may_hold_a_bare_prompt(ptrans, home):
    (home / "prompt.txt").write_text("%n> \n")
    assert ptrans("zsh-to-bash", "prompt.txt").stdout == "PS1='\\u> '\n"
    assert "PS1='\\u> '" in ptrans("migrate", "prompt.txt").stdout


def test_a_snippet_runs_nothing(ptrans, home):
    for command in ("bash-to-zsh", "migrate", "render", "explain"):
        ptrans(command, 'touch ran\nx=$(touch ran)\nPS1="\\w$x"', check=True)
    assert list(home.iterdir()) == []


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["migrate", ".zshrc", "--to", "zsh"], "is for zsh already"),
        (["bash-to-zsh", ".zshrc"], "is for zsh already"),
        (["verify", "--to", "bash", "x=1; PS1='\\u'"], "is for bash already"),
        (["bash-to-zsh", "PROMPT='%n'"], "looks like zsh's"),
        (["zsh-to-bash", "~/.zshrcc"], "No such file"),
        (["migrate", "nothing"], "No such file"),
        (["zsh-to-bash", "alias l=ls"], "no prompt is set"),
        (["bash-to-zsh", "PS1=\\u@\\h \\w"], "in quotes"),
        (["bash-to-zsh", "--raw", TAGGED], "leave --raw out"),
    ],
)
def test_refusals(ptrans, home, arguments, cause):
    (home / ".zshrc").write_text("PS1='> '\n")
    done = ptrans(*arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr
