"""Makes git repositories in the states that scenes ask for."""

from __future__ import annotations

import subprocess
from collections.abc import Mapping
from pathlib import Path

_START = """
git init && git symbolic-ref HEAD "refs/heads/$1"
echo first >notes.txt && git add . && git commit -m Start
"""
_PARTED = """
git checkout -b topic && echo ours >notes.txt && git commit -am Ours
git checkout main && echo theirs >notes.txt && git commit -am Theirs
"""
# Each state's first branch, and what happens after the first commit.
STATES = {
    "clean": ("main", ""),
    "dirty": ("feature/login", "echo second >notes.txt && echo new >new.txt"),
    "merging": ("main", f"{_PARTED}git merge topic"),
    "rebasing": ("main", f"{_PARTED}git rebase main topic"),
    "detached": ("main", "git checkout --detach"),
}
_DATES = dict.fromkeys(("GIT_AUTHOR_DATE", "GIT_COMMITTER_DATE"), "2020-02-02T12:00:00Z")


def make_repository(folder: Path, state: str, environment: Mapping[str, str]) -> None:
    branch, steps = STATES[state]
    subprocess.run(
        ["/bin/sh", "-c", _START + steps, "sh", branch],
        cwd=folder,
        env={**environment, **_DATES},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        check=False,  # a conflict is meant to fail
    )
