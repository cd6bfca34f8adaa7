"""A translated prompt at work: in interactive shells, among hostile data, and how many programs it starts."""

import shutil
import subprocess

import pytest

from tests.support.starship import Look, cells, install_starship, translation
from translator.rendering.scenes import SCENES, Scene
from translator.verification.stage import staged
from translator.verification.verifying import Side, compare

SHELLS = ("bash", "zsh", "fish")
SETTINGS = """command_timeout = 20000
format = "$directory$git_branch$fill$python\\n$jobs$status$character"
right_format = "$git_status$cmd_duration"
status = { disabled = false, pipestatus = true }
cmd_duration.min_time = 60000
"""
NAMES = ("wide characters", "failed command", "empty line after a failure", "merge conflict", "one job")
LOOKED_AT = [scene for scene in SCENES if scene.name in NAMES]
TRAP = "$(touch RAN)`touch RAN`(touch RAN)%n\\u!!\x1b]0;title\x07\x1b[31m"


@pytest.fixture(scope="module")
def stage():
    with staged(LOOKED_AT) as stage:
        yield stage


@pytest.mark.parametrize("shell", SHELLS)
def test_the_screen_is_that_of_starship_in_zsh(stage, shell):
    (stage.root / "starship.toml").write_text(SETTINGS)
    start = f'export STARSHIP_CONFIG={stage.root}/starship.toml\neval "$({install_starship(stage.root)} init zsh)"'
    results = compare(stage, Side("zsh", start), Side(shell, translation(SETTINGS, shell).code), LOOKED_AT)
    assert [(each.scene, each.original.lines(), each.translation.lines()) for each in results if each.difference] == []


@pytest.mark.parametrize(
    ("shell", "habits"),
    [
        ("bash", "set -uf; shopt -s failglob; IFS=x; PROMPT_COMMAND='false;'"),
        ("bash", "readonly PROMPT_COMMAND=false"),
        ("zsh", "setopt ksh_arrays no_unset sh_word_split extended_glob; precmd() { false; }"),
    ],
)
def test_the_users_options_change_nothing(stage, shell, habits):
    code = translation('format = "$directory$rust$status"\nstatus.disabled = false', shell).code
    with stage.shell(shell, f"{habits}\n{code}\n{code}") as session:
        assert session.enter(Scene("", "work", status=3)).lines() == ["", "~/work ❌3 ¦"]


@pytest.mark.parametrize(
    ("shell", "vi"), [("bash", "set -o vi"), ("zsh", "bindkey -v; KEYTIMEOUT=1"), ("fish", "fish_vi_key_bindings")]
)
def test_the_character_follows_vi_mode(stage, shell, vi):
    code = translation("""add_newline = false\nformat = '"\\\\$character'""", shell).code
    with stage.shell(shell, code) as session:
        session.process.send(f"\x15{vi}\r")
        session.wait(lambda: session.process.output.count("❯".encode()) > 1)
        session.settle()
        session.process.send("\x1b")
        session.wait(lambda: "❮".encode() in session.process.output)
        assert session.type("i¦").lines()[-1] == '"\\❯ ¦'


@pytest.mark.parametrize("shell", SHELLS)
def test_a_slow_command_is_timed(stage, shell):
    code = translation('format = "$cmd_duration>"\ncmd_duration.min_time = 200', shell).code
    with stage.shell(shell, code) as session:
        assert session.run("sleep 0.25;").lines()[-1].startswith("took ")
        assert session.empty_line().lines()[-1] == ">¦"


@pytest.mark.parametrize("shell", SHELLS)
def test_data_is_shown_as_text(stage, shell):
    folder = stage.home / f"{shell} {TRAP}"
    folder.mkdir()
    (folder / "Chart.yaml").write_text("version: 1$(>RAN)\x1b[31m\n")
    subprocess.run(["git", "init", "-qb", "$(>RAN)`>RAN`%n"], cwd=folder, check=True)
    code = translation("add_newline = false\nformat = '$directory$git_branch$package$conda>'", shell).code
    with stage.shell(shell, code) as session:
        picture = session.enter(Scene("", folder.name, columns=200, variables={"CONDA_DEFAULT_ENV": TRAP}))
    shown = TRAP.replace("\x1b", "?").replace("\x07", "?")
    assert picture.lines() == [f"{shell} {shown} on \ue0a0 $(>RAN)`>RAN`%n is 📦 v1$(>RAN)?[31m via 🅒 {shown} >¦"]
    assert picture.title != "title" and not (folder / "RAN").exists()


@pytest.mark.parametrize("shell", SHELLS)
def test_git_is_asked_once_for_each_prompt_and_a_tool_once_for_each_folder(world, shell):
    log, programs = world.root / f"started.{shell}", world.root / f"logging.{shell}"
    programs.mkdir()
    for program in (world.root / "bin").iterdir():
        (programs / program.name).write_text(f'#!/bin/sh\necho {program.name} >>{log}\nexec {program} "$@"\n')
        (programs / program.name).chmod(0o755)
    looks = [Look(folder, variables=(("PATH", str(programs)),)) for folder in "work web web level web diverged".split()]
    world.translated(translation("", shell).code, shell, looks)
    assert log.read_text().split() == ["node", "git", "git"]


def test_a_repository_that_git_refuses_still_has_its_branch(world, tmp_path):
    shutil.copytree(world.home / "origin/.git", tmp_path / ".git")
    (tmp_path / ".git/config").write_text("[broken")
    code = translation("add_newline = false\nformat = '$git_branch$git_status'\ngit_branch.format = '$branch'", "bash")
    assert world.translated(code.code, "bash", [Look(str(tmp_path))]) == [("main", "")]


@pytest.mark.parametrize("shell", SHELLS)
def test_battery_and_memory_are_read_from_the_systems_files(world, tmp_path, shell):
    (tmp_path / "BAT0").mkdir()
    (tmp_path / "BAT0/uevent").write_text("POWER_SUPPLY_STATUS=Charging\nPOWER_SUPPLY_CAPACITY=27\n")
    sizes = {"MemTotal": 8 << 20, "MemFree": 1 << 20, "Buffers": 0, "Cached": 1 << 20, "SwapCached": 5}
    sizes |= {"SwapTotal": 1 << 20, "SwapFree": 1 << 19, "Shmem": 0, "SReclaimable": 0}
    (tmp_path / "meminfo").write_text("".join(f"{name}:   {size} kB\n" for name, size in sizes.items()))
    settings = """add_newline = false
    format = "$battery$memory_usage"
    battery.display = [{ threshold = 30, style = "blue", charging_symbol = "+" }, { threshold = 10 }]
    memory_usage = { disabled = false, format = "$ram $ram_pct $swap $swap_pct" }"""
    code = translation(settings, shell).code.replace("/sys/class/power_supply", str(tmp_path))
    code = code.replace("/proc/meminfo", f"{tmp_path}/meminfo")
    ((left, _),) = world.translated(code, shell, [Look()])
    assert cells(left) == cells("\x1b[34m+27%\x1b[0m 6GiB/8GiB 75% 512MiB/1GiB 50%")
