"""A prompt between the two passes in which a shell reads it, with the way back to the source."""

from __future__ import annotations

from bisect import bisect_right

from dialects.reporting.diagnostics import Source, Span


class MappedText:
    """Text that is built piece by piece, each piece from a stretch of the source."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.length = 0
        self._pieces: list[str] = []
        self._starts: list[int] = []
        self._origins: list[tuple[int, int]] = []

    def add(self, text: str, start: int, end: int) -> None:
        if text:
            self._pieces.append(text)
            self._starts.append(self.length)
            self._origins.append((start, end))
            self.length += len(text)

    def text(self) -> str:
        return "".join(self._pieces)

    def span(self, start: int, end: int) -> Span:
        if start >= self.length:
            return Span(self.source, len(self.source.text), len(self.source.text))
        return Span(self.source, self._origin(start)[0], self._origin(max(start, min(end, self.length) - 1))[1])

    def _origin(self, index: int) -> tuple[int, int]:
        piece = bisect_right(self._starts, index) - 1
        start, end = self._origins[piece]
        if end - start != len(self._pieces[piece]):
            return start, end
        start += index - self._starts[piece]
        return start, start + 1
