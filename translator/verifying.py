"""Runs an original and its translation in the real shells, and compares what they draw."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from dialects.diagnostics import Report
from dialects.quoting import quote
from translator.migration.files import dialect_of_file, read_source
from translator.migration.frameworks import theme_prelude
from translator.migration.migrating import migrate
from translator.picture import Picture
from translator.scenes import SCENES, Scene
from translator.shells.process import find_shell
from translator.shells.stage import Stage, staged

TYPING = "a line typed past the margin"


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


def rc_file(path: Path, dialect: str | None, *, run: bool, translated: bool = True) -> tuple[Side, str]:
    """The side that loads an rc file, and the file's migration if `translated`."""
    source = read_source(path, Report())
    dialect = dialect or dialect_of_file(source)
    prelude = theme_prelude() if path.suffix == ".zsh-theme" else ""
    is_clean = path.read_bytes() == source.text.encode()
    original = Side(dialect, prelude + (f". {quote(str(path.absolute()))}" if is_clean else source.text))
    return original, migrate(path, dialect, run=run).code if translated else ""


def verify(
    original: Side,
    translation: Side,
    progress: Callable[[str], None] = lambda _: None,
    home: Path | None = None,
    scenes: Sequence[Scene] = SCENES,
) -> list[Comparison]:
    """This runs the prompts' commands. What is in `home` is linked into the scratch home, for rc files that need it."""
    for side in (original, translation):
        find_shell(side.dialect)
    with staged(scenes) as stage:
        if home:
            stage.borrow_from(home)
        return compare(stage, original, translation, scenes, progress)


def compare(
    stage: Stage,
    original: Side,
    translation: Side,
    scenes: Sequence[Scene],
    progress: Callable[[str], None] = lambda _: None,
) -> list[Comparison]:
    def visit(side: Side) -> _Visit:
        with stage.shell(side.dialect, side.rc) as session:
            pictures = {}
            progress(f"{side.dialect}: {TYPING}")
            typed, editing_holds = session.type_past_margin()
            for scene in scenes:
                progress(f"{side.dialect}: {scene.name}")
                pictures[scene.name] = session.enter(scene)
        return _Visit({**pictures, TYPING: typed}, editing_holds)

    want, got = visit(original), visit(translation)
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
        re.findall(r"\d+(?:[:.]\d+)*", "\n".join([*picture.lines(), picture.title]))
        for picture in (original, translation, later)
    ]
    return all(first == second or first != third for first, second, third in zip(*numbers, strict=False))
