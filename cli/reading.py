"""The one way in: every command takes its input through `read`."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import TYPE_CHECKING

import dialects
from cli import output
from dialects.reporting.diagnostics import Diagnostic, Level, Span
from dialects.reporting.limits import FILE_BYTES, InputError
from translator.input.decoding import decode
from translator.input.given import Given, given_file, given_text

if TYPE_CHECKING:
    from translator.engines.finding import Found


def read(argument: str | None, file: Path | None = None) -> Given:
    """The argument, or standard input if that is absent or -. `file` is the value of --file."""
    if file and argument is not None:
        raise InputError("give a prompt or --file, not both")
    if file and str(file) != "-":
        return given_file(file)
    if argument is not None and argument != "-":
        return given_text(argument)
    text, doubt, at = decode(_standard_input(), "standard input")
    given = given_text(text.removesuffix("\n"))
    if doubt:
        warning = Diagnostic("file-encoding", Level.WARNING, doubt, Span(given.source, at, at + 1))
        return given._replace(diagnostics=(warning, *given.diagnostics))
    return given


def engine_of(given: Given, dialect: str) -> Found | None:
    """The settings of the prompt engine that draws what was given, if one does."""
    if not (dialect in dialects.ENGINES or given.is_code):
        return None
    from translator.engines.finding import engine_in  # a bare prompt starts faster without these
    from translator.migration.setups import setup_of

    return engine_in(setup_of(given, dialect))


def _standard_input() -> bytes:
    if sys.stdin is None:
        raise InputError("no prompt was given")
    if sys.stdin.isatty():
        print("Paste the prompt, or the lines that set it. Then press Enter and Ctrl-D.", file=sys.stderr)
    data = sys.stdin.buffer.read(FILE_BYTES + 1)
    if len(data) > FILE_BYTES:
        raise InputError(f"standard input is larger than the limit of {FILE_BYTES // 2**20} MiB")
    if not data:
        output.warn("standard input is empty")
    return data
