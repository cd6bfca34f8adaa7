"""Works out which files on this machine an rc file names."""

from __future__ import annotations

import glob
import os
import re
from collections import ChainMap
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import dialects
from dialects.code import nodes as code
from dialects.code.evaluating import braces
from dialects.plan.loading import Words
from translator.migration.loading.memory import Memory


class Paths:
    def __init__(self, memory: Memory) -> None:
        self.memory = memory
        self.files: list[Path] = []  # those that are being read, the innermost last
        self.environment = {**os.environ, "HOME": str(Path.home())}
        self.noted: dict[str, str] = {}  # what variables such as TOOLS=$HOME/tools hold on this machine

    @property
    def is_in_users_file(self) -> bool:
        """System files are not the user's to mend."""
        return len(self.files) < 2 or self.files[-1].is_relative_to(Path.home())

    @contextmanager
    def on_this_machine(self) -> Iterator[None]:
        """To find a file, this machine's environment is as good as known."""
        file = str(self.files[-1]) if self.files else ""
        own_name = dict.fromkeys(dialects.startup(self.memory.dialect).file_variables, file)
        self.memory.here = ChainMap(self.noted, own_name, self.environment)
        try:
            yield
        finally:
            self.memory.here = None

    def note(self, assign: code.Assign) -> None:
        with self.on_this_machine():
            text = self.memory.text(assign.value or ())
        self.noted[assign.name] = text or ""

    def of(self, word: code.Word) -> str | None:
        with self.on_this_machine():
            text = self.memory.text(word)
        return os.path.join(Path.home(), text) if text else None

    def expanded(self, words: Words, here: bool) -> list[str]:
        """The items of a loop. With `here`, they are files on this machine. Raises `Unknown`."""
        if not here:
            return self.memory.fields(words)
        items: list[str] = []
        for word in (choice for whole in words for choice in braces.expanded(whole, self.memory.budget)):
            if re.search(r"[*/]", code.sketch(word)) and (path := self.of(word)):
                path = re.sub(r"\([N.]+\)$", "", path)
                items += sorted(glob.glob(path)) if "*" in path else [path]
            else:
                items += self.memory.fields((word,))
        return items
