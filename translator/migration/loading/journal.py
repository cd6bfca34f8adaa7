"""The known values, in a form that lets a branch be followed and taken back at the cost of what it changes."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, MutableMapping, Sequence
from contextlib import contextmanager

from dialects.code.evaluating.budget import Variable

Slot = tuple[Variable] | None  # a value, or None where it is not known
Changes = dict[str, Slot]


class JournalledValues(MutableMapping[str, Variable]):
    def __init__(self, values: Mapping[str, Variable]) -> None:
        self._values = dict(values)
        self._before: list[Changes] = []  # for each open branch, what its changes replaced

    def __getitem__(self, name: str) -> Variable:
        return self._values[name]

    def __contains__(self, name: object) -> bool:
        return name in self._values

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __setitem__(self, name: str, value: Variable) -> None:
        self.put(name, (value,))

    def __delitem__(self, name: str) -> None:
        self.put(name, None)

    def copy(self) -> dict[str, Variable]:
        return dict(self._values)

    def slot(self, name: str) -> Slot:
        return (self._values[name],) if name in self._values else None

    def put(self, name: str, slot: Slot) -> None:
        if self._before:
            self._before[-1].setdefault(name, self.slot(name))
        self._store(name, slot)

    def _store(self, name: str, slot: Slot) -> None:
        if slot:
            self._values[name] = slot[0]
        else:
            self._values.pop(name, None)

    @contextmanager
    def branch(self) -> Iterator[Changes]:
        """What is changed inside is taken back at the end, and is then in the yielded dictionary."""
        changes: Changes = {}
        self._before.append({})
        try:
            yield changes
        finally:
            for name, slot in self._before.pop().items():
                changes[name] = self.slot(name)
                self._store(name, slot)

    def join(self, branches: Sequence[Changes]) -> None:
        """One of these branches was taken, so a value stays known only if all of them agree."""
        for name in dict.fromkeys(name for changes in branches for name in changes):
            first, *others = (changes.get(name, self.slot(name)) for changes in branches)
            self.put(name, first if all(other == first for other in others) else None)

    def changes_to(self, values: Mapping[str, Variable]) -> Changes:
        slots = {name: (values[name],) if name in values else None for name in {*self._values, *values}}
        return {name: slots[name] for name in sorted(slots) if slots[name] != self.slot(name)}
