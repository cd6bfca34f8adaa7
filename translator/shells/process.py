"""A shell on a pseudo-terminal of its own, which leaves no process behind."""

from __future__ import annotations

import fcntl
import os
import secrets
import select
import shutil
import struct
import subprocess
import sys
import termios
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path

import psutil

from dialects.limits import InputError

ROWS = 24
_MOST_OUTPUT = 1_000_000
_TAG = "PTRANS_SESSION"


def find_shell(dialect: str) -> str:
    """PTRANS_BASH and PTRANS_ZSH choose another build."""
    if path := shutil.which(os.environ.get(f"PTRANS_{dialect.upper()}") or dialect):
        return path
    how = f"brew install {dialect}" if sys.platform == "darwin" else f"sudo apt install {dialect} (or dnf, pacman, apk)"
    raise InputError(f"{dialect} is needed for this and is not installed: try `{how}`")


class Pty:
    """Shells that take turns on one see the same device name."""

    def __init__(self) -> None:
        self.master, self.slave = os.openpty()
        self.name, self.modes = os.ttyname(self.slave), termios.tcgetattr(self.slave)

    def resize(self, columns: int) -> None:
        fcntl.ioctl(self.master, termios.TIOCSWINSZ, struct.pack("HHHH", ROWS, columns, 0, 0))

    def close(self) -> None:
        os.close(self.master)
        os.close(self.slave)


class ShellProcess:
    """Without `typed_input`, the shell's standard input is at its end, so that `read` does not wait."""

    def __init__(
        self, arguments: list[str], environment: Mapping[str, str], folder: Path, columns: int, typed_input: bool = True
    ) -> None:
        self.pty, self.output = Pty(), b""
        self.pty.resize(columns)
        self.tag = secrets.token_hex(8)
        slave = self.pty.slave
        self.process = subprocess.Popen(
            arguments,
            stdin=slave if typed_input else subprocess.DEVNULL,
            stdout=slave,
            stderr=slave,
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

    def send(self, keys: str) -> None:
        os.write(self.pty.master, keys.encode())

    def read(self, seconds: float) -> bool:
        """Whether anything came."""
        if not select.select([self.pty.master], [], [], seconds)[0]:
            return False
        try:
            self.output = (self.output + os.read(self.pty.master, 65536))[-_MOST_OUTPUT:]
        except OSError:  # macOS revokes the terminal when its shell ends
            return False
        return True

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
        self.pty.close()
        self.process.wait()

    def started(self, process: psutil.Process) -> bool:
        return process.pid != os.getpid() and process.environ().get(_TAG) == self.tag
