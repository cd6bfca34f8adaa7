"""Makes a program that shows a fault as short as it can."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from tools.random_programs.generating import Derivation, Grammar, Program, grammar_of, simplest

_MOST_TRIES = 150


def shrunk(program: Program, shows_fault: Callable[[Program], bool]) -> Program:
    """The largest parts are tried first, so most tries take much away."""
    grammar, tried = grammar_of(program.shell, program.tree.rule), {program.text}
    settled: set[tuple[str, str]] = set()
    while len(tried) < _MOST_TRIES:
        open_parts = [part for part in program.tree.walk() if (part.rule, part.text()) not in settled][1:]
        if not open_parts:
            break
        part = max(open_parts, key=lambda part: len(part.text()))
        settled.add((part.rule, part.text()))
        for smaller in _smaller(part, grammar):
            candidate = program._replace(tree=_replaced(program.tree, part, smaller))
            if candidate.text not in tried:
                tried.add(candidate.text)
                if shows_fault(candidate):
                    program = candidate
                    break
    return program


def _smaller(part: Derivation, grammar: Grammar) -> Iterator[Derivation]:
    """The rule's simplest form, and the nearest parts inside that can stand in its place."""
    if len((least := simplest(part.rule, grammar)).text()) < len(part.text()):
        yield least
    pending = list(part.children)
    while pending:
        inner = pending.pop(0)
        if inner.rule == part.rule:
            yield inner
        elif f"‹{inner.rule}›" in grammar.get(part.rule, ()):
            yield Derivation(part.rule, f"‹{inner.rule}›", (inner,))
        elif inner.rule == "block" and part.rule == "statement":
            yield Derivation(part.rule, "‹block›", (inner,))
        else:
            pending += inner.children


def _replaced(tree: Derivation, old: Derivation, new: Derivation) -> Derivation:
    if tree is old:
        return new
    children = tuple(_replaced(child, old, new) for child in tree.children)
    return (
        tree if all(a is b for a, b in zip(children, tree.children, strict=True)) else tree._replace(children=children)
    )
