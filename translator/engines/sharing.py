"""Lets an installed prompt share a start-up file with the engine that it stands in for.

The line that starts the engine gets a test in front and a comment behind, by which it can be restored.
"""

from __future__ import annotations

import os
import re
from contextlib import suppress

import dialects
from dialects.reporting.diagnostics import Report, Span
from dialects.reporting.limits import InputError
from dialects.segments.engine import Engine
from translator.engines.finding import start_in
from translator.input.files import read_source
from translator.installation import places

_NOTE = "  # ptrans added the test, and --uninstall removes it"
_GUARDED = re.compile(rb"(?m)^([ \t]*)(?:false|command -v \S+ >/dev/null) && (.*)" + _NOTE.encode() + rb"(?=\r?$)")


def is_started(engine: Engine, shell: str) -> bool:
    """Whether one of the shell's start-up files starts the engine."""
    for path in places.own_files(shell):
        with suppress(InputError):
            file = read_source(path, Report())
            if start_in(Span(file, 0, len(file.text)), engine):
                return True
    return False


def giving_way(engine: Engine, shell: str) -> str:
    """The first lines of a prompt file that serves only where the engine is missing."""
    comment = f"# Where {engine.name} is installed, it draws the prompt."
    return f"{comment}\n{dialects.segment_host(shell).GIVING_WAY.format(program=engine.name)}\n"


def guarded(text: bytes, engine: Engine, *, always: bool) -> bytes:
    """The engine starts only where it is installed, or with `always` nowhere."""

    def guard(line: re.Match[str]) -> str:
        test = "false" if always else f"command -v {line['program']} >/dev/null"
        return f"{line['indent']}{test} && {line['start']}{_NOTE}"

    pattern = rf"(?m)^(?P<indent>[ \t]*)(?P<start>{engine.start_line})(?=\r?$)"
    return os.fsencode(re.sub(pattern, guard, os.fsdecode(restored(text))))


def restored(text: bytes) -> bytes:
    return _GUARDED.sub(rb"\1\2", text)
