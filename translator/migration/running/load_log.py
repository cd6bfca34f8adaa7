"""What a run of the real shell shows of its course: the files that it read, and its variables in between.

The dialect's watch function writes a step for each command that a file runs by itself. Where the shell enters or
leaves a file or an `eval`, the step holds the shell's own list of its variables.
"""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from dialects.reporting.diagnostics import Report, Source
from dialects.reporting.limits import InputError
from translator.input.files import read_source

_DECLARATION = re.compile(r"(?m)^(?=(?:declare|typeset|export) )")
_LAST_ARGUMENT = "_"  # every command changes it
_DECLARED = re.compile(r"\w+ (?:[-+]\S* (?:\d+ )?)*(\w+)")


class Step(NamedTuple):
    depth: int
    file: str
    line: int
    command: str  # how it starts, where the shell cannot tell a file's commands from those of an eval in it
    variables: str


@dataclass(eq=False)
class FileVisit:
    """One time that the shell went through a file. `steps` and `end` are places in the list of all steps."""

    source: Source
    depth: int
    called_at: int = 0  # the line of the file around it
    steps: list[int] = field(default_factory=list)
    end: int = 0
    inner: list[FileVisit] = field(default_factory=list)

    def is_left_by(self, step: Step, source: Source) -> bool:
        return step.depth < self.depth or (step.depth == self.depth and source is not self.source)

    def with_inner(self) -> Iterator[FileVisit]:
        yield self
        for visit in self.inner:
            yield from visit.with_inner()


class LoadLog:
    """`given` holds the files whose text is not, or not quite, what is stored under their name."""

    def __init__(self, steps: list[Step], given: Mapping[str, Source]) -> None:
        self.steps, self.sources = steps, dict(given)
        self.start = FileVisit(Source("", ""), 0)
        open_files = [self.start]
        for index, step in enumerate(steps):
            source = self._source(step.file)
            while open_files[1:] and open_files[-1].is_left_by(step, source):
                open_files.pop().end = index
            if step.depth > (outer := open_files[-1]).depth:
                outer.inner.append(FileVisit(source, step.depth, steps[outer.steps[-1]].line, end=len(steps) - 1))
                open_files.append(outer.inner[-1])
            open_files[-1].steps.append(index)

    def _source(self, file: str) -> Source:
        if file not in self.sources:
            self.sources[file] = Source(os.path.normpath(file), "")
            if os.path.isfile(file) and not file.startswith(("/dev/", "/proc/")):
                with suppress(InputError):
                    self.sources[file] = read_source(Path(os.path.normpath(file)), Report())
        return self.sources[file]

    def after(self, visit: FileVisit, first: int, last: int) -> tuple[int, int] | None:
        """The first step in these lines that lists the variables, and the first behind them. None without one."""
        lines = visit.source.text.split("\n")
        listing = (index for index in visit.steps if self.steps[index].variables)
        start = next((index for index in listing if first <= self.steps[index].line <= last), None)
        if start is None:
            return None
        for index in visit.steps[visit.steps.index(start) :]:
            step = self.steps[index]
            written = " ".join(lines[max(step.line - 10, last) : step.line])
            if step.line > last and all(word in written for word in re.findall(r"\w+", step.command)[:2]):
                return start, index
        return start, visit.end

    def changes(self, start: int | None, end: int) -> dict[str, str]:
        """By name, the declaration of each variable that changed between two steps. It is empty for one that went."""
        before, after = {} if start is None else self._variables(start), self._variables(end)
        changed = (name for name in before | after if before.get(name) != after.get(name))
        return {name: after.get(name, "") for name in changed if name != _LAST_ARGUMENT}

    def _variables(self, index: int) -> dict[str, str]:
        text = next(step.variables for step in self.steps[index::-1] if step.variables)
        return {found[1]: line for line in _DECLARATION.split(text) if (found := _DECLARED.match(line))}
