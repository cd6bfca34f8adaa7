"""Runs shfmt, the shell parser, and steers it around what it cannot read."""

from __future__ import annotations

import json
import os
import re
import resource
import shutil
import subprocess
import sysconfig
from collections.abc import Iterator
from contextlib import suppress
from functools import cache, lru_cache
from typing import Any, NamedTuple

from dialects.code.reading.brackets import Unclosed, end_of
from dialects.reporting.limits import InputError

Json = dict[str, Any]
UNREADABLE = "\ufdd2"  # the command that takes the place of a statement that cannot be read
_FUNCTION = re.compile(
    rb"(?m)^((?:function +[\w:.+-]+(?: *\(\))?|[\w:.+-]+ *\(\)) *\{ *\n)([ \t].*\n(?:[ \t].*\n|\n)*)(?=\}$)"
)
_ATTEMPTS = 200
_ADVICE = "put the lines that make the prompt into a file of their own"
_LOOK_BACK = 400  # bytes in which a substitution of several lines may have started
_CLOSER = re.compile(rb"\s*(\}|\)|fi\b|done\b|esac\b|else\b|elif\b|then\b|do\b|\{\s*$)")
# shfmt's tree takes a thousand times the room of the text, so a long file is read in pieces.
_PIECE = 24 * 1024
_TREE_BYTES = 96 * 2**20  # of JSON, for one piece
_ALL_NODES = 2_000_000
_MEMORY = 768 * 2**20
_STATEMENT_START = re.compile(rb"(?m)^(?![ \t]*#)(?:.*[^\\\n])?\n(?![\s{})]|(?:fi|done|esac|else|elif|then|do)\b)")
_ERROR = re.compile(r"(\d+):(\d+): (.*)")
_UNFINISHED = re.compile(r"reached EOF|must end with|must be followed|unclosed here-doc")


class Parsed(NamedTuple):
    """`text` is what the offsets in `tree` refer to. It has the same lines as the source."""

    tree: Json
    text: bytes | bytearray
    complaints: dict[int, str]  # by line


@cache
def _program() -> str:
    folders = [sysconfig.get_path("scripts"), sysconfig.get_path("scripts", sysconfig.get_preferred_scheme("user"))]
    path = shutil.which("shfmt", path=os.pathsep.join([*folders, os.environ.get("PATH", "")]))
    if not path:
        raise InputError("shfmt, the shell parser, is missing: install ptrans again with its dependencies")
    return path


def parse(source: str, dialect: str, hollow: bool = False) -> Parsed:
    """With `hollow`, the bodies of top-level functions are left out of the tree, which makes it much quicker.

    The statements of a long source can be gone through once, and `text` and `complaints` grow meanwhile.
    """
    if len(source) <= _PIECE:
        return _short(source, dialect, hollow)
    text, complaints = bytearray(), dict[int, str]()

    def statements() -> Iterator[Json]:
        whole, start, line, nodes = source.encode(errors="surrogateescape"), 0, 0, 0
        while start < len(whole):
            piece, start = _next_piece(whole, start, dialect, hollow)
            nodes += _shift(piece.tree, len(text), line)
            complaints.update({line + row: reason for row, reason in piece.complaints.items()})
            if nodes > _ALL_NODES:
                raise InputError(f"there is too much code to read: {_ADVICE}")
            if len(complaints) > _ATTEMPTS:
                raise _too_many_errors(dialect)
            text.extend(piece.text)
            line += piece.text.count(b"\n")
            yield from piece.tree.get("Stmts", ())

    return Parsed({"Stmts": statements()}, text, complaints)


def first_complaint(source: str, dialect: str) -> str | None:
    """What keeps shfmt from reading `source`, as "line N: why". It gets help only with what it is known to misread."""
    masked = re.sub("[\udc80-\udcff]", "_", source).encode()
    for _ in range(_ATTEMPTS):
        error = _ERROR.search(_run(masked, dialect, "--list=false")[1])
        if not error:
            return None
        retry = None if _UNFINISHED.search(error[3]) else _mask_word(masked, _place(error, masked)[1])
        if not retry:
            return f"line {error[1]}: {error[3]}"
        masked = retry
    return None


def _place(error: re.Match[str], text: bytes) -> tuple[int, int]:
    """The row and the offset that a complaint points at."""
    lines = text.split(b"\n")
    row = min(int(error[1]), len(lines)) - 1
    return row, sum(map(len, lines[:row])) + row + int(error[2]) - 1


class _Unfinished(Exception):
    """A piece ends inside the statement at `offset`."""

    def __init__(self, offset: int) -> None:
        self.offset = offset


