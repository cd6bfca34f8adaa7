"""ptrans's own versions of fish's standard functions. They are fish code, which the reader loads as fish would."""

from dialects.standing_in.rc_code import RcCode

NAMES: frozenset[str] = frozenset()


def supply(program: RcCode) -> RcCode:
    return program


def defaults(program: RcCode) -> dict[str, str]:
    return {}
