"""Runs shfmt, the shell parser, and steers it around what it cannot read."""

from __future__ import annotations

import json
import os
import re
import shutil
import subprocess
import sysconfig
from functools import cache, lru_cache
from typing import Any, NamedTuple

from dialects.code.extent import Unclosed, end_of
from dialects.limits import InputError

Json = dict[str, Any]
UNREADABLE = "\ufdd2"  # the command that takes the place of a statement that cannot be read
_FUNCTION = re.compile(
    rb"(?m)^((?:function +[\w:.+-]+(?: *\(\))?|[\w:.+-]+ *\(\)) *\{ *\n)([ \t].*\n(?:[ \t].*\n|\n)*)(?=\}$)"
)
_ATTEMPTS = 200
_LOOK_BACK = 400  # bytes in which a substitution of several lines may have started
_CLOSER = re.compile(rb"\s*(\}|\)|fi\b|done\b|esac\b|else\b|elif\b|then\b|do\b|\{\s*$)")


class Parsed(NamedTuple):
    """`text` is what the offsets in `tree` refer to. It has the same lines as the source."""

    tree: Json
    text: bytes
    complaints: dict[int, str]  # by line


@cache
def _program() -> str:
    folders = [sysconfig.get_path("scripts"), sysconfig.get_path("scripts", sysconfig.get_preferred_scheme("user"))]
    path = shutil.which("shfmt", path=os.pathsep.join([*folders, os.environ.get("PATH", "")]))
    if not path:
        raise InputError("shfmt, the shell parser, is missing: install ptrans again with its dependencies")
    return path


@lru_cache(maxsize=256)
def parse(source: str, dialect: str, hollow: bool = False) -> Parsed:
    """With `hollow`, the bodies of top-level functions are left out of the tree, which makes it much quicker."""
    text = source.encode(errors="surrogateescape")
    # shfmt reads a copy of the same length, in which the parts that it stumbles over are masked.
    masked = re.sub("[\udc80-\udcff]", "_", source).encode()
    complaints: dict[int, str] = {}
    if hollow:
        masked = _FUNCTION.sub(lambda found: found[1] + b":" + re.sub(rb".", b" ", found[2][1:]), masked)
    for _ in range(_ATTEMPTS):
        done = subprocess.run([_program(), "-ln", dialect, "--to-json"], input=masked, capture_output=True)
        if not done.returncode:
            return Parsed(json.loads(done.stdout), text, complaints)
        error = re.search(r"(\d+):(\d+): (.*)", done.stderr.decode(errors="replace"))
        if not error:
            raise InputError("the shell parser failed on this input")
        lines = masked.split(b"\n")
        row = min(int(error[1]), len(lines)) - 1
        offset = sum(map(len, lines[:row])) + row + int(error[2]) - 1
        if retry := _mask_word(masked, offset):
            masked = retry
            continue
        if hollow:  # a body may have been mistaken
            return parse(source, dialect)
        row, end = _statement_lines(lines, row)
        if _without(masked, row, end) == masked:  # nothing smaller helps
            row, end = max(row - 1, 0), len(lines)
        complaints[row + 1] = error[3]
        text, masked = (_without(whole, row, end) for whole in (text, masked))
    raise InputError(f"more than {_ATTEMPTS} statements cannot be read: is this a {dialect} file?")


def _mask_word(masked: bytes, offset: int) -> bytes | None:
    """Blanks out the inside of the expansion or pattern at `offset`. The word reader takes it from the source."""
    text = masked.decode("latin-1")
    start = text.rfind("\n", 0, offset) + 1
    line = text[start : text.find("\n", offset) % (len(text) + 1)]
    insides = []
    for opener in re.compile(r"\$[({]|(?<!\$)\(\(").finditer(text, max(start - _LOOK_BACK, 0), start + len(line)):
        try:
            inside = opener.end()
            insides.append((inside, end_of("${" if opener[0] == "${" else "(", text, inside) - 1))
        except Unclosed:
            continue
    for pattern in (r"(?<=\w)\[((?:[^][]|\[[^][]*\])*)\]", r"\s[=!]?[=~]\s+(\S.*?)\s+(?:\]\]|&&|\|\|)", r"^\s*(\S+)\)"):
        insides += [(start + found.start(1), start + found.end(1)) for found in re.finditer(pattern, line)]
    for first, last in sorted(insides, key=lambda inside: (inside[0] < start, abs(inside[0] - start))):
        if first - 3 <= offset <= last + 1 and re.search(r"[^x\n]", text[first:last]):
            return masked[:first] + re.sub(rb".", b"x", masked[first:last]) + masked[last:]
    return None


def _statement_lines(lines: list[bytes], row: int) -> tuple[int, int]:
    """The rows of the statement that holds `row`, going by indentation."""

    def indent(index: int) -> int:
        return len(lines[index].expandtabs()) - len(lines[index].expandtabs().lstrip())

    def belongs(index: int, level: int) -> bool:
        closes = indent(index) == level and _CLOSER.match(lines[index]) and opens
        return not lines[index].strip() or indent(index) > level or bool(closes) or lines[index - 1].endswith(b"\\")

    level, opens = indent(row), True
    start = row
    if _CLOSER.match(lines[row]) or lines[row].strip() == UNREADABLE.encode():
        level -= not _CLOSER.match(lines[row])
        start = next((above for above in range(row - 1, -1, -1) if not belongs(above, level)), row)
    level, end = indent(start), row + 1
    opens = start < row or bool(re.search(rb"^\s*(if|for|while|until|case|function)\b|[{(]\s*$", lines[start]))
    while end < len(lines) and belongs(end, level):
        opens = opens and not (indent(end) == level and re.match(rb"\s*(\}|fi\b|done\b|esac\b)\s*$", lines[end]))
        end += 1
    return start, end


def _without(text: bytes, start: int, end: int) -> bytes:
    lines = text.split(b"\n")
    indentation = lines[start][: len(lines[start]) - len(lines[start].lstrip())]
    lines[start:end] = [indentation + UNREADABLE.encode(), *[b""] * (end - start - 1)]
    return b"\n".join(lines)
