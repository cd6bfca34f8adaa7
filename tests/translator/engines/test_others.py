"""An engine that is not translated is refused in one sentence, and its code is never taken for the user's."""

import pytest

from dialects.reporting.limits import InputError
from translator.migration.migrating import migrate

LIQUID = "_LP_VERSION=(2 2 0)\nPS1='liquid> '\n"


@pytest.mark.parametrize("run", [False, True])
@pytest.mark.parametrize(
    ("engine", "files"),
    [
        ("oh-my-posh", {".bashrc": "PS1='> '\neval \"$(oh-my-posh init bash)\""}),
        ("oh-my-posh", {".zshrc": 'if command -v oh-my-posh; then eval "$(oh-my-posh init zsh)"; fi'}),
        ("liquidprompt", {".bashrc": "[[ $- = *i* ]] && source ~/liquidprompt/liquidprompt"}),
        ("liquidprompt", {".bashrc": "source ~/renamed", "renamed": LIQUID}),
        ("spaceship", {".zshrc": "ZSH_THEME=spaceship\nsource ~/.oh-my-zsh/oh-my-zsh.sh"}),
        ("spaceship", {".zshrc": "zinit light spaceship-prompt/spaceship-prompt"}),
        ("spaceship", {".zshrc": "autoload -U promptinit; promptinit; prompt spaceship"}),
        ("hydro", {"config.fish": "", "functions/fish_prompt.fish": "function fish_prompt\necho $_hydro_pwd\nend"}),
    ],
)
def test_it_is_refused(home, engine, files, run):
    (home / "functions").mkdir()
    for name, text in files.items():
        (home / name).write_text(text)
    with pytest.raises(InputError, match=f"^[^\n]*:\\d+: this prompt is drawn by {engine}, [^\n]*$"):
        migrate(home / next(iter(files)), run=run)


def test_one_that_is_started_on_a_condition_leaves_the_other_prompt(home):
    (home / "liquid").write_text(LIQUID)
    (home / ".bashrc").write_text("PS1='own> '\nif [[ $FANCY ]]; then source ~/liquid; fi")
    result = migrate(home / ".bashrc")
    assert "own> " in result.code and "liquid> " not in result.code
    assert any(each.is_loss and "liquidprompt" in each.message for each in result.diagnostics)


def test_a_file_that_is_only_named_after_one_is_translated(home):
    (home / "spaceship.zsh").write_text("PROMPT='mine> '")
    (home / ".zshrc").write_text("source ~/spaceship.zsh")
    assert "mine> " in migrate(home / ".zshrc").code
