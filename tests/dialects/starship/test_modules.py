"""Each side of a translated prompt against what the real starship prints, cell for cell."""

import subprocess
from functools import cache
from pathlib import Path

import pytest

from tests.support.starship import Look, cells, translation

SHELLS = ("bash", "zsh", "fish")
FOLDERS = [Look(name) for name in (".", "/", "/usr/lib", "work/.hidden/Documents/a b/deep", "文書/проект/日本語")]
REPOSITORIES = [
    Look(name)
    for name in "origin diverged level level/lib/one level/lib/one/two/three level/.git/refs inner merging rebasing "
    "tagged second unborn hg".split()
]
PROJECTS = [Look(name) for name in "web private bun tool hatch mixed mixed/part java gradle chart mix many".split()]
COMMANDS = [
    Look(statuses="1", milliseconds=2000, jobs=1),
    Look(statuses="127", milliseconds=150, jobs=2),
    Look(statuses="130", milliseconds=3_723_004, jobs=3),
    Look(statuses="200", milliseconds=90_000_000),
    Look(statuses="42"),
    Look(statuses="3 0"),
    Look(statuses="0 0"),
    Look(statuses="0 141 2"),
]
ENVIRONMENTS = [
    Look("mixed", variables=tuple(variables.items()))
    for variables in (
        {"VIRTUAL_ENV": "{home}/envs/shop", "CONDA_DEFAULT_ENV": "/opt/envs/lab", "SSH_CONNECTION": "a 1 b 2"},
        {"VIRTUAL_ENV": "{home}/site/.venv", "CONDA_DEFAULT_ENV": "base", "HIDDEN": "", "LOGNAME": "other"},
        {"KUBECONFIG": "{home}/missing:{home}/kube/config", "DOCKER_CONFIG": "{home}/docker", "STAGE": "live"},
        {"AWS_CONFIG_FILE": "{home}/aws/config", "AWS_PROFILE": "ops", "DOCKER_HOST": "unix:///a", "REGION": "n"},
        {"AWS_CONFIG_FILE": "{home}/aws/config", "IN_NIX_SHELL": "pure", "name": "dev", "DOCKER_CONTEXT": "far"},
        {"AWS_REGION": "a", "AWS_ACCESS_KEY_ID": "k", "AWS_SESSION_EXPIRATION": "2001-02-03T04:05:06Z"},
        {"CLOUDSDK_CONFIG": "{home}/gcloud", "IN_NIX_SHELL": "impure", "PIXI_ENVIRONMENT_NAME": "default"},
    )
]
LOOKS = {
    "defaults": FOLDERS + FOLDERS[-1:] + REPOSITORIES + PROJECTS + COMMANDS[:4] + ENVIRONMENTS,
    "repositories": FOLDERS + REPOSITORIES,
    "environments": FOLDERS + REPOSITORIES[2:7] + PROJECTS + ENVIRONMENTS,
    "commands": FOLDERS + REPOSITORIES[2:5] + COMMANDS,
}
SOME = [FOLDERS[3], REPOSITORIES[1], REPOSITORIES[8], PROJECTS[0], PROJECTS[5], COMMANDS[2], ENVIRONMENTS[1]]
# Those that differ from the defaults in more than their symbols. The others take long and show nothing new.
PRESETS = "bracketed-segments catppuccin-powerline jetpack no-empty-icons pure-preset tokyo-night".split()


@cache
def originals(world, settings, looks):
    return [world.original(settings, look) for look in looks]


def differences(world, settings, shell, looks):
    ours = world.translated(translation(settings, shell).code, shell, looks)
    return [
        (look, want, got)
        for look, wanted, sides in zip(looks, originals(world, settings, tuple(looks)), ours, strict=True)
        for want, got in zip(wanted, sides, strict=False)
        if want != got and cells(want) != cells(got)
    ]


@pytest.mark.parametrize("shell", SHELLS)
@pytest.mark.parametrize("name", LOOKS)
def test_settings_look_the_same(world, name, shell):
    settings = (Path(__file__).with_name("settings") / f"{name}.toml").read_text()
    assert differences(world, settings, shell, LOOKS[name]) == []


@pytest.mark.parametrize("name", PRESETS)
def test_presets_look_the_same(world, name):
    preset = subprocess.run([world.starship, "preset", name], capture_output=True, text=True, check=True).stdout
    assert differences(world, preset.replace("%R", "%C"), "bash", SOME) == []


@pytest.mark.parametrize(
    "settings",
    [
        'format = "[a[b](red)c](bold)[d](no-colour)[e]()(f)($nothing)"',
        'format = "[$directory](bg:red)$directory"\n[directory]\nformat = "<[$path](none)[>](blue)"',
        'format = "$directory$character"\n[directory]\ntruncation_length = "2"\nstyle = "red"',
        'format = "$directory$git_branch$character"\n[git_branch]\nsymbol = "["\n[directory]\nformat = "$path("',
        'format = "($git_branch(<$git_state>)!)$character"\n[git_branch]\nformat = "($symbol)$branch"',
        'format = "$nodejs$rust$golang"\n[rust]\nformat = "[$version](bg:$style)"\nstyle = "red bold"',
        'format = "$nodejs"\nnodejs.version_format = "$raw(blue)(+$minor)"',
        'format = "[a](bg:red)$custom"\n[custom.a]\nwhen = true\ncommand = "echo b"\nshell = "sh"\nstyle = "prev_bg"',
        'format = " [a](fg:prev_bg bg:blue)[b](fg:prev_bg bg:red)"',
        'format = "$directory"\n[directory.substitutions]\n"a b" = "[ab]"\n"/" = " / "\n"~" = "*"',
    ],
)
def test_corners_of_the_format_language(world, settings):
    assert differences(world, settings, "bash", SOME) == []


@pytest.mark.parametrize(("old_shell", "shell"), [("zsh", "bash"), ("bash", "zsh"), ("bash", "fish")])
def test_a_filled_line_is_as_long_as_it_was_in_the_old_shell(world, old_shell, shell):
    settings, look = """format = '5%% \\$`\\\\$fill|'""", Look()
    ((ours, _),) = world.translated(translation(settings, shell, old_shell).code, shell, [look])
    assert ours.count(".") == world.original(settings, look, old_shell)[0].count(".") > 80


@pytest.mark.parametrize("settings", ['format = "a\\n\\n"', 'format = "$character"\ncharacter.format = "a\\n"'])
def test_newlines_at_the_end_are_dropped_as_a_command_substitution_does(world, settings):
    ((ours, _),) = world.translated(translation(settings, "bash").code, "bash", [Look()])
    assert ours == world.original(settings, Look())[0].rstrip("\n") == "\na"
