"""The README's picture: the real starship in zsh, beside its translations in the real bash and fish."""

import os
import sysconfig
from pathlib import Path
from tempfile import TemporaryDirectory

from translator.engines.finding import engine_in
from translator.engines.looking import original_side
from translator.engines.translating import translate_settings
from translator.input.given import given_file
from translator.migration.setups import setup_of
from translator.rendering.scenes import Scene
from translator.rendering.svg import svg
from translator.verification.stage import staged
from translator.verification.verifying import Side, compare

# No symbol needs a special font, so that any browser can show the picture.
_SETTINGS = """
format = "$directory$git_branch$git_state$git_status$status$line_break$character"
add_newline = false
directory = { format = "[ $path ](bold fg:black bg:blue)", truncation_length = 2, truncate_to_repo = false }
git_branch.format = "[ $branch ](fg:black bg:green)"
git_state.format = "[ $state ](fg:black bg:purple)"
git_status.format = "([ $all_status ](fg:black bg:yellow))"
status = { disabled = false, format = "[ ✘ $status ](fg:black bg:red)" }
"""
_SCENES = (
    Scene("changes", "src/shop", repository="dirty"),
    Scene("failure", "src/blog", repository="clean", status=1),
    Scene("conflict", "src/api", repository="merging"),
)
_TARGETS = ("bash", "fish")


def picture() -> str:
    """Fails if a translation differs from the original."""
    os.environ["PATH"] = os.pathsep.join((sysconfig.get_path("scripts"), os.environ["PATH"]))
    with TemporaryDirectory() as folder, staged(_SCENES) as stage:
        file = Path(folder, "starship.toml")
        file.write_text(_SETTINGS, encoding="utf-8")
        found = engine_in(setup_of(given_file(file), "starship"))
        assert found
        original = original_side(found, "zsh")
        columns = [
            compare(stage, original, Side(target, translate_settings(found, target).code), _SCENES)[: len(_SCENES)]
            for target in _TARGETS
        ]
    assert not any(result.difference for column in columns for result in column)
    captions = ("zsh, with starship", *(f"{target}, with no starship" for target in _TARGETS))
    rows = [
        (results[0].original, *(result.translation for result in results)) for results in zip(*columns, strict=True)
    ]
    return svg([list(zip(captions, row, strict=True)) for row in rows])
