"""The telling situations in which a prompt is looked at."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from types import MappingProxyType
from typing import NamedTuple

from dialects.emitting.config import Event
from translator.rendering.situation import Situation

ROWS = 24
_DEEP = "work/shop/backend/services/checkout"
# Addresses that are reserved for examples. Nothing connects to them.
SSH = {
    "SSH_CONNECTION": "198.51.100.7 52100 198.51.100.1 22",
    "SSH_CLIENT": "198.51.100.7 52100 22",
    "SSH_TTY": "/dev/pts/7",
}
_PYTHON = {"VIRTUAL_ENV": "{home}/envs/site", "VIRTUAL_ENV_PROMPT": "site", "CONDA_DEFAULT_ENV": "data"}


class Scene(NamedTuple):
    """A relative `folder` is inside the home folder."""

    name: str
    folder: str = ""
    status: int = 0
    columns: int = 80
    jobs: int = 0
    repository: str = ""  # the state of the one that holds the folder, from `shells.repositories.STATES`
    link_to: str = ""  # makes the folder a symbolic link
    variables: Mapping[str, str] = MappingProxyType({})  # exported for this scene alone; {home} is the home folder
    over_ssh: bool = False  # an rc file asks about this while it loads, so it takes a new shell
    then_empty_line: bool = False
    mode: str = ""  # as in a `Situation`
    finished: bool = False

    def variables_in(self, home: str) -> dict[str, str]:
        return {name: value.format(home=home) for name, value in self.variables.items()}

    def applied_to(self, situation: Situation) -> Situation:
        folder = self.folder if self.folder.startswith("/") else f"{situation.home}/{self.folder}".rstrip("/")
        return replace(
            situation,
            cwd=folder or "/",
            status=self.status,
            jobs=self.jobs,
            mode=self.mode or situation.mode,
            finished=self.finished or situation.finished,
            columns=min(self.columns, situation.columns),
            variables={**situation.variables, **self.variables_in(situation.home), **(SSH if self.over_ssh else {})},
        )


SCENES = (
    Scene("home"),
    Scene("/usr", "/usr"),
    Scene("deep folder", _DEEP),
    Scene("wide characters", "文書/日本語のフォルダ"),
    Scene("failed command", "work", status=1),
    Scene("empty line after a failure", "work", status=1, then_empty_line=True),
    Scene("clean repository", "src/tidy", repository="clean"),
    Scene("dirty repository", "src/draft", repository="dirty"),
    Scene("merge conflict", "src/merge", repository="merging"),
    Scene("stopped rebase", "src/rebase", repository="rebasing"),
    Scene("detached head", "src/old", repository="detached"),
    Scene("inside .git", "src/tidy/.git/refs", repository="clean"),
    Scene("through a link", "current", repository="dirty", link_to="src/draft"),
    Scene("Python environment", "work", variables=_PYTHON),
    Scene("narrow window", _DEEP, columns=60),
    Scene("one job", jobs=1),
    Scene("over SSH", "work", over_ssh=True),
)
# Only for a prompt that is drawn again after this event.
EDITING_SCENES = {
    Event.MODE: Scene("vi's command mode", "work", mode="command"),
    Event.FINISH: Scene("finished line", "work", finished=True),
}
