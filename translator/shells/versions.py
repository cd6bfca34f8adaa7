"""Tells whether the shells on this machine are new enough for generated code."""

from __future__ import annotations

import os
import re

import dialects
from dialects.plan.installed import shell_on_path, version_of

Version = tuple[int, int]


def version_needed(code: str, dialect: str) -> Version | None:
    """Code says so in a comment. Code from before that comment is known by its own check of the version."""
    needs = [
        (int(major), int(minor)) for major, minor in re.findall(rf"(?m)^[ :]*# Needs {dialect} (\d+)\.(\d+)", code)
    ]
    checks = dialects.profile(dialect).version_checks
    needs += [version for check, version in checks.items() if re.search(f"(?m)^[^#\n]*{check}", code)]
    return max(needs, default=None)


def too_old(code: str, dialect: str) -> list[str]:
    """A sentence for the shell on PATH, and one for the login shell, which on macOS is often an older one."""
    if not (needed := version_needed(code, dialect)):
        return []
    login = os.environ.get("SHELL", "")
    programs = filter(None, (shell_on_path(dialect), login if os.path.basename(login) == dialect else None))
    return [
        f"{program} is {dialect} {'.'.join(map(str, found))}, but this prompt needs {needed[0]}.{needed[1]} or later. "
        f"There it shows a simpler one: install a newer {dialect} to see all of it."
        for program in {os.path.realpath(program): program for program in programs}.values()
        if (found := version_of(program)) and found < needed
    ]
