"""Prompts that rest on code, in the real fish."""

import pytest

from tests.support.real import HOSTILE
from translator.migration.migrating import migrate
from translator.rendering.scenes import Scene

SCENES = (Scene("failed", "/usr", status=3), Scene("deep", "work/shop/backend", columns=60))
RC_FILES = {
    "a test for a terminal": ("bash", r"if [ -t 1 ]; then PS1='\u> '; else PS1='none> '; fi"),
    "a fill bar, and text that is measured without its styles": (
        "zsh",
        r"""
        setopt prompt_subst
        left=$'%{\e[35m%}%~%f'
        width() { local styles='%([Bbf]|(F|){*})'; echo ${#${(S%%)1//$~styles/}}; }
        precmd() { bar="\${(l:$(( 40 - $(width "$left") ))::-:)}"; }
        PROMPT='$left${(e)bar}> '
        """,
    ),
    "a function that expands a prompt without its substitutions": (
        "zsh",
        r"""
        setopt prompt_subst
        precmd() { setopt local_options no_prompt_subst; shown=$(print -rP '%1~ $(echo late)'); }
        PROMPT='$shown> '
        """,
    ),
    "colours that are stripped, or counted": (
        "zsh",
        r"""
        precmd() {
          local plain=$(print -P '%F{red}%~%f%{\e[0m%}' | sed 's/\x1b\[[0-9;]*m//g') whole=$(print -P '%K{blue}%n%k')
          PROMPT="${#plain} ${#whole}> "
        }
        """,
    ),
    "a format in a variable, for text that waits": (
        "bash",
        r"""
        part() { local format='[%s|%s]'; printf "$format" "${PWD##*/}" '\j'; }
        build() { [ "$once" ] || PS1="$(part) \W> "; once=1; }
        PROMPT_COMMAND=build
        """,
    ),
    "the status of an earlier substitution": (
        "bash",
        r"""
        mark() { [[ $PWD == /usr ]] && echo usr; }
        if [ -n "$SSH_TTY" ]; then PS1='$(false)'; else PS1='$? $(mark) $([ $? = 0 ] || echo no) $?> '; fi
        """,
    ),
}


@pytest.mark.parametrize(("dialect", "text"), RC_FILES.values(), ids=RC_FILES)
def test_it_looks_the_same(real, tmp_path, dialect, text):
    real.assert_migrates(dialect, text, tmp_path, scenes=SCENES, target="fish")


def test_data_is_not_run_where_prompt_text_is_cut(real, tmp_path):
    (file := tmp_path / "old.bashrc").write_text(r"""
        build() { local text='$(echo late) '"$PWD"; PS1="${text//[\\]/} > "; }
        PROMPT_COMMAND=build
    """)
    translation = migrate(file, "bash", "fish")
    assert not translation.is_exact
    with real.stage.shell("fish", translation.code) as session:
        assert "$(touch RAN)" in "".join(session.enter(HOSTILE).lines())
