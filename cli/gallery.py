"""`ptrans render --scenes` and `--svg`."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from cli import drawing, output
from translator import Situation
from translator.engines.looking import EnginePreview
from translator.output.saving import save
from translator.rendering.previewing import Preview
from translator.rendering.scenes import EDITING_SCENES, SCENES
from translator.rendering.svg import svg as as_svg
from translator.shells.picture import picture_of_text
from translator.verification.stage import staged


def show_gallery(
    preview: Preview | EnginePreview, dialect: str, situation: Situation, *, scenes: bool, svg: Path | None, run: bool
) -> None:
    with _with_folders(situation, needed=scenes and run) as start:
        moving = (
            scene
            for event, scene in EDITING_SCENES.items()
            if isinstance(preview, Preview) and event in preview.redraws
        )
        situations = (
            {scene.name: scene.applied_to(start) for scene in (*SCENES, *moving)} if scenes else {dialect: start}
        )
        pictures = {name: picture_of_text(preview.drawn(here, run), here.columns) for name, here in situations.items()}
    if svg:
        output.say_backup(save(svg, as_svg([[entry] for entry in pictures.items()])))
        return
    for name, picture in pictures.items():
        rows = [drawing.ansi(row, not os.environ.get("NO_COLOR")) for row in picture.rows]
        output.write("\n".join([output.painted(f"# {name}", "2", sys.stdout), *rows, ""]))


@contextmanager
def _with_folders(situation: Situation, needed: bool) -> Iterator[Situation]:
    """Commands need the scenes' folders and repositories to exist, so they run in a scratch home."""
    if not needed:
        yield situation
        return
    with staged(SCENES) as stage:
        stage.borrow_from(Path(situation.home))
        yield replace(situation, home=str(stage.home))
