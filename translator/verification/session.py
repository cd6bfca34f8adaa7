"""Types at an interactive shell, and pictures the prompts that it draws."""

from __future__ import annotations

import re
import time
from collections.abc import Callable, Mapping
from pathlib import Path

import dialects
from dialects.code.writing.quoting import visible
from dialects.reporting.limits import InputError
from translator.rendering.scenes import Scene
from translator.shells.picture import Picture, picture_of
from translator.shells.process import ShellProcess

MARK = "¦"  # typed at each prompt: it shows where input lands, and in which colours
_FILLER = "·"
TYPED = MARK + _FILLER
_CLEARED = b"\x1b]777;cleared\x07"
_TITLE = re.compile(rb"\x1b\][012];[^\x07\x1b]*(?:\x07|\x1b\\)")
_SECONDS = 20
_QUIET_SECONDS = 0.01
_REDRAW_SECONDS = 0.1


class Session:
    CLEARING = r"\033[0m\033[H\033[2J\033]777;cleared\007"

    def __init__(self, process: ShellProcess, dialect: str, scratch_file: Path, home: Path) -> None:
        self.process, self.dialect, self.scratch_file, self.home = process, dialect, scratch_file, home
        self.phrases = dialects.profile(dialect).phrases
        self.exported: Mapping[str, str] = {}  # by the last scene
        self.columns = 80
        self.keeps_screen = False  # at an empty line, for a prompt that is drawn again or shapes the cursor
        self.patience = 0.0  # how long a segment that comes from the background may take
        self.first = self.prompt()

    def enter(self, scene: Scene) -> Picture:
        if scene.columns != self.columns:
            self.columns = scene.columns
            self.process.pty.resize(scene.columns)
            self.settle()
        phrases, quote = self.phrases, self.phrases.quote
        folder = quote(scene.folder) if scene.folder.startswith("/") else f"~/{quote(scene.folder)}"
        lines = [phrases.unexport.format(name=name) for name in self.exported]
        self.exported = scene.variables_in(str(self.home))
        lines += [phrases.export.format(name=name, value=quote(value)) for name, value in self.exported.items()]
        lines += [phrases.define_nothing.format(name=MARK)] if scene.finished else []
        lines.append(f"cd {folder}\n")
        # Through a file, since the line editor may be in a locale in which the folder's name cannot be typed.
        self.scratch_file.write_bytes("\n".join(lines).encode(errors="surrogateescape"))
        picture = self.run(
            phrases.source.format(file=self.scratch_file) + ";" + f" {phrases.job}" * scene.jobs, scene.status
        )
        if scene.mode:
            return self.in_command_mode(picture)
        if scene.finished:
            return self.finished_lines()
        return self.empty_line() if scene.then_empty_line else picture

    def in_command_mode(self, before: Picture) -> Picture:
        """After Escape, the shell first waits for the rest of a key's sequence. Goes back to an empty line."""
        self.process.send("\x1b")
        self.process.read_until(lambda: picture_of(self.process.output, self.columns) != before, 2)
        self.linger(_REDRAW_SECONDS)
        picture = picture_of(self.process.output, self.columns)
        self.type("S" + _FILLER)
        return picture

    def finished_lines(self) -> Picture:
        """What is left on the screen of a short line, and of one that passes the margin."""
        for text in (MARK, f"{MARK} {_FILLER * self.columns}"):
            self.type(f"\x05\x15{text}")
            self.accept()
        return self.prompt()

    def accept(self) -> None:
        start = len(self.process.output)
        self.process.send("\r")
        self.wait(lambda: b"\n" in self.process.output[start:])
        self.linger(_REDRAW_SECONDS)
        self.wait(lambda: self.process.pty.is_editing)

    def linger(self, seconds: float) -> None:
        """Until the shell has been quiet for this long."""
        self.settle()
        while seconds and self.process.read(seconds):
            self.settle()

    def empty_line(self) -> Picture:
        """What follows Enter alone."""
        self.process.send("\x05\x15")
        self.process.read(1)
        self.settle()
        if self.keeps_screen:
            self.accept()
            return self.prompt()
        self.process.output = b""
        self.process.send("\r")
        self.wait(lambda: bool(self.process.output))
        # readline sends no newline if it takes the line for empty, as when all of the prompt is marked as zero-width.
        self.process.read_until(lambda: b"\n" in self.process.output, 1)
        self.settle()
        self.process.output = self.process.output.split(b"\n", 1)[-1]
        return self.prompt()

    def run(self, command: str, status: int = 0) -> Picture:
        """Runs `command`, which ends in ; or &, then clears the screen and ends with `status`."""
        self.process.output = b""
        self.process.send(f"\x05\x15{command} {self.phrases.end.format(status=status)}\r")
        self.wait(lambda: _CLEARED in self.process.output)
        before, _, after = self.process.output.partition(_CLEARED)
        # Clearing the screen leaves the title, which one shell may set at `cd` and the other at the prompt.
        self.process.output = b"".join(_TITLE.findall(before)) + after
        return self.prompt()

    def prompt(self) -> Picture:
        self.wait(lambda: self.process.pty.is_editing)
        self.linger(self.patience)
        return self.type(MARK)

    def type(self, text: str) -> Picture:
        last, start = text[-1], len(self.process.output)
        self.process.send(text)
        if last.isprintable():
            self.wait(lambda: self.process.output.count(last.encode(), start) >= text.count(last))
        else:  # a key that moves the cursor, unless it is there already
            self.process.read(1)
        self.settle()
        return picture_of(self.process.output, self.columns)

    def type_past_margin(self) -> tuple[Picture, bool]:
        """Types on into the next row and goes back to the start. Says too whether the cursor gets there."""
        row, column = self.run("cd /usr;").cursor
        # A shell that counts too much wraps before the margin, and one that counts too little after it.
        for count in (max(self.columns - column - 1, 1), 1, 15):
            self.type("\x05" + _FILLER * count)
            picture = self.type("\x01")
            if picture.cursor != (row, column - 1):
                return picture, False
        return picture, True

    def seconds_for(self, lines: str) -> float:
        """How long the shell takes to run `lines`, with a prompt after each."""
        self.process.output = b""
        started = time.perf_counter()
        self.process.send(f"\x05\x15{lines}_ptrans_end 0\r")
        self.wait(lambda: _CLEARED in self.process.output)
        seconds = time.perf_counter() - started
        self.wait(lambda: self.process.pty.is_editing)
        self.settle()
        return seconds

    def settle(self) -> None:
        self.wait(
            lambda: not self.process.read(_QUIET_SECONDS) and self.process.is_waiting and not self.process.read(0)
        )

    def wait(self, done: Callable[[], bool]) -> None:
        if (
            not self.process.read_until(lambda: not self.process.is_running or done(), _SECONDS)
            or not self.process.is_running
        ):
            said = visible(self.process.output[-200:].decode(errors="replace"))
            failure = "showed no prompt" if self.process.is_running else "ended"
            raise InputError(f"{self.dialect} {failure}; its last output was: {said}")
