"""Puts a migrated prompt in place, and takes it away again, without ever losing what was there."""

from __future__ import annotations

import difflib
import os
import re
from pathlib import Path
from typing import NamedTuple

from dialects.limits import InputError
from dialects.quoting import Expansion, concatenate
from translator.migration.files import usual_rc
from translator.writing import write_atomically

BLOCK_FORMAT = 1
_BLOCK = re.compile(
    rb"(?m)^# >>> ptrans prompt, format (\d+)([^\n]*?) >>>\r?\n(.*?)^# <<< ptrans prompt <<<\r?\n?", re.S
)
# Notes in the block's first line, so that removing it restores the file to the byte.
_ADDED_NEWLINE, _CREATED = b", after an added newline", b", in a new file"


class Change(NamedTuple):
    """None stands for a file that is not there."""

    path: Path
    before: bytes | None
    after: bytes | None

    def diff(self) -> str:
        old, new = ((data or b"").decode(errors="replace").splitlines() for data in (self.before, self.after))
        old_name, new_name = (str(self.path) if data is not None else "/dev/null" for data in (self.before, self.after))
        return "\n".join(difflib.unified_diff(old, new, old_name, new_name, lineterm=""))


def prompt_file(dialect: str) -> Path:
    folder = os.environ.get("XDG_CONFIG_HOME", "")
    return (Path(folder) if os.path.isabs(folder) else Path.home() / ".config") / "ptrans" / f"prompt.{dialect}"


def plan_install(dialect: str, code: str) -> list[Change]:
    """The prompt file comes first, so that the rc file never refers to one that is missing."""
    file, rc = prompt_file(dialect), usual_rc(dialect)
    before = _contents(rc)
    text, block = before or b"", _block_in(rc, before)
    if text.startswith((b"\xff\xfe", b"\xfe\xff")):
        raise InputError(f"{rc} is in UTF-16, which {dialect} cannot read: save it as UTF-8 first")
    needs_newline = bool(text) and not text.endswith(b"\n")
    note = block[2] if block else _CREATED if before is None else _ADDED_NEWLINE * needs_newline
    inside = file.is_relative_to(Path.home())
    name = concatenate([Expansion("$HOME"), f"/{file.relative_to(Path.home())}"] if inside else [str(file)])
    guard = f"if [[ $- == *i* && -r {name} ]]; then source {name}; fi"
    new = b"# >>> ptrans prompt, format %d%s >>>\n%s\n# <<< ptrans prompt <<<\n" % (
        BLOCK_FORMAT,
        note,
        os.fsencode(guard),
    )
    after = text[: block.start()] + new + text[block.end() :] if block else text + b"\n" * needs_newline + new
    return _real([Change(file, _contents(file), code.encode(errors="surrogateescape")), Change(rc, before, after)])


def plan_uninstall(dialect: str) -> list[Change]:
    file, rc = prompt_file(dialect), usual_rc(dialect)
    before = after = _contents(rc)
    if before and (block := _block_in(rc, before)):
        head, tail = before[: block.start()], before[block.end() :]
        after = head.removesuffix(b"\n") if block[2] == _ADDED_NEWLINE and not tail else head + tail
        after = None if block[2] == _CREATED and not after else after
    return _real([Change(rc, before, after), Change(file, _contents(file), None)])


def apply(changes: list[Change]) -> list[Path]:
    """Returns the backups that it made."""
    backups = []
    for change in changes:
        if _contents(change.path) != change.before:
            raise InputError(f"{change.path} has changed since the diff was shown: run the command again")
        if change.before is not None:
            backups.append(_back_up(change.path, change.before))
        if change.after is None:
            change.path.resolve().unlink()
        else:
            write_atomically(change.path, change.after)
    return backups


def _back_up(path: Path, data: bytes) -> Path:
    """An earlier backup is never overwritten."""
    number, backup = 1, path.with_name(f"{path.name}.ptrans-backup")
    while _contents(backup) not in (None, data):
        number += 1
        backup = path.with_name(f"{path.name}.ptrans-backup-{number}")
    write_atomically(backup, data, like=path)
    return backup


def _contents(path: Path) -> bytes | None:
    try:
        return path.read_bytes()
    except FileNotFoundError:
        return None
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None


def _block_in(rc: Path, text: bytes | None) -> re.Match[bytes] | None:
    block = _BLOCK.search(text or b"")
    if (text or b"").count(b"# >>> ptrans prompt") != bool(block):
        raise InputError(f"ptrans's block in {rc} is damaged or doubled: remove its lines by hand")
    if block and int(block[1]) > BLOCK_FORMAT:
        raise InputError(f"ptrans's block in {rc} is from a newer ptrans: upgrade ptrans")
    return block


def _real(changes: list[Change]) -> list[Change]:
    return [change for change in changes if change.before != change.after]
