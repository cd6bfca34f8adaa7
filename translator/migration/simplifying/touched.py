"""The variables and functions that a piece of code reads, sets and calls."""

from __future__ import annotations

from dataclasses import dataclass, field

from translator.migration.selecting.usage import fits

ANYTHING = "\0"


@dataclass
class Touched:
    """In a name, a NUL stands for a part that is computed."""

    reads: set[str] = field(default_factory=set)
    writes: set[str] = field(default_factory=set)
    calls: set[str] = field(default_factory=set)

    def add(self, other: Touched, hidden: set[str] | frozenset[str] = frozenset()) -> None:
        self.reads |= other.reads - hidden
        self.writes |= other.writes - hidden
        self.calls |= other.calls

    def may_read(self, name: str) -> bool:
        return name in self.reads or ANYTHING in self.reads

    def may_write(self, name: str) -> bool:
        return name in self.writes or any(fits(written, name) for written in self.writes if "\0" in written)

    def may_touch(self, name: str) -> bool:
        return self.may_read(name) or self.may_write(name)
