"""A shell on a pseudo-terminal of its own, which leaves no process behind."""

from __future__ import annotations

import fcntl
import os
import re
import secrets
import select
import struct
import subprocess
import sys
import termios
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path

import psutil

from dialects.plan.installed import shell_on_path
from dialects.reporting.limits import InputError
from translator.rendering.scenes import ROWS

_MOST_OUTPUT = 1_000_000
_TAG = "PTRANS_SESSION"
# Every terminal answers this one, so a shell asks it last and waits for it. Other queries may go unanswered.
_ASKS_FOR_ATTRIBUTES, _ATTRIBUTES = re.compile(rb"\x1b\[0?c"), "\x1b[?62;22c"


def find_shell(dialect: str) -> str:
    if path := shell_on_path(dialect):
        return path
    how = f"brew install {dialect}" if sys.platform == "darwin" else f"sudo apt install {dialect} (or dnf, pacman, apk)"
    raise InputError(f"{dialect} is needed for this and is not installed: try `{how}`")


def outer_environment() -> dict[str, str]:
    """The environment of this process, less what would set a prompt or tie a shell to this terminal."""
    unwanted = re.compile(r"R?PS\d|R?PROMPT\w*|COLUMNS|LINES")
    return {name: value for name, value in os.environ.items() if not unwanted.fullmatch(name)}


class Pty:
    """Shells that take turns on one see the same device name."""

    def __init__(self) -> None:
        self.master, self.slave = os.openpty()
        self.name, self.modes = os.ttyname(self.slave), termios.tcgetattr(self.slave)

    def reset(self, columns: int) -> None:
        # macOS revokes every open descriptor of a terminal when the shell on it ends.
        stale, self.slave = self.slave, os.open(self.name, os.O_RDWR | os.O_NOCTTY)
        os.close(stale)
        termios.tcsetattr(self.slave, termios.TCSANOW, self.modes)
        for descriptor in (self.slave, self.master):
            termios.tcflush(descriptor, termios.TCIOFLUSH)
        self.resize(columns)

    def resize(self, columns: int) -> None:
        fcntl.ioctl(self.master, termios.TIOCSWINSZ, struct.pack("HHHH", ROWS, columns, 0, 0))

    @property
    def is_editing(self) -> bool:
        """A line editor takes the terminal out of its line-by-line mode."""
        return not termios.tcgetattr(self.slave)[3] & termios.ICANON

    def close(self) -> None:
        os.close(self.master)
        os.close(self.slave)


class ShellProcess:
    """Without `typed_input`, the shell's standard input is at its end, so that `read` does not wait."""

    def __init__(
        self, pty: Pty, arguments: list[str], environment: Mapping[str, str], folder: Path, typed_input: bool = True
    ) -> None:
        self.pty, self.output, self._tail = pty, b"", b""
        self.tag = secrets.token_hex(8)
        self.process = subprocess.Popen(
            arguments,
            stdin=pty.slave if typed_input else subprocess.DEVNULL,
            stdout=pty.slave,
            stderr=pty.slave,
            cwd=folder if folder.is_dir() else None,
            env={**environment, _TAG: self.tag},
            start_new_session=True,
            preexec_fn=lambda: fcntl.ioctl(1, termios.TIOCSCTTY, 0),
        )

    def __enter__(self) -> ShellProcess:
        return self

    def __exit__(self, *_: object) -> None:
        self.end()

    @property
    def is_running(self) -> bool:
        return self.process.poll() is None

    @property
    def is_waiting(self) -> bool:
        with suppress(psutil.Error):
            return psutil.Process(self.process.pid).status() != psutil.STATUS_RUNNING or sys.platform == "darwin"
        return True

    def send(self, keys: str) -> None:
        os.write(self.pty.master, keys.encode())

    def read(self, seconds: float) -> bool:
        """Whether anything came."""
        if not select.select([self.pty.master], [], [], seconds)[0]:
            return False
        try:
            more = os.read(self.pty.master, 65536)
        except OSError:  # macOS revokes the terminal when its shell ends
            return False
        self._answer_queries(more)
        self.output = (self.output + more)[-_MOST_OUTPUT:]
        return True

    def _answer_queries(self, more: bytes) -> None:
        start, text = len(self._tail), self._tail + more  # a query may come in two pieces
        self._tail = text[-3:]
        if any(found.end() > start for found in _ASKS_FOR_ATTRIBUTES.finditer(text)) and self.pty.is_editing:
            self.send(_ATTRIBUTES)

    def read_until(self, done: Callable[[], bool], seconds: float) -> bool:
        deadline = time.monotonic() + seconds
        while not done():
            if time.monotonic() > deadline:
                return False
            self.read(0.002)
        return True

    def end(self) -> None:
        """Ends the shell's session, and the daemons that left it, which are known by their environment."""
        for process in psutil.process_iter():
            with suppress(psutil.Error, OSError):
                if os.getsid(process.pid) == self.process.pid or self.started(process):
                    process.kill()
        self.read_until(lambda: not self.is_running, 5)  # on macOS it cannot end before its output is read

    def started(self, process: psutil.Process) -> bool:
        return process.pid != os.getpid() and process.environ().get(_TAG) == self.tag
