"""tcsh has no functions, and so none that ptrans must bring along."""

from dialects.standing_in.rc_code import RcCode

NAMES: frozenset[str] = frozenset()


def supply(program: RcCode) -> RcCode:
    return program


def defaults(program: RcCode) -> dict[str, str]:
    return {}
