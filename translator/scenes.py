"""The telling situations in which a prompt is looked at."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from translator.situation import Situation

ROWS = 24
_DEEP = "work/shop/backend/services/checkout"


class Scene(NamedTuple):
    """A relative `folder` is inside the home folder."""

    name: str
    folder: str = ""
    status: int = 0
    columns: int = 80
    jobs: int = 0
    repository: str = ""  # clean or dirty

    def applied_to(self, situation: Situation) -> Situation:
        folder = self.folder if self.folder.startswith("/") else f"{situation.home}/{self.folder}".rstrip("/")
        columns = min(self.columns, situation.columns)
        return replace(situation, cwd=folder or "/", status=self.status, jobs=self.jobs, columns=columns)


SCENES = (
    Scene("home"),
    Scene("/usr", "/usr"),
    Scene("deep folder", _DEEP),
    Scene("wide characters", "文書/日本語のフォルダ"),
    Scene("failed command", "work", status=1),
    Scene("clean repository", "src/tidy", repository="clean"),
    Scene("dirty repository", "src/draft", repository="dirty"),
    Scene("narrow window", _DEEP, columns=60),
    Scene("one job", jobs=1),
)
