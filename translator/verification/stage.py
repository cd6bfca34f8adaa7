"""A scratch home with the folders and repositories of the scenes, and shells that run in it."""

from __future__ import annotations

import os
import shutil
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import dialects
from translator.rendering.scenes import SSH, Scene
from translator.rendering.situation import Situation
from translator.shells.process import Pty, ShellProcess, find_shell, outer_environment
from translator.verification.repositories import make_repository
from translator.verification.session import Session

_IDENTITY = "[user]\n  name = ptrans\n  email = ptrans@example.org\n"


class Stage:
    def __init__(self, root: Path, pty: Pty, scenes: Sequence[Scene]) -> None:
        self.root, self.home, self.pty = root, root / "home", pty
        self.home.mkdir()
        (self.home / ".gitconfig").write_text(_IDENTITY)
        set_by_scenes = {*SSH, *(name for scene in scenes for name in scene.variables)}
        outer = {
            name: value
            for name, value in outer_environment().items()
            if not name.startswith(("GIT_", "LC_", "XDG_", "ZDOTDIR")) and name not in set_by_scenes
        }
        locale = "en_US.UTF-8" if sys.platform == "darwin" else "C.UTF-8"
        login = dict.fromkeys(("USER", "LOGNAME"), Situation().user)  # a container may have set neither
        self.environment = (
            login | outer | {"HOME": str(self.home), "TERM": "xterm-256color", "LANG": locale, "SHLVL": "1"}
        )
        for scene in scenes:
            if not scene.folder.startswith("/"):
                self.build(scene)

    def build(self, scene: Scene) -> None:
        folder = self.home / (scene.link_to or scene.folder).partition("/.git")[0]
        folder.mkdir(parents=True, exist_ok=True)
        if scene.repository and shutil.which("git") and not (folder / ".git").exists():
            make_repository(folder, scene.repository, self.environment)
        if scene.link_to:
            (self.home / scene.folder).symlink_to(folder)
        for path in (self.home / scene.folder, *map(Path, scene.variables_in(str(self.home)).values())):
            if path.is_relative_to(self.home):
                path.mkdir(parents=True, exist_ok=True)
        if environment := scene.variables_in(str(self.home)).get("VIRTUAL_ENV"):
            self.add_python(Path(environment))

    def add_python(self, environment: Path) -> None:
        """Some prompts ask the environment's Python for its version."""
        if environment.is_relative_to(self.home):
            (python := environment / "bin/python").parent.mkdir(exist_ok=True)
            python.write_text("#!/bin/sh\necho Python 3.12.0\n")
            python.chmod(0o755)

    def borrow_from(self, home: Path) -> None:
        """Links in what an rc file may load from the real home, but not the shell's history."""
        for entry in home.iterdir() if home.is_dir() else ():
            if "history" not in entry.name and not os.path.lexists(self.home / entry.name):
                (self.home / entry.name).symlink_to(entry)

    @contextmanager
    def shell(
        self, dialect: str, rc: str, environment: Mapping[str, str] | None = None, vi: bool = False
    ) -> Iterator[Session]:
        profile, folder = dialects.profile(dialect), self.root / "rc"
        folder.mkdir(exist_ok=True)
        (folder / "code").write_bytes(f"{rc}\n".encode(errors="surrogateescape"))
        phrases = profile.phrases
        lines = [
            phrases.before_code.format(value=phrases.quote(str(self.home))),
            phrases.source.format(file=phrases.quote(f"{folder}/code")),
            phrases.after_code,
            profile.take_over,
            profile.vi_keys if vi else "",
            phrases.define_end.format(text=Session.CLEARING),
        ]
        (folder / profile.rc_name).write_text("\n".join(lines) + "\n")
        arguments = [find_shell(dialect), *(argument.format(folder=folder) for argument in profile.start_arguments)]
        own = {name: value.format(folder=folder) for name, value in profile.start_environment.items()}
        self.pty.reset(80)
        with ShellProcess(
            self.pty, arguments, {**self.environment, **own, **(environment or {})}, self.home
        ) as process:
            yield Session(process, dialect, self.root / "next", self.home)


@contextmanager
def staged(scenes: Sequence[Scene]) -> Iterator[Stage]:
    with TemporaryDirectory(prefix="ptrans-", dir="/tmp", ignore_cleanup_errors=True) as folder, closing(Pty()) as pty:
        yield Stage(Path(folder).resolve(), pty, scenes)
