"""The block in a start-up file that loads the installed prompt."""

from __future__ import annotations

import os
import re
import shlex
from pathlib import Path

from dialects.code.writing.quoting import Expansion, concatenate
from dialects.reporting.limits import InputError

FORMAT = 1
_BLOCK = re.compile(
    rb"(?m)^# >>> ptrans prompt, format (\d+)([^\n]*?) >>>\r?\n(.*?)^# <<< ptrans prompt <<<\r?\n?", re.S
)
# Notes in the block's first line, so that removing it restores the file to the byte.
_ADDED_NEWLINE, _CREATED = b", after an added newline", b", in a new file"


def block_in(path: Path, text: bytes | None) -> re.Match[bytes] | None:
    block = _BLOCK.search(text or b"")
    if (text or b"").count(b"# >>> ptrans prompt") != bool(block):
        raise InputError(f"ptrans's block in {path} is damaged or doubled: remove its lines by hand")
    if block and int(block[1]) > FORMAT:
        raise InputError(f"ptrans's block in {path} is from a newer ptrans: upgrade ptrans")
    return block


def with_block(path: Path, before: bytes | None, guard: str, prompt_file: Path) -> bytes:
    """A block that is there keeps its place. `guard` is the line that loads {file}."""
    text, block = before or b"", block_in(path, before)
    if text.startswith((b"\xff\xfe", b"\xfe\xff")):
        raise InputError(f"{path} is in UTF-16, which shells cannot read: save it as UTF-8 first")
    note = b""
    if block:
        note = block[2]
    elif before is None:
        note = _CREATED
    elif text and not text.endswith(b"\n"):
        text, note = text + b"\n", _ADDED_NEWLINE
    inside = prompt_file.is_relative_to(Path.home())
    name = [Expansion("$HOME"), f"/{prompt_file.relative_to(Path.home())}"] if inside else [str(prompt_file)]
    line = os.fsencode(guard.format(file=concatenate(name)))
    new = b"# >>> ptrans prompt, format %d%s >>>\n%s\n# <<< ptrans prompt <<<\n" % (FORMAT, note, line)
    return text[: block.start()] + new + text[block.end() :] if block else text + new


def without_block(path: Path, text: bytes | None) -> bytes | None:
    """None if the file was made for the block, and holds nothing else."""
    if not text or not (block := block_in(path, text)):
        return text
    head, tail = text[: block.start()], text[block.end() :]
    rest = head.removesuffix(b"\n") if block[2] == _ADDED_NEWLINE and not tail else head + tail
    return None if block[2] == _CREATED and not rest else rest


def blanked(text: str) -> str:
    """`text` with empty lines in the place of the block."""
    data = _BLOCK.sub(lambda block: b"\n" * block[0].count(b"\n"), text.encode(errors="surrogateescape"))
    return data.decode(errors="surrogateescape")


def file_loaded_by(block: re.Match[bytes]) -> Path | None:
    """None if the block is no longer as ptrans wrote it."""
    line = r"(?:if|case) .*? then (?:source|\.) (.*); fi(?: ;; esac)?|if \(.*?\) source (.*)"
    found = re.fullmatch(rf"(?:{line})\r?\n", os.fsdecode(block[3]))
    try:
        (name,) = shlex.split(found[1] or found[2] or "" if found else "")
    except ValueError:
        return None
    return Path.home() / name.removeprefix("$HOME/")
