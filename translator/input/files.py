"""Reads rc files, and tells which shell they are for."""

from __future__ import annotations

import re
from pathlib import Path

import dialects
from dialects.reporting import limits
from dialects.reporting.diagnostics import Report, Source, Span
from dialects.reporting.limits import InputError
from translator.input.decoding import decode, refuse_typography
from translator.input.parsing import detect, say_which


def read_source(path: Path, report: Report) -> Source:
    try:
        with path.open("rb") as file:
            data = file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    if len(data) > limits.FILE_BYTES:
        raise InputError(f"{path} is larger than the limit of {limits.FILE_BYTES // 2**20} MiB")
    text, doubt, at = decode(data, str(path))
    source = Source(str(path), text)
    refuse_typography(text, str(path))
    if doubt:
        report.warn("file-encoding", doubt, Span(source, at, at + 1))
    return source


def dialect_by_name(source: Source) -> str | None:
    """Goes by the file's name, then by its #! line."""
    first_line = source.text.partition("\n")[0]
    for clue in (Path(source.name).name, first_line if first_line.startswith("#!") else ""):
        fitting = [name for name in dialects.NAMES if re.search(dialects.profile(name).file_names, clue)]
        if len(fitting) == 1:
            return fitting[0]
    return None


def dialect_by_escapes(source: Source) -> str | None:
    return detect("\n".join(re.findall(r"(?m)^[^#\n]*\bPS1\+?=.*", source.text)))


def dialect_by_words(source: Source) -> str | None:
    """Goes by the commands and variables that only one shell has."""
    code = re.sub(r"(?m)^[ \t]*#.*", "", source.text)
    fitting = [name for name in dialects.NAMES if re.search(dialects.profile(name).own_words, code)]
    return fitting[0] if len(fitting) == 1 else None


def dialect_of_file(source: Source) -> str:
    if dialect := dialect_by_name(source) or dialect_by_escapes(source) or dialect_by_words(source):
        return dialect
    raise InputError(f"cannot tell which shell {source.name} is for: {say_which()}")
