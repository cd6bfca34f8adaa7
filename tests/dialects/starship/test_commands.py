"""starship's settings at the command line: how they are found, and what each command does with them."""

import json
import os
import subprocess

import pytest

from dialects.reporting.diagnostics import Source
from tests.support.starship import install_starship
from translator.engines.finding import engine_in
from translator.input.given import given_file
from translator.migration.migrating import migrate
from translator.migration.setups import Setup, setup_of

SETTINGS = 'add_newline = false\nformat = "$directory$status$character"\n[status]\ndisabled = false\n'
START = 'eval "$(starship init bash)"\n'


@pytest.fixture
def settings(home, monkeypatch):
    monkeypatch.delenv("STARSHIP_CONFIG", raising=False)
    (home / ".config").mkdir()
    (home / ".config/starship.toml").write_text(SETTINGS)
    return home / ".config/starship.toml"


@pytest.mark.parametrize(
    ("shell", "text", "file"),
    [
        ("bash", START, ".config/starship.toml"),
        ("bash", f"if command -v starship >/dev/null; then\n  {START}else\n  PS1='> '\nfi", ".config/starship.toml"),
        ("zsh", "D=$HOME/dots\nexport STARSHIP_CONFIG=$D/s.toml\nsource <(starship init zsh)", "dots/s.toml"),
        ("zsh", "plugins=(git\n  starship)", ".config/starship.toml"),
        ("zsh", "source ~/more.zsh", ".config/starship.toml"),
        ("fish", "set -gx STARSHIP_CONFIG ~/s.toml\nstarship init fish | source", "s.toml"),
        ("bash", f"# {START}PS1='> '", None),
        ("zsh", "eval \"$(starship init zsh)\"\nPROMPT='> '", None),
    ],
)
def test_the_settings_are_found_as_starship_finds_them(home, settings, shell, text, file):
    (home / "more.zsh").write_text('eval "$(starship init zsh)"\n')
    found = engine_in(Setup(Source(str(home / "rc"), text), shell))
    assert (found and found.settings.file.name) == (file and str(home / file))


_FISH_START, _FISH_PROMPT = "starship init fish | source\n", "function fish_prompt\n  echo mine\nend\n"


@pytest.mark.parametrize(
    ("files", "draws"),
    [
        ({"config.fish": _FISH_START}, "starship"),
        ({"config.fish": f"if status is-interactive\n{_FISH_START}end\n"}, "starship"),
        ({"config.fish": _FISH_PROMPT + _FISH_START}, "starship"),
        ({"config.fish": _FISH_START, "functions/fish_prompt.fish": _FISH_PROMPT}, "starship"),
        ({"config.fish": _FISH_START, "conf.d/old.fish": _FISH_PROMPT}, "starship"),
        ({"config.fish": "", "conf.d/starship.fish": _FISH_START}, "starship"),
        ({"config.fish": _FISH_START + _FISH_PROMPT}, "fish"),
        ({"config.fish": _FISH_PROMPT, "conf.d/starship.fish": _FISH_START}, "fish"),
    ],
)
def test_in_fishs_folder_the_last_definition_draws(home, settings, files, draws):
    for name, text in files.items():
        (home / ".config/fish" / name).parent.mkdir(parents=True, exist_ok=True)
        (home / ".config/fish" / name).write_text(text)
    found = engine_in(setup_of(given_file(home / ".config/fish/config.fish"), "fish"))
    assert (found.engine.name if found else "fish") == draws
    assert not found or not any(each.is_loss for each in found.diagnostics)


def test_a_result_can_be_migrated_again(home, settings):
    (home / "prompt.bash").write_text(migrate(settings, target="bash").code)
    again = migrate(home / "prompt.bash", target="zsh")
    assert again.source == "starship" and "_ptrans_draw_status() {" in again.code


