"""`ptrans render --scenes` and `--svg`."""

import os
import sys
from pathlib import Path

from cli import drawing, output
from translator import Prompt, Situation, render
from translator.picture import picture_of
from translator.scenes import SCENES
from translator.svg import svg as as_svg
from translator.writing import write_atomically


def show_gallery(
    prompt: Prompt, right: Prompt | None, situation: Situation, *, scenes: bool, svg: Path | None, run: bool
) -> None:
    situations = (
        {scene.name: scene.applied_to(situation) for scene in SCENES} if scenes else {prompt.dialect: situation}
    )
    pictures = {}
    for name, here in situations.items():
        drawn = render(prompt, here, right=right, run=run and os.path.isdir(here.cwd))
        pictures[name] = picture_of(drawn.replace("\n", "\r\n").encode(errors="surrogateescape"), here.columns)
    if svg:
        write_atomically(svg, as_svg([[entry] for entry in pictures.items()]).encode())
        return
    for name, picture in pictures.items():
        rows = [drawing.ansi(row, not os.environ.get("NO_COLOR")) for row in picture.rows]
        output.write("\n".join([output.painted(f"# {name}", "2", sys.stdout), *rows, ""]))
