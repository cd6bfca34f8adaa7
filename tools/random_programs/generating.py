"""Derives random programs from the grammars in grammars/.

Their notation is explained in grammars/texts.txt.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from random import Random
from typing import NamedTuple

SHELLS = ("bash", "zsh", "fish", "tcsh")
FUNCTIONS = ("first_part", "second_part")  # each may call those before it

_FILES = {"bash": ("bourne", "bash"), "zsh": ("bourne", "zsh"), "fish": ("fish",), "tcsh": ("tcsh",)}
_HOLE = re.compile("‹(.*?)›")
_DEEPEST = 9
_STATEMENTS = ("statement", "load statement")

Grammar = Mapping[str, list[str]]


class Derivation(NamedTuple):
    rule: str
    template: str
    children: tuple[Derivation, ...]

    def text(self, before_statements: str = "") -> str:
        children = iter(self.children)
        text = _HOLE.sub(lambda _: next(children).text(before_statements), self.template)
        return before_statements + text if self.rule in _STATEMENTS else text

    def walk(self) -> Iterator[Derivation]:
        yield self
        for child in self.children:
            yield from child.walk()


class Program(NamedTuple):
    shell: str
    tree: Derivation

    @property
    def text(self) -> str:
        return self.tree.text() + "\n"


@cache
def grammar_of(shell: str, start: str = "") -> Grammar:
    rules: dict[str, list[str]] = {}
    for name in ("texts", *_FILES[shell]):
        alternatives: list[str] = []
        for line in (Path(__file__).parent / "grammars" / f"{name}.txt").read_text(encoding="utf-8").splitlines():
            if heading := re.fullmatch(r"\[([a-z][a-z ]+)\]", line):
                alternatives = rules.setdefault(heading[1], [])
            elif line and not line.startswith("# "):
                weight, _, template = line.rpartition("× ")
                alternatives += [template.replace("␤", "\n").replace("∅", "")] * int(weight or 1)
    suffix = f" in {start}"
    return rules | {name.removesuffix(suffix): rule for name, rule in rules.items() if name.endswith(suffix)}


def program(shell: str, random: Random) -> Program:
    start = random.choice(grammar_of(shell)["start"])
    return Program(shell, _derived(start, grammar_of(shell, start), random, 0, FUNCTIONS))


def _derived(rule: str, grammar: Grammar, random: Random, depth: int, callable: tuple[str, ...]) -> Derivation:
    if rule == "function":
        return Derivation(rule, random.choice(callable or ("true",)), ())
    if rule.endswith(" definition"):
        callable = FUNCTIONS[: rule.startswith("second")]
    is_simplest = random.random() < (depth - 3) / (_DEEPEST - 3) and any("‹" in each for each in grammar[rule])
    template = grammar[rule][0] if is_simplest else random.choice(grammar[rule])
    template = template.replace("№", f"{len(callable)}{depth}")
    deeper = depth + (len(set(grammar[rule])) > 1)
    children = (_derived(name, grammar, random, deeper, callable) for name in _HOLE.findall(template))
    return Derivation(rule, template, tuple(children))


def simplest(rule: str, grammar: Grammar) -> Derivation:
    template = "true" if rule == "function" else grammar[rule][0]
    return Derivation(rule, template, tuple(simplest(name, grammar) for name in _HOLE.findall(template)))
