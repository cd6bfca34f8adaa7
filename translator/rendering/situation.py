"""The circumstances in which a prompt is drawn."""

from __future__ import annotations

import os
import pwd
import shutil
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime


def _user() -> str:
    try:
        return pwd.getpwuid(os.geteuid()).pw_name
    except KeyError:
        return os.environ.get("USER", "")


def _cwd() -> str:
    """The working directory as the shell names it, with its symbolic links."""
    logical = os.environ.get("PWD", "")
    try:
        return logical if logical.startswith("/") and os.path.samefile(logical, ".") else os.getcwd()
    except OSError:
        return logical or "."


def _tty() -> str:
    return next((os.ttyname(descriptor) for descriptor in (0, 2, 1) if os.isatty(descriptor)), "")


def _shlvl() -> int:
    level = os.environ.get("SHLVL", "")
    return int(level) if level.isdecimal() else 1


@dataclass(frozen=True, kw_only=True)
class Situation:
    """Each part that is left out is taken from the running process."""

    user: str = field(default_factory=_user)
    uid: int = field(default_factory=os.geteuid)
    gid: int = field(default_factory=os.getegid)
    host: str = field(default_factory=lambda: os.uname().nodename)
    home: str = field(default_factory=lambda: os.path.expanduser("~"))
    cwd: str = field(default_factory=_cwd)
    status: int = 0
    jobs: int = 0
    history: int = 1
    shlvl: int = field(default_factory=_shlvl)
    tty: str = field(default_factory=_tty)
    columns: int = field(default_factory=lambda: shutil.get_terminal_size().columns)
    time: datetime = field(default_factory=datetime.now)
    mode: str = ""  # vi's: command, visual or replace. Empty while text is typed.
    finished: bool = False  # whether the line has been entered
    variables: Mapping[str, str] = field(default_factory=lambda: dict(os.environ))
