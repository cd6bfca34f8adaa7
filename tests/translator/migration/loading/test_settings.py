"""Options, modules and variables that change what an escape shows are carried, or else announced."""

import random
import subprocess

import pytest

from dialects.zsh.startup.settings.near_colours import nearest
from tests.support.real import PLAIN_SCENES
from translator.migration.migrating import migrate

CARRIED = {
    "host": ("zsh", "HOST=gate.dmz.example\nPROMPT='%m %M %2m %-1m %%m %D{%m}> '"),
    "host in a hook": ("zsh", "HOST=gate.dmz\nwhere='@%m'\nprecmd() { PROMPT=\"%n$where> \" }"),
    "computed host": ("zsh", "HOST=$(uname).local\nPROMPT='%m %M> '"),
    "variables as names": ("zsh", "early=/usr\nsetopt AUTO_NAME_DIRS\nexport code=~/src\ntop=/usr/lib\nPROMPT='%~> '"),
    "a name that is used": ("zsh", "code=~/src\nsystem=/usr\n: ~code\nPROMPT='%~> '"),
    "a name from a name": ("zsh", "hash -d code=~/src\nhash -d d=~code/draft\nPROMPT='%~> '"),
    "names that are taken back": ("zsh", "hash -d u=/usr c=/usr\nunhash -d u\nhash -d c=~/src\nPROMPT='%~> '"),
    "the table of names": ("zsh", "nameddirs[u]=/usr\nPROMPT='%~> '"),
    "near colours": ("zsh", "zmodload zsh/nearcolor\ntone='#3a7'\nPROMPT=\"%K{#202430}%F{$tone}%~%f%k #123> \""),
    "posix": ("bash", "shopt -u promptvars\nset -o posix\nend='!!>'\nn=late\nPS1=\"! \\$n $end \""),
    "posix by its variable": ("bash", "POSIXLY_CORRECT=1\nPS1='[!] \\W> '"),
    "another name for prompt_subst": ("zsh", "setopt prompt_vars\nPROMPT='$((1 + 1))> '"),
    "time zone": ("zsh", "export TZ=XYZ-11\nPROMPT='%D{%H %Z}> '"),
}


@pytest.mark.parametrize(("dialect", "text"), CARRIED.values(), ids=CARRIED)
def test_a_setting_is_carried(real, tmp_path, dialect, text):
    real.assert_migrates(dialect, text, tmp_path)


@pytest.mark.parametrize("name", ["host", "computed host", "variables as names", "near colours", "posix"])
def test_a_setting_is_carried_from_a_run(real, home, tmp_path, name):
    real.assert_migrates(*CARRIED[name], tmp_path, run=True, scenes=PLAIN_SCENES)


@pytest.mark.parametrize("run", [False, True])
@pytest.mark.parametrize(
    ("dialect", "target", "text"), [("zsh", "bash", "set -w\nPROMPT='%/> '"), ("bash", "zsh", "set -P\nPS1='\\w> '")]
)
def test_links_are_followed(real, home, tmp_path, dialect, target, text, run):
    (tmp_path / "rc").write_text(text)
    (tmp_path / "link").symlink_to("/usr")
    assert real.lines(target, migrate(tmp_path / "rc", dialect, run=run).code, f"cd {tmp_path}/link;") == ["/usr> "]


@pytest.mark.quick
@pytest.mark.parametrize(
    ("dialect", "setting", "prompt", "named"),
    [
        ("zsh", "setopt cdable_vars", "PROMPT='%2~'", "CDABLE_VARS"),
        ("zsh", "setopt chase_dots", "PROMPT='%/'", "CHASE_DOTS"),
        ("zsh", "zsh_directory_name() { reply=(x 1) }", "PROMPT='%~'", "zsh_directory_name"),
        ("zsh", "add-zsh-hook zsh_directory_name namer", "PROMPT='%~'", "zsh_directory_name"),
        ("zsh", ": ~daemon", "PROMPT='%c'", "~daemon"),
        ("zsh", "hash -df", "PROMPT='%~'", "~user"),
        ("zsh", "SHLVL=1", "PROMPT='%L'", "SHLVL"),
        ("zsh", "zle_highlight=(fg_start_code:x)", "PROMPT='%F{red}'", "zle_highlight"),
        ("zsh", "precmd() {\nHOST=$1\n}", "PROMPT='%m'", "HOST"),
        ("zsh", "zmodload zsh/nearcolor", 'PROMPT="%F{#$RANDOM}"', "nearest"),
        ("bash", "export LC_TIME=de_DE.UTF-8", r"PS1='\d'", "LC_TIME"),
        ("bash", "HOME=/data", r"PS1='\w'", "HOME"),
    ],
)
def test_a_setting_is_a_loss_only_where_it_shows(tmp_path, dialect, setting, prompt, named):
    def is_announced(line):
        (tmp_path / "rc").write_text(f"{setting}\n{line}\n")
        return any(found.is_loss and named in found.message for found in migrate(tmp_path / "rc", dialect).diagnostics)

    assert is_announced(prompt)
    assert not is_announced("PS1='> '")


@pytest.mark.quick
def test_named_folders_stay_behind_where_no_folder_is_shown(tmp_path):
    (tmp_path / "rc").write_text("setopt auto_name_dirs\na=/clients/acme\nhash -d b=/clients/apex\nPROMPT='%n> '\n")
    assert "clients" not in migrate(tmp_path / "rc", "zsh").code


def test_the_nearest_colour_is_that_of_zsh():
    draw = random.Random(1)
    colours = [f"{draw.getrandbits(24):06x}" for _ in range(400)] + ["000", "fff", "808080", "f81"]
    script = 'zmodload zsh/nearcolor; for c; do print -P "%F{#$c}"; done'
    done = subprocess.run(
        ["zsh", "-fc", script, "zsh", *colours], env={"TERM": "xterm-256color"}, capture_output=True, text=True
    )
    assert done.stdout.split() == [f"\x1b[38;5;{nearest(colour)}m" for colour in colours]
