"""What a translation must not have in it, and the rare settings that it must live with all the same."""

import re

import pytest

from tests.support.real import HOSTILE, PLAIN_SCENES
from translator import translate
from translator.migration.migrating import migrate

SCENES = PLAIN_SCENES[:2]


def migrated(folder, dialect, text, target=None):
    (file := folder / f"old.{dialect}rc").write_text(text)
    return migrate(file, dialect, target)


@pytest.mark.parametrize(
    ("prompt", "line"),
    [
        (r"\w$(git branch)> ", r"PS1='%~${$(git branch)//\%/%%}> '"),
        (r"${debian_chroot:+($debian_chroot)}\$ ", r"PS1='${debian_chroot:+(${debian_chroot//\%/%%})}%(!.#.$) '"),
    ],
)
def test_the_line_of_a_zsh_prompt_only_doubles_percent_signs(tmp_path, prompt, line):
    assert line in migrated(tmp_path, "bash", f"PS1='{prompt}'\n").code.splitlines()


def test_a_value_in_a_frame_is_text(real):
    real.assert_translates("bash", "${label:+[$label] }${none:+($none)}> ", setup="label='5%m)'", scenes=SCENES[:1])


def test_posix_mode_finds_no_history_number(real, tmp_path):
    text = """setopt prompt_subst
precmd() { local mark='!'; PROMPT="hi! $mark "'%(?.good.bad) %(130?.a.b) $([[ $PWD != / ]] && echo deep)> ' }
"""
    code = migrated(tmp_path, "zsh", text).code
    real.assert_same("zsh", text, f"set -o posix\n{code}", SCENES)


@pytest.mark.parametrize(
    "right", ["precmd() { RPROMPT='' }", "[[ -n $SSH_TTY ]] && RPROMPT=", "RPROMPT='%f%b'", "RPROMPT='%(?..)'"]
)
def test_a_right_prompt_that_draws_nothing_brings_no_helpers(tmp_path, right):
    assert "_ptrans_width" not in migrated(tmp_path, "zsh", f"PROMPT='%~> '\n{right}\n").code


@pytest.mark.parametrize("text", ["PROMPT='> '; precmd() { RPROMPT=$SHLVL }", "PROMPT='%F{red}> ' RPROMPT='%f'"])
def test_a_right_prompt_with_no_text_of_its_own_may_still_show(real, tmp_path, text):
    real.assert_migrates("zsh", text + "\n", tmp_path, scenes=SCENES[:1])


@pytest.mark.parametrize("target", ["bash", "fish"])
def test_a_title_is_not_taken_for_a_miscounted_prompt(tmp_path, target):
    text = "PROMPT='%~> '\n" + r'preexec() { print -Pn "\e]0;%50>...>${1//\%/%%}%<<\a" }' + "\n"
    assert "unmarked-sequence" not in [found.code for found in migrated(tmp_path, "zsh", text, target).diagnostics]


@pytest.mark.parametrize(
    "body",
    [
        'PROMPT="%B$PWD%b> "',
        'PROMPT=; for part in "$PWD" two "$PWD/x"; do PROMPT+="%B$part%b "; done',
        'add() { PROMPT+="%B$1%b " }; PROMPT=; add "$PWD"; add other',
        'before=$now; now="%U$PWD%u %~"; PROMPT="$before $now> "',
        '[[ -n $first ]] || first=$PROMPT; PROMPT="%B$PWD%b> "; RPROMPT=$first',
    ],
)
def test_each_pasted_value_is_kept_apart_from_the_prompt(real, tmp_path, body):
    text = f"PROMPT=\nprecmd() {{ {body} }}\n"
    code = real.assert_migrates("zsh", text, tmp_path, scenes=SCENES)
    with real.stage.shell("bash", code) as session:
        assert "touch" in "".join(session.enter(HOSTILE).lines())
        session.run(f'echo "$PS1 $_ptrans_PS1" >{tmp_path}/text;')
    assert "touch" not in (tmp_path / "text").read_text()


def test_an_old_bash_is_given_no_substitution_that_it_cannot_read():
    code = translate("%~ ${(U)TERM}%9<<x%<<> ", "zsh", "bash").code
    assert re.search(r"PS1='(.*)'; }$", code)[1] == r"\w x> "
