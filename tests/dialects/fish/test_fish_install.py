"""`migrate --install` and `verify`, with fish as the target."""

import json
import re
import subprocess

import pytest

from translator.shells.process import find_shell

RC = "setopt prompt_subst\nprecmd() { mark=hooked }\npreexec() { mark= }\nPROMPT='$mark %/> '\n"
OWN = "function fish_prompt; echo own; end\nfunction fish_right_prompt; echo right; end\n"
INSTALL = ("migrate", "--to", "fish", "--install", "--yes", ".zshrc")


def files_in(folder):
    return {file: file.read_bytes() for file in folder.rglob("*") if file.is_file()}


def first_prompt(home):
    (home / ".local/share/fish/generated_completions").mkdir(parents=True, exist_ok=True)
    script = "set fish_greeting; cd /usr; emit fish_prompt; fish_prompt; functions -q fish_right_prompt && echo right"
    done = subprocess.run([find_shell("fish"), "-ic", script], capture_output=True, text=True)
    return re.sub(r"\x1b\[\?\d+[hl]", "", done.stdout)


@pytest.mark.parametrize("name", ["config.fish", "functions/fish_prompt.fish", "functions/fish_right_prompt.fish"])
def test_the_installed_prompt_wins_and_no_file_of_the_users_changes(ptrans, home, name):
    (home / ".zshrc").write_text(RC)
    (own := home / ".config/fish" / name).parent.mkdir(parents=True)
    own.write_text(OWN)
    before = files_in(home)
    assert ptrans(*INSTALL).returncode == 0
    (new,) = files_in(home).keys() - before.keys()
    assert new.parent == home / ".config/fish/conf.d"
    assert before.items() <= files_in(home).items()
    assert first_prompt(home) == "hooked /usr> "


def test_install_again_and_uninstall(ptrans, home, monkeypatch):
    monkeypatch.setenv("XDG_CONFIG_HOME", str(home / "settings"))
    (home / ".zshrc").write_text(RC)
    before = files_in(home)
    assert "Nothing was changed" in ptrans(*INSTALL[:-2], ".zshrc", stdin="n\n").stderr
    assert files_in(home) == before
    ptrans(*INSTALL)
    assert "installed already" in ptrans(*INSTALL).stderr
    (file,) = (home / "settings/fish/conf.d").iterdir()
    file.write_text(edited := file.read_text() + "# mine\n")
    done = ptrans("migrate", "--uninstall", "--yes")
    assert "warning" not in done.stderr
    assert files_in(home) == before | {file.with_name(f"{file.name}.ptrans-backup"): edited.encode()}


def test_an_idiomatic_prompt_is_installed_too_and_an_own_one_is_not_again(ptrans, home):
    (home / ".config/fish").mkdir(parents=True)
    (home / ".config/fish/config.fish").write_text(OWN.replace("right_", "no_"))
    assert ptrans("migrate", "--from", "fish", "--to", "zsh", "--install", "--yes").returncode == 0
    assert "Nothing to install" in ptrans(*INSTALL).stderr
    (home / ".zshrc").write_text("PROMPT='%/> '\n")
    assert "Done" in ptrans(*INSTALL, "--idiomatic").stderr
    assert first_prompt(home) == "/usr> "


def test_verify_sees_what_fish_loads_beside_its_rc_file(ptrans, home):
    (folder := home / ".config/fish/functions").mkdir(parents=True)
    (folder / "fish_prompt.fish").write_text("function fish_prompt; echo -n $first $parts[2] $last'> '; end\n")
    (folder.parent / "fish_variables").write_text("# VERSION: 3.0\nSETUVAR parts:a\\x1eb\\x20c\n")
    (folder.parent / "conf.d").mkdir()
    (folder.parent / "conf.d/early.fish").write_text("set -g first 1\n")
    (folder.parent / "config.fish").write_text("set -g last 2\n")
    before = files_in(home)
    done = ptrans("verify", "--json", "--file", folder.parent / "config.fish", "--against", "PS1='1 b c 2> '")
    assert json.loads(done.stdout)["same"]
    assert files_in(home) == before
