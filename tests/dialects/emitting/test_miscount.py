"""A prompt that miscounts its width is a loss where the original's own line goes wrong."""

import pytest

from translator import translate
from translator.migration.migrating import migrate
from translator.rendering.scenes import Scene
from translator.verification.verifying import Side, compare

LONG = [Scene("at the margin by the wrong count", "work/shop/backend/api", columns=56)]


def losses(translation):
    return [found.code for found in translation.diagnostics if found.is_loss]


def test_the_loss_is_real(real):
    prompt = r"\e[1;38;5;208;48;5;17m\w\e[0;39;49m> "
    translation = translate(prompt, "bash", "zsh")
    results = compare(real.stage, Side("bash", f"PS1='{prompt}'"), Side("zsh", translation.code), LONG)
    assert any(result.difference for result in results)
    assert losses(translation) == ["miscounted-width"]


@pytest.mark.quick
@pytest.mark.parametrize(
    ("dialect", "text", "warning", "is_loss"),
    [
        ("bash", r"PS1='\e[32m\u@\h \w\e[0m\n> '", "unmarked-sequence", False),
        ("bash", r"PS1='\e[32m\u\e[0m> '", "unmarked-sequence", False),
        ("bash", r"PS1='\[\W> \]'", "marked-text", True),
        ("bash", r"PS1='\[\W\]> '", "marked-text", False),
        ("bash", 'title=$(printf "\\033]0;%s\\007" "$PWD")\nPS1="$title\\u@\\h \\w> "', "unmarked-sequence", True),
        ("zsh", '[[ $TMUX ]] && place=inner || place=outer\nPS1="%n@%m %~ %{$place%}> "', "marked-text", True),
        ("zsh", "PS1='> ' RPS1='%{✔%} %n'", "marked-text", True),
        ("zsh", "PS1='> ' RPS1=$'\\e[1m%n'", "unmarked-sequence", True),
        ("zsh", "PS1='> ' RPS1='%{✔%G%} %n'", None, False),
        ("zsh", '[[ $TMUX ]] && hue=31 || hue=32\nPS1="%n@%m %~ %{"$\'\\e\'"[${hue}m%}> %f"', None, False),
    ],
)
def test_where_it_is_said(tmp_path, dialect, text, warning, is_loss):
    (file := tmp_path / "rc").write_text(text)
    translation = migrate(file, dialect)
    codes = {found.code for found in translation.diagnostics}
    assert codes & {"unmarked-sequence", "marked-text"} == ({warning} if warning else set())
    assert losses(translation) == ["miscounted-width"] * is_loss
