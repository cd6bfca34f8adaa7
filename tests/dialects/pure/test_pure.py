"""Translations of pure's settings, against the real pure that npm has installed."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from dialects.reporting.diagnostics import Source
from translator.engines.finding import engine_in
from translator.engines.looking import original_side
from translator.migration.migrating import migrate_setup
from translator.migration.setups import Setup
from translator.rendering.scenes import SCENES, Scene
from translator.verification.stage import staged
from translator.verification.verifying import Side

PURE = Path(sys.prefix, "node_modules/pure-prompt")
LOAD = f"PURE_GIT_PULL=0\nfpath+=({PURE})\nautoload -U promptinit; promptinit\nprompt pure\n"
NO_HOST = "zstyle :prompt:pure:host show no\n"  # which has no effect once pure is loaded
STYLED = r"""
PURE_PROMPT_SYMBOL='%(?.>.%B%?%b!)' PURE_GIT_UP_ARROW='^' PURE_GIT_STASH_SYMBOL='%'
zstyle ':prompt:pure:*' color 33
zstyle ':prompt:pure:git:*' color '#ff8000'
zstyle :prompt:pure:git:dirty color default
zstyle :prompt:pure:git:dirty detailed yes
zstyle :prompt:pure:git:stash show yes
zstyle :prompt:pure:path:separator dim yes
zstyle :prompt:pure:environment:node_version show yes
PROMPT='%(1j.[%j] .)%F{white}%n%f '$PROMPT
"""
SETUP = """
git clone -q src/tidy apart && git clone -q src/tidy tagged && git -C src/tidy commit -qm Theirs --allow-empty
cd tagged && git tag v1 && git commit -qm Later --allow-empty && git tag -a v2 -m v2 && git checkout -q v1
cd ../apart && git fetch -q && git commit -qm Ours --allow-empty && echo a >notes.txt && git stash -q
echo b >notes.txt && git add . && echo c >notes.txt && echo '{}' >package.json && mkdir lib
"""
LOOKS = (
    *(each for each in SCENES if not each.over_ssh and each.name not in ("narrow window", "wide characters")),
    Scene("ahead, behind and stashed", "apart/lib"),
    Scene("on a tag", "tagged"),
    Scene("Nix", "/", variables={"IN_NIX_SHELL": "pure", "name": "dev", "CONDA_DEFAULT_ENV": "base"}),
)


def setup(text):
    return Setup(Source(".zshrc", text), "zsh")


@pytest.fixture(scope="module")
def stage():
    with staged(LOOKS[:-3]) as stage:
        subprocess.run(["sh", "-ec", SETUP], cwd=stage.home, env=stage.environment, check=True)
        (stage.root / "bin").mkdir()
        logging_git = f'echo "$*" >>{stage.root}/calls; exec {shutil.which("git")} "$@"'
        for name, script in (("node", "echo v20.11.1"), ("git", logging_git)):
            (stage.root / "bin" / name).write_text(f"#!/bin/sh\n{script}\n")
            (stage.root / "bin" / name).chmod(0o755)
        stage.environment["PATH"] = f"{stage.root}/bin:{os.defpath}"
        yield stage


def pictures(stage, side):
    with stage.shell(side.dialect, side.rc) as session:
        shown = {scene.name: session.enter(scene) for scene in LOOKS}
        session.run("sleep 99 &")
        session.run("/bin/sh -c 'kill -STOP $$';")
        shown["suspended job"] = session.run("cd;")
    return {name: picture.with_plain("¦") for name, picture in shown.items()}


@pytest.mark.parametrize(
    ("rc", "targets"),
    [(LOAD + NO_HOST, ("bash", "fish")), (NO_HOST + LOAD + STYLED, ("bash", "zsh"))],
    ids=["usual", "styled"],
)
def test_the_screens_are_those_of_the_real_pure(stage, rc, targets):
    want = pictures(stage, original_side(engine_in(setup(rc)), "bash"))
    assert "rebase-i" in want["stopped rebase"].lines()[1] and "✦" in "".join(want["suspended job"].lines())
    for target in targets:
        result = migrate_setup(setup(rc), target)
        assert {each.code for each in result.diagnostics if each.is_loss} <= {"parser-state"}
        got = pictures(stage, Side(target, result.code))
        assert {name: (got[name].lines(), want[name].lines()) for name in want if got[name] != want[name]} == {}


def test_git_runs_once_in_a_repository_and_never_outside(stage):
    with stage.shell("bash", migrate_setup(setup(LOAD + STYLED), "bash").code) as session:
        for folder, count in (("work", 0), ("apart/lib", 1)):
            (stage.root / "calls").write_text("")
            session.enter(Scene("", folder))
            assert len((stage.root / "calls").read_text().splitlines()) == count


@pytest.mark.parametrize(("seconds", "shown"), [(5, ""), (6, " 6s"), (3603, " 1h 3s"), (90061, " 1d 1h 1m 1s")])
def test_a_long_duration_is_spelled_as_pure_spells_it(seconds, shown):
    code = migrate_setup(setup(LOAD), "bash").code
    script = f'{code}\n_ptrans_duration={seconds}000\n_ptrans_draw_execution_time\nprintf %s "$_ptrans_out"'
    done = subprocess.run(["bash", "-c", script], capture_output=True, text=True)
    assert done.stdout == (shown and f"\x1b[33m{shown}\x1b[0m")


@pytest.mark.parametrize(
    ("text", "loss"),
    [
        ("prompt pure", "never does"),
        (f"{LOAD}prompt_pure_precustom() {{ psvar[22]=x; }}", "prompt_pure_precustom changes pure's prompt"),
        (f"{LOAD}RPROMPT='$(date)'", "code that is added"),
    ],
)
def test_what_is_left_out_is_a_loss(text, loss):
    (found,) = (each for each in migrate_setup(setup(text), "zsh").diagnostics if each.is_loss)
    assert loss in found.message


def test_a_result_can_be_migrated_again():
    first = migrate_setup(setup(LOAD + STYLED), "bash").code
    again = migrate_setup(Setup(Source(".zshrc", first), "bash"), "fish")
    assert again.code == migrate_setup(setup(LOAD + STYLED), "fish").code


@pytest.mark.parametrize(("flags", "with_pure"), [((), "prompt_pure_precmd"), (("--always",), "_ptrans_precmd")])
def test_an_installed_prompt_shares_the_rc_file(ptrans, home, flags, with_pure):
    rc = "fpath+=(~/pure)\nautoload -U promptinit; promptinit\nprompt pure\n"
    (home / ".zshrc").write_text(rc)
    done = ptrans("migrate", ".zshrc", "--to", "zsh", "--install", "--yes", *flags)
    assert "Done." in done.stderr

    def hooks():
        done = subprocess.run(["zsh", "-ic", "echo $precmd_functions"], capture_output=True, text=True)
        assert done.stderr == ""
        return done.stdout.split()

    assert hooks() == ["_ptrans_precmd"]
    (home / "pure").symlink_to(PURE)
    assert hooks() == [with_pure]
    ptrans("migrate", "--uninstall", "--to", "zsh", "--yes")
    assert (home / ".zshrc").read_text() == rc


def test_another_prompt_in_the_settings_is_not_put_in_front_of_pures():
    result = migrate_setup(Setup(Source("settings", "PURE_GIT_PULL=0\nPROMPT='other> '"), "pure"), "bash")
    assert "other> " not in result.code.partition("#|")[0] and not result.is_exact
