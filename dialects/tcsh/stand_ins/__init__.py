"""tcsh has no functions, and so none that ptrans must bring along."""

from dialects.standing_in.program import Program

NAMES: frozenset[str] = frozenset()


def supply(program: Program) -> Program:
    return program


def defaults(program: Program) -> dict[str, str]:
    return {}
