"""Lets an installed prompt share a start-up file with the engine that it stands in for.

The line that starts the engine gets a test in front and a comment behind, by which it can be restored.
"""

from __future__ import annotations

import os
import re
from contextlib import suppress

import dialects
from dialects.reporting.diagnostics import Report, Source
from dialects.reporting.limits import InputError
from dialects.segments.engine import Engine, Theme
from translator.engines.finding import engine_in
from translator.input.files import read_source
from translator.installation import blocks, places
from translator.migration.setups import Setup

_NOTE = "  # ptrans added the test, and --uninstall removes it"
_TEST = rb"false|command -v \S+ >/dev/null|test -r .+?"
_GUARDED = re.compile(rb"(?m)^([ \t]*)(?:" + _TEST + rb") && (.*)" + _NOTE.encode() + rb"(?=\r?$)")


def is_started(engine: Engine, shell: str) -> bool:
    """Whether one of the shell's start-up files starts the engine."""
    for path in places.own_files(shell):
        with suppress(InputError):
            text = blocks.blanked(os.fsdecode(restored(os.fsencode(read_source(path, Report()).text))))
            found = engine_in(Setup(Source(str(path), text), shell))
            if found and found.engine.name == engine.name and not found.is_stored:
                return True
    return False


def opening(engine: Engine, shell: str, *, always: bool) -> str:
    """The first lines of a prompt file. It serves only where the engine is missing, or with `always` in its place."""
    kind = engine.kind
    if always and isinstance(kind, Theme):
        return f"# This takes the place of {engine.name}.\ncommand -v {kind.function} >/dev/null && {kind.stop}\n"
    if always:
        return ""
    test = dialects.segment_host(shell).GIVING_WAY.format(
        program=kind.function if isinstance(kind, Theme) else engine.name
    )
    return f"# Where {engine.name} is installed, it draws the prompt.\n{test}\n"


def guarded(text: bytes, engine: Engine, *, always: bool) -> bytes:
    """The engine starts only where it is installed, or with `always` nowhere."""

    def guard(line: re.Match[str]) -> str:
        test = "false" if always else _is_installed(engine, line)
        return f"{line['indent']}{test} && {line['start']}{_NOTE}"

    kind = engine.kind
    if isinstance(kind, Theme):
        files = "|".join(map(re.escape, kind.files))
        start_line = (
            rf"""(?:source|\.) +(?P<file>[^\n#;&|]*/{engine.name}[^\n#;&|]*/(?:{files})["']?)|prompt {engine.name}"""
        )
    else:
        start_line = kind.start_line
    pattern = rf"(?m)^(?P<indent>[ \t]*)(?P<start>{start_line})(?=\r?$)"
    return os.fsencode(re.sub(pattern, guard, os.fsdecode(restored(text))))


def _is_installed(engine: Engine, line: re.Match[str]) -> str:
    if not isinstance(engine.kind, Theme):
        return f"command -v {line['program']} >/dev/null"
    return f"test -r {line['file']}" if line["file"] else f"command -v prompt_{engine.name}_setup >/dev/null"


def restored(text: bytes) -> bytes:
    return _GUARDED.sub(rb"\1\2", text)
