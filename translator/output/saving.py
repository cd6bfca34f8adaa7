"""Writes a result to a file that the user names, and keeps what was there."""

from __future__ import annotations

import glob
import re
from pathlib import Path

from dialects.plan.sealing import is_untouched
from dialects.reporting.limits import InputError
from translator.installation import places
from translator.output import stored
from translator.output.writing import write_atomically


def contents(path: Path) -> bytes | None:
    try:
        return path.read_bytes()
    except (FileNotFoundError, NotADirectoryError):
        return None
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None


def holds_users_work(data: bytes | None) -> bool:
    return bool(data and data.strip() and not is_untouched(data))


def check_output(path: Path) -> None:
    """Refuses a start-up file with something of the user's in it: even with a backup, the shell would lose it."""
    data = contents(path) if path.is_file() else None
    if not data or not holds_users_work(data) or stored.is_prompt_file_alone(data.decode(errors="replace")):
        return
    if places.is_startup_file(path):
        raise InputError(
            f"{path} is a start-up file with lines of yours in it, so it was not replaced. "
            "Name another file, or add the prompt to it with --install"
        )


def save(path: Path, text: str) -> Path | None:
    """Returns the backup, if one was needed."""
    check_output(path)
    new, old = text.encode(errors="surrogateescape"), contents(path) if path.is_file() else None
    backup = back_up(path, old) if old and old != new and holds_users_work(old) else None
    write_atomically(path, new)
    return backup


def backups_of(path: Path) -> list[Path]:
    found = path.parent.glob(f"{glob.escape(path.name)}.ptrans-backup*")
    return sorted(file for file in found if re.search(r"-backup(-\d+)?$", file.name) and file.is_file())


def back_up(path: Path, data: bytes) -> Path:
    """An earlier backup is never overwritten."""
    number, backup = 1, path.with_name(f"{path.name}.ptrans-backup")
    while contents(backup) not in (None, data):
        number += 1
        backup = path.with_name(f"{path.name}.ptrans-backup-{number}")
    write_atomically(backup, data, like=path)
    return backup
