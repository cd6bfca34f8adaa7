"""`render`, `explain`, `check` and `verify` for an engine's prompt."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
from tempfile import TemporaryDirectory
from typing import NamedTuple

import dialects
from dialects.prompt.cells import text_width
from dialects.reporting.diagnostics import Diagnostic, Level, Report
from dialects.reporting.limits import InputError
from dialects.segments import nodes
from dialects.segments.engine import Theme
from translator.engines.finding import Found
from translator.explanation.explaining import Piece
from translator.rendering.situation import Situation
from translator.shells.process import find_shell
from translator.verification.verifying import Side

_SECONDS = 20
_STYLE = re.compile(r"\x1b\[[0-9;]*m")
_APART = "\x1e"  # no value can hold it, since control characters become question marks
# Each part is printed as soon as it is drawn, since a later one may move what has been drawn so far.
_HANDING_OVER = "printf '%s\\x1e' \"$_ptrans_out\"\n_ptrans_out="


class EnginePreview(NamedTuple):
    """Segments are shell code, so a shell draws them. It starts no other program unless it is asked to."""

    layout: nodes.Layout
    diagnostics: tuple[Diagnostic, ...]

    def drawn(self, situation: Situation, run: bool = False) -> str:
        left, right = _sides(self.layout, situation, run)
        used, width = (text_width(_STYLE.sub("", text)) for text in (left.rpartition("\n")[2], right))
        column = situation.columns - width
        return f"{left}\x1b7\x1b[{column}G{right}\x1b8" if right and used + 2 < column else left


def preview(found: Found, run: bool = False) -> EnginePreview:
    layout = found.layout(found.shell or dialects.SEGMENT_DIALECT, report := Report())
    if not run:
        message = "what git and other programs would tell is shown only by `render --run`"
        report.add("sketch", Level.NOTE, message, found.settings.place())
    return EnginePreview(layout, report.diagnostics)


def _sides(layout: nodes.Layout, situation: Situation, run: bool) -> list[str]:
    script = dialects.segment_sketch().script(
        layout, {**vars(situation), "seconds": int(situation.time.timestamp())}, run
    )
    variables = {**situation.variables, "HOME": situation.home, "LOGNAME": situation.user}
    with TemporaryDirectory(prefix="ptrans-") as empty:
        try:
            done = subprocess.run(
                [find_shell(dialects.SEGMENT_DIALECT), "-s"],
                input=script.encode(errors="surrogateescape"),
                env=dialects.segment_sketch().environment(variables, situation.uid),
                cwd=empty,
                capture_output=True,
                timeout=_SECONDS,
                check=False,
            )
        except subprocess.TimeoutExpired:
            raise InputError(f"the prompt's commands took more than {_SECONDS} seconds") from None
    return [*os.fsdecode(done.stdout).replace("\x04", "").split("\0"), ""][:2]


def pieces(found: Found, situation: Situation) -> tuple[list[Piece], tuple[Diagnostic, ...]]:
    """The segments and the text between them, each with what it shows now."""
    layout, diagnostics = preview(found)
    parts = list(nodes.parts(layout.left + layout.right))
    apart = tuple(each for part in parts for each in (part, nodes.Do(part.span, _HANDING_OVER)))
    shown = _STYLE.sub("", _sides(layout._replace(left=apart, right=()), situation, False)[0])
    result, meanings = [], dialects.engine_reader(found.engine.name).MEANINGS
    for part, shows in zip(parts, shown.split(_APART), strict=False):
        if isinstance(part, nodes.Segment):
            meaning = meanings.get(part.label.partition(".")[0], meanings["*"])
            result.append(Piece(0, f"${part.label}", meaning, shows, "", Level.EMULATED.value))
        elif isinstance(part, nodes.Fixed):
            result.append(Piece(0, part.text, "text", shows, part.text, "native"))
    return result, diagnostics


def faults(found: Found) -> list[Diagnostic]:
    """What is wrong with the settings themselves, as against what a translation would lose."""
    report = Report()
    found.layout(found.shell or dialects.SEGMENT_DIALECT, report)
    return [each for each in report.diagnostics if each.code in ("bad-setting", "unknown-colour")]


def original_side(found: Found, target: str) -> Side:
    """The real engine with these settings. A program gets nothing else of the user's."""
    name, kind, file = found.engine.name, found.engine.kind, found.settings.file
    if isinstance(kind, Theme):
        if not found.rc:
            raise InputError(f"verify compares with the real {name}: name the start-up file that loads it here")
        check = f"command -v {kind.function} >/dev/null || {{ echo 'the real {name} is not loaded'; exit; }}"
        return Side(kind.shell, f"{found.rc}\n{check}\n{kind.at_once}")
    if not shutil.which(name):
        raise InputError(f"verify compares with the real {name}, which is not on PATH")
    usual = next(iter(kind.starts))
    shell = found.shell or (usual if shutil.which(usual) else target)
    phrases = dialects.profile(shell).phrases
    if not os.path.isfile(file.name) and file.text:
        raise InputError(f"{name} reads its settings from a file: save them in one, and name that")
    path = phrases.quote(os.path.abspath(file.name))
    return Side(shell, f"{phrases.export.format(name=kind.settings_variable, value=path)}\n{kind.starts[shell]}")