def _next_piece(whole: bytes, start: int, dialect: str, hollow: bool) -> tuple[Parsed, int]:
    """The statements from `start` on, up to the end of one of them, and where that is."""

    def end_after(size: int) -> int:
        found = _STATEMENT_START.search(whole, start + size)
        return found.end() if found else len(whole)

    size, end = _PIECE, end_after(_PIECE)
    for _ in range(_ATTEMPTS):
        try:
            return _parse(whole[start:end], dialect, hollow, goes_on=end < len(whole) and size < 32 * _PIECE), end
        except _Unfinished as statement:
            earlier = [found.end() for found in _STATEMENT_START.finditer(whole, start, start + statement.offset + 1)]
            if earlier and start < earlier[-1] < end:
                end = earlier[-1]
            else:
                size *= 2
                end = end_after(size)
    raise _too_many_errors(dialect)


def _shift(tree: Json, offset: int, lines: int) -> int:
    """Moves the places in a piece's tree to where the piece stands. Gives the number of nodes."""
    pending: list[Any] = [tree]
    for node in pending:
        if "Line" in node:  # a slice has an Offset too
            node["Offset"] += offset
            node["Line"] += lines
        else:
            children = node.values() if type(node) is dict else node
            pending += [child for child in children if type(child) in (dict, list)]
    return len(pending)


@lru_cache(maxsize=256)
def _short(source: str, dialect: str, hollow: bool) -> Parsed:
    return _parse(source.encode(errors="surrogateescape"), dialect, hollow, goes_on=False)


def _too_many_errors(dialect: str) -> InputError:
    return InputError(f"more than {_ATTEMPTS} statements cannot be read: is this a {dialect} file?")


def _run(text: bytes, dialect: str, mode: str = "--to-json") -> tuple[bytes, str]:
    """shfmt's tree, or its complaint."""
    with subprocess.Popen(
        [_program(), "-ln", dialect, mode],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        # Each thread reserves address space, which `ulimit -v` counts.
        env={**os.environ, "GOMAXPROCS": "1", "MALLOC_ARENA_MAX": "1"},
        preexec_fn=_limit_memory if len(text) > 2 * _PIECE else None,
    ) as process:
        assert process.stdin and process.stdout
        with suppress(BrokenPipeError), process.stdin:
            process.stdin.write(text)
        output = process.stdout.read(_TREE_BYTES)
        if len(output) == _TREE_BYTES:
            process.kill()
    if len(output) == _TREE_BYTES or (process.returncode and re.search(b"^(fatal error|runtime)", output)):
        cause = f"a statement is too large or nests too deeply: {_ADVICE}" if len(text) > 1000 else "see `ulimit -v`"
        raise InputError(f"the shell parser ran out of memory; {cause}")
    return (b"", output[:1000].decode(errors="replace")) if process.returncode else (output, "")


def _limit_memory() -> None:
    with suppress(ValueError, OSError):  # there is a lower limit already
        resource.setrlimit(resource.RLIMIT_DATA, (_MEMORY, _MEMORY))


def _parse(source: bytes, dialect: str, hollow: bool, goes_on: bool) -> Parsed:
    text = source
    # shfmt reads a copy of the same length, in which the parts that it stumbles over are masked.
    masked = re.sub("[\udc80-\udcff]", "_", source.decode(errors="surrogateescape")).encode()
    complaints: dict[int, str] = {}
    if hollow:
        masked = _FUNCTION.sub(lambda found: found[1] + b":" + re.sub(rb".", b" ", found[2][1:]), masked)
    for _ in range(_ATTEMPTS):
        tree, complaint = _run(masked, dialect)
        if tree:
            return Parsed(json.loads(tree), text, complaints)
        error = _ERROR.search(complaint)
        if not error:
            raise InputError("the shell parser failed on this input")
        lines, (row, offset) = masked.split(b"\n"), _place(error, masked)
        if retry := _mask_word(masked, offset):
            masked = retry
            continue
        if hollow:  # a body may have been mistaken
            return _parse(source, dialect, False, goes_on)
        if goes_on and _UNFINISHED.search(error[3]):
            raise _Unfinished(sum(map(len, source.split(b"\n")[:row])) + row)
        row, end = _statement_lines(lines, row)
        if _without(masked, row, end) == masked:  # nothing smaller helps
            row, end = max(row - 1, 0), len(lines)
        complaints[row + 1] = error[3]
        text, masked = (_without(whole, row, end) for whole in (text, masked))
    raise _too_many_errors(dialect)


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
