"""`ptrans verify`."""

import json
import os

import pytest

from translator.picture import picture_of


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


def test_a_wide_character_is_not_split_at_the_margin():
    assert picture_of("abc日".encode(), 4).lines() == ["abc", "日"]
