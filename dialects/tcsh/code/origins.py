"""Where the text of a value comes from."""

from __future__ import annotations

from collections.abc import Iterator

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.editing import find
from dialects.code.writing.survey import Survey

_YIELDS_OPERAND = ("-", ":-", "+", ":+", "=", ":=")


def origins(tree: object, survey: Survey) -> Iterator[code.Code]:
    """The nodes whose text may become part of what `tree` yields, through variables and functions too.

    What only decides, counts or cuts is not among them.
    """
    variables, functions, pending = set[str](), set[str](), [tree]
    while pending:
        for node in code.walk(pending.pop(), _hands_on_all):
            yield node
            match node:
                case code.Parameter() if "#" not in node.prefix:
                    pending += [node.inner, node.operands if node.operator in _YIELDS_OPERAND else node.operands[1:]]
                    if node.name not in variables:
                        variables.add(node.name)
                        pending += _givers(node.name, survey)
                case code.If():
                    pending += [node.yes, node.no, tuple(find(node.condition, code.Assign))]
                case code.Case():
                    pending += [arm.body for arm in node.arms]
                case code.Simple() if (name := code.command_name(node)) in survey.defined and name not in functions:
                    functions.add(name or "")
                    pending += [function.body for function in survey.defined[name or ""]]


def _hands_on_all(node: code.Code) -> bool:
    if isinstance(node, code.Simple):
        return code.command_name(node) not in ("[", "test")
    return not isinstance(node, (code.Parameter, code.If, code.Case, code.Test, code.Arithmetic, code.Calculate))


def _givers(name: str, survey: Survey) -> list[object]:
    if name.isdigit() or name in ("@", "*"):
        commands = find(survey.program, code.Simple)
        return [command.words[1:] for command in commands if code.command_name(command) in survey.defined]
    if assignments := survey.assignments.get(name):
        return list(assignments)
    # What `read` sets comes from its redirection.
    statements = find(survey.program, code.Statement)
    return [each for each in statements if name in survey.written and name in effects.writes(each.command)]
