"""Answers powerlevel10k's questions about repositories by asking git. A checkout comes without the real daemon."""

import argparse
import os
import re
import subprocess
import sys
from pathlib import Path

_ACTIONS = {
    "rebase-merge/interactive": "rebase-i",
    "rebase-merge": "rebase-m",
    "MERGE_HEAD": "merge",
    "REVERT_HEAD": "revert",
    "CHERRY_PICK_HEAD": "cherry",
    "BISECT_LOG": "bisect",
}


def git(folder: str, *arguments: str) -> str:
    command = ["git", "--no-optional-locks", "-C", folder, *arguments]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    return "" if done.returncode else done.stdout.rstrip("\n")


def action_in(folder: Path) -> str:
    name = next((name for sign, name in _ACTIONS.items() if (folder / sign).exists()), "")
    if not name.startswith("rebase"):
        return name
    return f"{name} " + "/".join((folder / "rebase-merge" / file).read_text().strip() for file in ("msgnum", "end"))


def fields(folder: str, limits: argparse.Namespace) -> list[object]:
    if not folder or not (own := git(folder, "rev-parse", "--absolute-git-dir")):
        return [0]
    top = git(folder, "rev-parse", "--show-toplevel") or os.path.dirname(own)
    changes = git(top, "status", "--porcelain=v2", "--no-renames")

    def count(start: str, most: int = -1) -> int:
        found = len(re.findall(f"(?m)^{start}", changes))
        return found if most < 0 else min(found, most)

    remote, _, upstream = git(top, "rev-parse", "--abbrev-ref", "@{upstream}").partition("/")
    return [
        1,
        top,
        git(top, "rev-parse", "--verify", "HEAD"),
        git(top, "branch", "--show-current"),
        upstream,
        remote,
        git(top, "remote", "get-url", remote),
        action_in(Path(own)),
        len(git(top, "ls-files").splitlines()),
        *(count("1 [^.]", limits.s), count("1 .[^.]", limits.u), count("u", limits.c), count("[?]", limits.d)),
        *(git(top, "rev-list", "--left-right", "--count", "HEAD...@{upstream}") or "0 0").split(),
        len(git(top, "stash", "list").splitlines()),
        git(top, "tag", "--points-at", "HEAD").rpartition("\n")[2],
        *(count("1 .D"), count("1 A"), count("1 D")),
        *("", "", 0, 0, 0, 0, ""),  # no remote for pushing, no skipped files, and no encoding
        git(top, "log", "-1", "--format=%s"),
    ]


def main() -> None:
    parser = argparse.ArgumentParser()
    for letter in "sucd":  # up to where staged, unstaged, conflicted and untracked files are counted
        parser.add_argument(f"-{letter}", type=int, default=1)
    limits, pending = parser.parse_known_args()[0], b""
    while received := os.read(0, 65536):
        *requests, pending = (pending + received).split(b"\x1e")
        for request in requests:
            number, folder, *_ = os.fsdecode(request).split("\x1f")
            sys.stdout.write("\x1f".join(map(str, (number, *fields(folder, limits)))) + "\x1e")
            sys.stdout.flush()


if __name__ == "__main__":
    main()
