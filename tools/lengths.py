"""How long a translation is."""

from math import ceil

_LINE_WIDTH = 100


def lines_of_code(text: str) -> int:
    """Comments and blank lines do not count, and a long line counts once for each 100 characters."""
    lines = (line.strip() for line in text.splitlines())
    return sum(ceil(len(line) / _LINE_WIDTH) for line in lines if not line.startswith("#"))