def test_the_target_may_be_the_shell_that_starship_runs_in(ptrans, home, settings):
    (home / ".bashrc").write_text(START)
    result = json.loads(ptrans("migrate", ".bashrc", "--to", "bash", "--json", "--strict").stdout)
    assert "_ptrans_draw_status() {" in result["code"]


def test_pasted_settings_are_recognised(ptrans):
    assert "_ptrans_draw_status() {" in ptrans("translate", "--to", "zsh", stdin=SETTINGS).stdout


def test_render_draws_the_situation_that_is_asked_for(ptrans, settings):
    shown = ptrans("render", settings, "--cwd", "/a/b/c/d", "--status", "3", "-q").stdout
    assert shown == "\x1b[1;36mb/c/d\x1b[0m \x1b[1;31m❌3\x1b[0m \x1b[1;31m❯\x1b[0m "


def test_only_run_lets_render_start_a_command(ptrans, home):
    settings = 'format = "$custom"\n[custom.a]\nwhen = true\ncommand = "echo >ran; echo yes"\nshell = "/bin/sh"'
    assert "yes" not in ptrans("render", settings).stdout and not (home / "ran").exists()
    assert "yes" in ptrans("render", "--run", settings).stdout


def test_explain_names_each_module(ptrans, settings):
    pieces = json.loads(ptrans("explain", settings, "--json").stdout)["pieces"]
    assert [(each["source"], each["shows"]) for each in pieces] == [
        ("$directory", "~ "),
        ("$status", ""),
        ("$character", "❯ "),
    ]


def test_check_follows_an_rc_file_to_the_settings(ptrans, home, settings):
    (home / ".bashrc").write_text(START)
    settings.write_text(SETTINGS + "simbol = 'x'\n")
    done = ptrans("check", ".bashrc")
    assert done.returncode == 1 and "starship.toml:5:1: warning[bad-setting]" in done.stdout


def test_verify_needs_the_real_program(ptrans, settings, tmp_path):
    done = ptrans("verify", settings, env=os.environ | {"PATH": str(tmp_path)})
    assert done.returncode == 2 and "the real starship, which is not on PATH" in done.stderr


@pytest.mark.parametrize(("flags", "with_program"), [((), "starship_precmd"), (("--always",), "_ptrans_prompt")])
def test_an_installed_prompt_shares_the_rc_file(ptrans, home, settings, tmp_path, flags, with_program):
    (home / ".bashrc").write_text(START)
    assert ptrans("migrate", ".bashrc", "--to", "bash", "--install", "--yes", *flags).returncode == 0

    def hook(path):
        command = ["bash", "-ic", 'echo "$PROMPT_COMMAND"']
        done = subprocess.run(command, env=os.environ | {"PATH": path}, capture_output=True, text=True)
        assert "not found" not in done.stderr
        return {name for name in ("starship_precmd", "_ptrans_prompt") if name in done.stdout}

    assert hook(os.defpath) == {"_ptrans_prompt"}
    assert hook(f"{install_starship(tmp_path).parent}:{os.defpath}") == {with_program}
    ptrans("migrate", "--uninstall", "--to", "bash", "--yes")
    assert (home / ".bashrc").read_text() == START


def test_uninstalling_from_fish_leaves_no_backup_behind(ptrans, home, settings):
    config = home / ".config/fish/config.fish"
    config.parent.mkdir(parents=True)
    config.write_text("starship init fish | source\n")
    ptrans("migrate", config, "--to", "fish", "--install", "--yes", check=True)
    assert config.read_text() != "starship init fish | source\n"
    ptrans("migrate", "--uninstall", "--yes", check=True)
    assert config.read_text() == "starship init fish | source\n"
    assert [file for file in config.parent.rglob("*") if file.is_file()] == [config]


def test_a_name_in_capitals_is_toml_too(ptrans, home):
    (home / "STARSHIP.TOML").write_text("format='$character'\n")
    assert "_ptrans_draw_character" in ptrans("migrate", "STARSHIP.TOML").stdout
