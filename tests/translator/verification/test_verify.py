"""`ptrans verify`."""

import json
import os

import pytest

from translator.rendering.scenes import Scene
from translator.shells.picture import picture_of
from translator.shells.versions import version_needed


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        (["%12<..<%~%<< %# "], 0),
        (["--idiomatic", "%12<..<%~%<< %# "], 1),
        (["%D{%S.%6.} %? "], 0),
        (["%D{%S.%6.} %? ", "--against", r"\D{%S}.000000 0 "], 1),
        (["%n %~> ", "--against", r"\u \w> "], 0),
        (["%F{red}%n%f> ", "--against", r"\e[31m\u\e[0m> "], 1),
    ],
)
def test_exit_status(ptrans, arguments, status):
    done = ptrans("verify", *arguments)
    assert done.returncode == status, done.stdout
    assert "runs the prompt's commands" in done.stderr


def test_the_first_differing_cell_is_marked(ptrans):
    shown = ptrans("verify", "ab%F{red}c%f", "--against", "PS1=abc").stdout
    assert "zsh   abc¦" in shown
    assert "\n          ^" in shown
    assert "Row 1, column 3: zsh has 'c' (foreground 1), bash has 'c'." in shown


def test_an_rc_file_finds_what_it_sources_in_the_scratch_home(ptrans, home):
    (home / ".prompt").write_text("PROMPT='%2~> '\n")
    (home / ".zshrc").write_text("source ~/.prompt\n")
    result = json.loads(ptrans("verify", "--json", "--file", ".zshrc").stdout)
    assert result["same"]
    assert result["scenes"][2]["original"] == ["services/checkout> ¦"]
    assert sorted(path.name for path in home.iterdir()) == [".prompt", ".zshrc"]


def test_a_missing_shell_says_how_to_install_it(ptrans):
    done = ptrans("verify", "%n", env={**os.environ, "PTRANS_ZSH": "no-such-zsh"})
    assert (done.returncode, "install zsh" in done.stderr) == (2, True)


@pytest.mark.quick
def test_a_wide_character_is_not_split_at_the_margin():
    assert picture_of("abc日".encode(), 4).lines() == ["abc", "日"]


def drawn(sequence):
    return picture_of(f"\x1b{sequence}q".encode(), 20)


@pytest.mark.quick
def test_all_that_a_terminal_shows_counts():
    styles = "0 1 2 3 4 4:3 21 4;58;5;3 5 7 8 9 53 91 38;5;196 38;5;16 30 48;5;231 107".split()
    others = ["(0", "[5 q", "[?25l", "]8;;https://example.org\a", "]1;tab\a", "]2;title\a", "]12;red\a"]
    pictures = [drawn(sequence) for sequence in (*(f"[{style}m" for style in styles), *others)]
    assert len(set(pictures)) == len(pictures)


@pytest.mark.quick
@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("[38:5:208m", "[38;5;208m"),
        ("[48:2::1:2:3m", "[48;2;1;2;3m"),
        ("[38:2:1:2:3;1m", "[1;38;2;1;2;3m"),
        ("[38;5;9m", "[91m"),
        ("[4:2m", "[21m"),
        ("[1;2;5;8;9;53;4:3;22;25;28;29;55;4:0m", "[m"),
        ("[>4;2m", "[m"),
        ("]133;A\x1b\\", "[m"),
        ("]22;pointer\a", "[m"),
        ("Ptmux;\x1b\x1b]0;x\a\x1b\\", "[m"),
    ],
)
def test_spellings_of_one_look_are_the_same(one, other):
    assert drawn(one) == drawn(other)
    assert drawn(one).lines() == ["q"]


def test_struck_text_differs_in_the_real_shells(ptrans):
    done = ptrans("verify", r"\[\e[9m\]a\[\e[0m\] ", "--against", "a ")
    assert (done.returncode, "bash has 'a' (struck), zsh has 'a'." in done.stdout) == (1, True)


@pytest.mark.quick
@pytest.mark.parametrize(
    ("code", "needed"),
    [
        ("PS1=x\n", None),
        ("# Needs bash 4.2\nPS1=x\n  # Needs bash 5.1 for the clock\n", (5, 1)),
        ("  (( BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1] >= 404 )) || return\n", (4, 4)),
        ("#| (( BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1] >= 404 )) || return\n", None),
    ],
)
def test_the_version_that_code_needs(code, needed):
    assert version_needed(code, "bash") == needed


def test_too_old_a_bash_is_named(ptrans, home, old_bash):
    (home / "port.bash").write_text("# Needs bash 4.4\nPS1='> '\n")
    assert "is bash 3.1, but this prompt needs 4.4" in ptrans("verify", "%n", "--against", "port.bash").stderr


def scenes_of(done):
    return {scene["scene"]: scene["original"][-1] for scene in json.loads(done.stdout)["scenes"]}


def test_the_scenes_are_what_they_say(ptrans, monkeypatch):
    monkeypatch.setenv("SSH_TTY", "/dev/outer")
    rc = """
        autoload -Uz vcs_info; zstyle ':vcs_info:*' formats '%b'; zstyle ':vcs_info:*' actionformats '%b|%a'
        precmd() { vcs_info; (( ++count )) }
        PROMPT='%~ ${PWD:A:t} [$vcs_info_msg_0_]${VIRTUAL_ENV:t}'"${SSH_TTY:+ssh}"'%(?..!$count)'
    """
    shown = scenes_of(ptrans("verify", "--json", rc, "--against", "> "))
    assert shown["merge conflict"] == "~/src/merge merge [main|merge]¦"
    assert shown["stopped rebase"].startswith("~/src/rebase rebase [topic|rebase")
    assert "[main]" not in shown["detached head"]
    assert shown["inside .git"].startswith("~/src/tidy/.git/refs refs ")
    assert shown["through a link"] == "~/current draft [feature/login]¦"
    assert [name for name, line in shown.items() if "site" in line] == ["Python environment"]
    assert [name for name, line in shown.items() if "ssh" in line] == ["over SSH"]
    counts = [int(shown[name].partition("!")[2][:-1]) for name in ("failed command", "empty line after a failure")]
    assert counts[1] == counts[0] + 2


@pytest.mark.parametrize(
    ("original", "port", "scene"),
    [
        ("PROMPT='> '; [[ -z $SSH_CONNECTION ]] || PROMPT='%m> '", "> ", "over SSH"),
        (
            "preexec() { ran=1 }; precmd() { s=$?; (( ran )) || s=0; ran=0 }; PROMPT='$s> '",
            "$?> ",
            "empty line after a failure",
        ),
    ],
)
def test_a_port_that_differs_in_one_scene(ptrans, original, port, scene):
    result = json.loads(ptrans("verify", "--json", original, "--against", port).stdout)
    assert [found["scene"] for found in result["scenes"] if found["difference"]] == [scene]


def test_enter_alone_is_pictured_when_the_whole_prompt_is_marked_as_zero_width(real):
    with real.stage.shell("bash", r"PS1='\[hidden>\]'") as session:
        assert "hidden>" in session.empty_line().lines()[-1]


def test_the_python_environment_of_a_scene_has_a_python(real):
    scene = Scene("environment", variables={"VIRTUAL_ENV": f"{real.stage.home}/envs/tried"})
    real.stage.build(scene)
    with real.stage.shell("bash", """PS1='$("$VIRTUAL_ENV/bin/python" --version 2>&1)> '""") as session:
        assert session.enter(scene).lines()[0].startswith("Python 3.")
