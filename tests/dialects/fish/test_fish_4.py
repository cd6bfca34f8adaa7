"""fish 4 as the source. What is expected here was printed by fish 4.9.3."""

import os
import re
import subprocess
import sys
from contextlib import closing

import pytest

from translator.migration.migrating import migrate
from translator.shells.picture import picture_of_text
from translator.shells.process import Pty, ShellProcess

SEQUENCES = {
    "normal -o": ";1", "reset -o": "", "red normal": ";31", "-b normal": "49", "-b normal -o red": "31;49;1",
    "-f normal": "39", "--reset": "", "--reset -o green": ";32;1", "-ou": "1;4", "--italics=off": "23",
    "-ioff -roff -soff -uoff": "24;23;27;29", "-s": "9", "-ucurly --underline-color=red": "58:5:1;4:3",
    "--underline-color=123456 -udouble": "58:2::18:52:86;4:2", "--theme x red": "31", "red 123": "38;2;17;34;51",
    "-b red -b blue": "41",
}  # fmt: skip
MERGING = """
git init -q -b main upstream; cd upstream; echo 1 > a; git add .; git commit -qm one; cd ..
git clone -q upstream level; git clone -q upstream merging; cd merging
git checkout -qb side; echo 2 > a; git commit -qam side; git checkout -q main
echo 3 > a; git commit -qam main; git checkout -q side; git merge main
"""


@pytest.fixture
def fish_4(monkeypatch):
    monkeypatch.setenv("PTRANS_FISH", "no-such-fish")


def drawn(home, text, place=".", **environment):
    (file := home / "given.fish").write_text(text, encoding="utf-8")
    translation = migrate(file, "fish", "bash")
    assert translation.is_exact, translation.diagnostics
    script = f'{translation.code}\neval "$PROMPT_COMMAND"; printf %s "${{PS1@P}}"'
    environment |= {"PATH": os.environ["PATH"], "HOME": str(home), "LANG": "C.UTF-8"}
    done = subprocess.run(["bash", "-c", script], cwd=home / place, env=environment, capture_output=True, text=True)
    assert not done.stderr
    return re.sub("[\x01\x02]", "", done.stdout)


def test_set_color(home, fish_4):
    before = "\x1b[0;3;4;7;9;35;46m"
    body = "".join(f"printf '{before}'; set_color {arguments}; echo -n x\n" for arguments in SEQUENCES)
    wanted = "".join(f"{before}\x1b[{parameters}mx" for parameters in SEQUENCES.values())
    assert picture_of_text(drawn(home, f"function fish_prompt\n{body}end"), 80) == picture_of_text(wanted, 80)


@pytest.mark.parametrize(
    ("environment", "parameters"),
    [({}, "38;2;17;34;51"), ({"TERM_PROGRAM": "Apple_Terminal"}, "38;5;235"), ({"STY": "1"}, "38;5;235")],
)
def test_all_colours_are_the_default(home, fish_4, environment, parameters):
    assert f"{parameters}mx" in drawn(home, "function fish_prompt; set_color 123; echo x; end", **environment)


def test_a_question_mark_is_text(home, fish_4):
    body = "string match 'a?' ab 'a?'; switch $PWD; case '?*'; echo wild; end; echo -n /us?"
    assert drawn(home, f"function fish_prompt; {body}; end").split() == ["a?", "/us?"]


def test_new_syntax_is_read_where_fish_3_is_installed(home):
    text = """
        function fish_tab_title; echo tab; end
        function fish_prompt
            test -d /; and { echo -n one; echo -n two }
            {echo -n (string repeat 3 x)}
            mark=! if true; echo -n $mark; end
        end
    """
    assert drawn(home, text) == "\x1b]1;tab\aonetwoxxx!"


def test_a_line_is_cleared_at_its_start(home, fish_4):
    text = "function fish_prompt; set_color -b blue; echo a; echo b; set_color normal; echo -n '> '; end"
    assert drawn(home, text).replace("\r", "") == "\x1b[44ma\n\x1b[Kb\n\x1b[0m> "


def test_a_query_for_a_colour_changes_no_picture():
    assert picture_of_text("\x1b]11;?\x1b\\a", 80) == picture_of_text("a", 80)


def test_the_git_prompt(home, fish_4):
    (home / ".gitconfig").write_text("[user]\nname = A\nemail = a@example.com\n")
    subprocess.run(["sh", "-c", MERGING], cwd=home, capture_output=True)
    text = "set -g __fish_git_prompt_showdirtystate 1; set -g __fish_git_prompt_showupstream auto\n"
    text += "function fish_prompt; fish_git_prompt; end"
    assert [drawn(home, text, place) for place in ("level", "merging")] == [" (main =)", " (side +*|MERGING)"]


def test_the_query_that_fish_4_waits_for_is_answered(tmp_path):
    script = r"import os, tty; tty.setraw(0); os.write(1, b'\33[0c'); os.write(1, b'got ' + os.read(0, 3)[1:])"
    with closing(Pty()) as pty, ShellProcess(pty, [sys.executable, "-c", script], {}, tmp_path) as shell:
        assert shell.read_until(lambda: b"got [?" in shell.output, 30)
