"""Each command, with tcsh on one side."""

import json

import pytest

from translator.migration.migrating import migrate
from translator.shells.process import ShellProcess


@pytest.mark.parametrize(
    ("arguments", "pair"),
    [
        (["%n@%m "], ["zsh", "bash"]),
        (["--to", "tcsh", "%n@%m "], ["zsh", "tcsh"]),
        (["--to", "tcsh", r"\u@\h "], ["bash", "tcsh"]),
        (["set prompt = '%n '"], ["tcsh", "bash"]),
        (["--to", "zsh", "set prompt='%n '"], ["tcsh", "zsh"]),
    ],
)
def test_translate_finds_the_pair(ptrans, arguments, pair):
    answer = json.loads(ptrans("translate", "--json", *arguments).stdout)
    assert [answer["from"], answer["to"]] == pair


def test_check_finds_and_mends(ptrans, home):
    (home / ".tcshrc").write_text('set prompt = "\\e[1m%~\\e[0m> "\nset rprompt = "$cwd"\n')
    found = json.loads(ptrans("check", "--json", ".tcshrc").stdout)
    assert {each["code"] for each in found["diagnostics"]} == {"unmarked-sequence", "frozen-substitution"}
    assert found["repairs"] == [r"set prompt = '%{\e[1m%}%~%{\e[0m%}> '"]


def test_render_follows_the_file(ptrans):
    drawn = ptrans("render", "--cwd", "/a/b/c", "--uid", "5", "set ellipsis promptchars = '$#'; set prompt = '%c0%#'")
    assert drawn.stdout == "...c$"


def test_run_finds_what_reading_cannot(ptrans, home, real):
    (home / "made").write_text("set prompt = '%c02 \\! %$sign> ' ellipsis; alias precmd 'set sign = $status'\n")
    (home / ".tcshrc").write_text(rc := f'eval "`cat {home}/made`"\necho $nothing\nset prompt = never\n')
    answer = json.loads(ptrans("migrate", "--run", "--json", ".tcshrc").stdout)
    assert [each["code"] for each in answer["diagnostics"] if each["loss"]] == ["fixed-value"]
    real.assert_same("tcsh", rc.partition("echo")[0], answer["code"])


def test_install_keeps_to_the_file_that_tcsh_reads(ptrans, home, real):
    (home / ".cshrc").write_text(before := "set prompt = 'old> '\n")
    (home / ".zshrc").write_text("PROMPT='new %/> '\n")
    assert ptrans("migrate", "--to", "tcsh", "--install", "--yes").returncode == 0
    assert not (home / ".tcshrc").exists()
    assert real.lines("tcsh", f"set home = {home}\nsource {home}/.cshrc", "cd /usr;") == ["new /usr> "]
    assert ptrans("migrate", "--to", "tcsh", "--uninstall", "--yes").returncode == 0
    assert (home / ".cshrc").read_text() == before


def test_run_gets_past_an_error_when_the_line_editor_starts_first(home, monkeypatch):
    send = ShellProcess.send

    def late(shell, keys):
        shell.read_until(lambda: bool(shell.output), 10)
        send(shell, keys)

    monkeypatch.setattr(ShellProcess, "send", late)
    (home / ".tcshrc").write_text('eval "`echo set prompt = found`"\necho $nothing\n')
    assert "PS1='found'" in migrate(home / ".tcshrc", run=True, seconds=10).code
