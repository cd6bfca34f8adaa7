"""Evaluates words against variables whose values are known at translation time."""

import re

from dialects import registry
from dialects.code import nodes as code
from dialects.code.analysis.editing import find
from dialects.code.analysis.effects import outside_scripts
from dialects.code.evaluating.evaluator import Evaluator, Unknown, Variable, World
from dialects.emitting.config import Known


class Constants(World):
    """A world that holds the given variables, and knows nothing else."""

    def __init__(self, known: Known) -> None:
        self.known = known

    def variable(self, name: str) -> Variable:
        if name not in self.known:
            raise Unknown(name)
        return self.known[name]


def constant_text(word: code.Word, dialect: str, known: Known) -> str | None:
    if any("=" in node.operator for node in find(word, code.Parameter, outside_scripts)):
        return None
    try:
        return Evaluator(dialect, Constants(known)).text(word)
    except Unknown:
        return None


def looked_up(node: code.Code, dialect: str, known: Known) -> code.Code:
    """An entry of a table is written out, so that the table need not come along."""
    if not (isinstance(node, code.Parameter) and node.subscripts and isinstance(known.get(node.name), dict)):
        return node
    text = None if node.subscripts[0].is_whole else constant_text((node,), dialect, known)
    return node if text is None or _may_split(node, text, dialect) else code.Literal(text)


def _may_split(node: code.Parameter, text: str, dialect: str) -> bool:
    if registry.semantics(dialect).meant(node).splits:
        return bool(re.search(r"[\s*?]", text))
    return any("=" in inner.prefix or any(map(inner.flag, "sfz")) for inner in find(node, code.Parameter))
