"""Which build of a shell this machine has."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
from functools import cache


def shell_on_path(dialect: str) -> str | None:
    """PTRANS_BASH and its kin choose another build."""
    return shutil.which(os.environ.get(f"PTRANS_{dialect.upper()}") or dialect)


@cache
def version_of(program: str) -> tuple[int, ...] | None:
    """Two or three numbers, or None if the program does not tell them."""
    try:
        done = subprocess.run([program, "--version"], stdin=subprocess.DEVNULL, capture_output=True, timeout=10)
    except (OSError, subprocess.TimeoutExpired):
        return None
    found = re.search(rb"\d+\.\d+(?:\.\d+)?", done.stdout)
    return tuple(map(int, found[0].split(b"."))) if found else None
