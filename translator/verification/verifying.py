"""Runs an original and its translation in the real shells, and compares what they draw."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import dialects
from dialects.emitting.config import REDRAW_CODES
from dialects.prompt import ir
from dialects.reporting.diagnostics import Diagnostic
from translator.input.given import Given
from translator.migration.setups import setup_of
from translator.rendering.scenes import EDITING_SCENES, SCENES, SSH, Scene
from translator.shells.picture import Picture
from translator.shells.process import find_shell
from translator.translation.translating import source_lines
from translator.verification.session import TYPED, Session
from translator.verification.stage import Stage, staged

TYPING = "a line typed past the margin"
_LATE_SECONDS = 0.5


class Side(NamedTuple):
    dialect: str
    rc: str


class Comparison(NamedTuple):
    scene: str
    original: Picture
    translation: Picture
    difference: tuple[int, int] | None


class _Visit(NamedTuple):
    pictures: dict[str, Picture]
    editing_holds: bool


def side_of(
    given: Given, dialect: str, settings: ir.Settings, more: Mapping[ir.Role, str], as_written: bool = False
) -> Side:
    """The side that loads what was given. Pasted assignments are read as for a translation, unless `as_written`."""
    if bare := given.bare_prompts(dialect, as_written):
        return Side(dialect, "\n".join(source_lines({**bare.texts, **more}, dialect, settings)))
    setup = setup_of(given, dialect, settings, more)
    if path := given.path:
        is_clean = path.is_file() and path.read_bytes() == setup.file.text.encode()
        profile = dialects.profile(dialect)
        phrases = profile.phrases
        text = phrases.source.format(file=phrases.quote(str(path.absolute()))) if is_clean else setup.file.text
        before = setup.theme_prelude() or setup.before or profile.surroundings(path.absolute())
        setup = setup._replace(before=before, file=setup.file._replace(text=text))
    return Side(dialect, setup.whole)


def first_prompt(side: Side) -> Picture:
    """This runs the prompt's commands."""
    with staged(()) as stage:
        stage.borrow_from(Path.home())
        with stage.shell(side.dialect, side.rc) as session:
            return session.run(f"{session.phrases.nothing};")


def verify(
    original: Side,
    translation: Side,
    progress: Callable[[str], None] = lambda _: None,
    home: Path | None = None,
    scenes: Sequence[Scene] = SCENES,
    said: Iterable[Diagnostic] = (),
) -> list[Comparison]:
    """This runs the prompts' commands. What is in `home` is linked into the scratch home, for rc files that need it.

    What the translation has `said` tells whether the prompt changes while a line is edited.
    """
    codes = {found.code for found in said}
    if all(dialects.profile(side.dialect).redraws for side in (original, translation)):
        scenes = [*scenes, *(scene for event, scene in EDITING_SCENES.items() if REDRAW_CODES[event] in codes)]
    for side in (original, translation):
        find_shell(side.dialect)
    with staged(scenes) as stage:
        if home:
            stage.borrow_from(home)
        return compare(stage, original, translation, scenes, progress, _LATE_SECONDS if "late-segment" in codes else 0)


def compare(
    stage: Stage,
    original: Side,
    translation: Side,
    scenes: Sequence[Scene],
    progress: Callable[[str], None] = lambda _: None,
    patience: float = 0,
) -> list[Comparison]:
    """If a scene is about vi's mode, both shells have vi's keys throughout. Those cannot go to the start of a line."""
    vi = any(scene.mode for scene in scenes)

    def visit(side: Side) -> _Visit:
        pictures = {}

        def look(session: Session, over_ssh: bool) -> None:
            session.patience = patience if side is original else 0
            session.keeps_screen = vi or any(scene.finished for scene in scenes)
            for scene in scenes:
                if scene.over_ssh == over_ssh:
                    progress(f"{side.dialect}: {scene.name}")
                    pictures[scene.name] = session.enter(scene)

        with stage.shell(side.dialect, side.rc, vi=vi) as session:
            progress(f"{side.dialect}: {TYPING}")
            session.patience = patience if side is original else 0
            typed, editing_holds = (None, False) if vi else session.type_past_margin()
            look(session, over_ssh=False)
        if any(scene.over_ssh for scene in scenes):
            with stage.shell(side.dialect, side.rc, SSH, vi) as session:
                look(session, over_ssh=True)
        pictures |= {TYPING: typed} if typed else {}
        if any(dialects.profile(each.dialect).colours_input for each in (original, translation)):
            pictures = {name: picture.with_plain(TYPED) for name, picture in pictures.items()}
        if vi and not shapes_cursor and dialects.profile(side.dialect).shapes_cursor:
            pictures = {name: picture.with_usual_cursor() for name, picture in pictures.items()}
        return _Visit(pictures, editing_holds)

    # A shell may shape the cursor for vi's mode by itself. That only counts if the other side has a shape too.
    shapes_cursor = False
    first, second = sorted((original, translation), key=lambda side: dialects.profile(side.dialect).shapes_cursor)
    seen = visit(first)
    shapes_cursor = any(picture != picture.with_usual_cursor() for picture in seen.pictures.values())
    want, got = (seen, visit(second)) if first is original else (visit(second), seen)
    results = _compared(want, got, want)
    for retries in (2, 1, 0):
        if not any(result.difference for result in results):
            break
        again = visit(original)
        results = _compared(want, got, again)
        if not retries or again == want or not any(result.difference for result in results):
            break
        # The clock has moved on by more than its digits, as from 9:59 to 10:00.
        want, got = again, visit(translation)
        results = _compared(want, got, want)
    return results


def _compared(want: _Visit, got: _Visit, again: _Visit) -> list[Comparison]:
    """Digits are excused only in cells where the original differs from itself, on a second visit."""
    results = []
    for name, original in want.pictures.items():
        translation, later = got.pictures[name], again.pictures[name]
        difference = original.first_difference(translation)
        if (
            difference
            and later != original
            and (translation == later or _only_clock_differs(original, translation, later))
        ):
            difference = None
        if name == TYPING and not want.editing_holds:  # the original miscounts its width, and need not be imitated
            difference = None
        results.append(Comparison(name, original, translation, difference))
    return results


def _only_clock_differs(original: Picture, translation: Picture, later: Picture) -> bool:
    if original.without_digits() != translation.without_digits():
        return False
    # A number that stood still between the two visits of the original is no clock.
    numbers = [
        re.findall(r"\d+(?:[:.]\d+)*", "\n".join([*picture.lines(), picture.title, *picture.window]))
        for picture in (original, translation, later)
    ]
    return all(first == second or first != third for first, second, third in zip(*numbers, strict=False))
