"""Evaluates words against variables whose values are known at translation time."""

from dialects.code import nodes as code
from dialects.code.evaluating.evaluator import Evaluator, Unknown, Variable
from dialects.emitting.config import Known


class Constants:
    """A world that holds the given variables, and knows nothing else."""

    def __init__(self, known: Known) -> None:
        self.known = known

    def variable(self, name: str) -> Variable:
        if name not in self.known:
            raise Unknown(name)
        return self.known[name]

    def output(self, script: code.Script) -> str:
        raise Unknown("a command")

    def prompt(self, text: str) -> str:
        raise Unknown("a prompt")


def constant_text(word: code.Word, dialect: str, known: Known) -> str | None:
    if any(isinstance(node, code.Parameter) and "=" in node.operator for node in code.walk(word, outside_scripts)):
        return None
    try:
        return Evaluator(dialect, Constants(known)).text(word)
    except Unknown:
        return None


def outside_scripts(node: code.Code) -> bool:
    return not isinstance(node, code.Script)
