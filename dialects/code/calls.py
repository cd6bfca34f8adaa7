"""Follows calls from function to function."""

from __future__ import annotations

import re
from collections.abc import Iterator

from dialects.code import effects
from dialects.code import nodes as code

_PRINTING = ("echo", "print", "printf", "tput", "echoti", "echotc", "cat", "date", "title")


def definitions(statements: code.Block) -> dict[str, list[code.Function]]:
    """The functions that `statements` define when they run, by name."""
    found: dict[str, list[code.Function]] = {}
    for node in code.walk(statements, lambda node: effects.outside_functions(node) and not isinstance(node, code.Part)):
        if isinstance(node, code.Function) and node.name:
            found.setdefault(node.name, []).append(node)
    return found


def is_title(text: str) -> bool:
    return bool(re.match(r"(\x1b|\\e|\\E|\\033|\\x1[bB])[]k]", text))


def printed_texts(statements: code.Block, program: code.Block) -> Iterator[str]:
    """A sketch of all that `statements` may write to the terminal, directly or through functions."""
    functions, pending = definitions(program), [statements]

    def reaches_terminal(node: code.Code) -> bool:
        if isinstance(node, code.Statement):
            return not any(redirect.operator in (">", "&>", ">>", "1>") for redirect in node.redirects)
        return effects.outside_functions(node) and not isinstance(node, code.Part)

    while pending:
        for node in code.walk(pending.pop(), reaches_terminal):
            if not isinstance(node, code.Simple):
                continue
            name, arguments = effects.arguments_of(node)
            if name in functions:
                pending += [function.body.statements for function in functions.pop(name)]
            elif name in _PRINTING:
                options, words = effects.split_options(arguments, "v")
                if "v" not in options:
                    yield "\x1b]0;" if name == "title" else " ".join(map(code.sketch, words))
