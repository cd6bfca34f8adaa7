"""Names for the variables of generated code."""

from collections import Counter


class Numbering:
    """Gives `_ptrans_STEM`, then `_ptrans_STEM2` and so on. The same key gets the same name again."""

    def __init__(self) -> None:
        self._names: dict[tuple[str, object], str] = {}
        self._counts = Counter[str]()

    def has(self, stem: str, key: object) -> bool:
        return (stem, key) in self._names

    def name(self, stem: str, key: object) -> str:
        if not self.has(stem, key):
            self._counts[stem] += 1
            self._names[stem, key] = f"_ptrans_{stem}{self._counts[stem] if self._counts[stem] > 1 else ''}"
        return self._names[stem, key]
