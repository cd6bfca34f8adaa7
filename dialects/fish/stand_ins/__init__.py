"""ptrans's own versions of fish's standard functions. They are fish code, which the reader loads as fish would."""

from dialects.standing_in.program import Program

NAMES: frozenset[str] = frozenset()


def supply(program: Program) -> Program:
    return program


def defaults(program: Program) -> dict[str, str]:
    return {}
