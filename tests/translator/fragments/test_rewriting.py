"""Code that holds prompt text keeps its meaning when that text is written anew."""

import pytest

from tests.support.real import PLAIN_SCENES


@pytest.mark.parametrize(
    ("dialect", "text"),
    [
        ("bash", 'false; n=$?; true; n=$?; PS1="<$n> "'),
        ("zsh", "setopt prompt_subst; show() { printf '[%s]' {1..1}; echo -n '%1~' }; PROMPT='$(show) '"),
    ],
    ids=["the status of a dead assignment", "a range of one number"],
)
def test_the_prompt_is_the_same(real, tmp_path, dialect, text):
    real.assert_migrates(dialect, text, tmp_path, scenes=PLAIN_SCENES[:1])
