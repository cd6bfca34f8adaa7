"""Traces which text ends up in a prompt that code builds."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from dialects.code import nodes as code
from dialects.code.analysis import effects

INLINE = "$(…)"  # in the place of a function's name, for a substitution whose result ends up in a prompt


class PromptFlow:
    """What ends up in a prompt: the values of `variables`, and the output or arguments of some functions."""

    def __init__(self, variables: set[str], canonical: Callable[[str], str]) -> None:
        self.variables, self.canonical = set(variables), canonical
        self.outputs = {INLINE}
        self.arguments: set[str] = set()

    def size(self) -> int:
        return len(self.variables) + len(self.outputs) + len(self.arguments)

    def words(self, node: code.Code, function: str) -> Iterator[code.Word]:
        """The words of `node` that end up in a prompt."""
        if isinstance(node, code.Assign) and self.canonical(node.name) in self.variables:
            yield from (item.value for item in node.items) if node.items else [node.value or ()]
        elif isinstance(node, code.Parameter) and (
            node.flag("e") or node.operator == "@P" or sum(f.letter == "%" for f in node.flags) > 1
        ):
            yield from node.operands
        elif isinstance(node, code.Function) and node.name in self.arguments:
            yield from node.arguments
        elif isinstance(node, code.Simple):
            name, arguments = effects.arguments_of(node)
            options, words = effects.split_options(arguments, "v")
            if name in self.arguments or (name == "print" and "P" in options):
                yield from arguments
            elif name in ("echo", "print", "printf"):
                target = code.literal(options["v"]) if "v" in options else None
                if self.canonical(target or "") in self.variables or (function in self.outputs and "v" not in options):
                    yield from words

    def trace(self, tree: object, function: str = "") -> None:
        for node in code.walk(tree, lambda node: not isinstance(node, code.Function)):
            if isinstance(node, code.Function):
                self.trace(node.body, node.name)
            elif isinstance(node, code.Parameter) and (node.flag("e") or node.operator == "@P"):
                self.variables.add(node.name)
            elif isinstance(node, code.Simple) and node.words and function in self.outputs:
                self.outputs.add(code.command_name(node) or "\0")
            for word in (*self.words(node, function), *self.sources(node)):
                self.follow(word, function)

    def sources(self, node: code.Code) -> tuple[code.Word, ...]:
        """The words that a loop or `read` puts into a variable which ends up in a prompt."""
        if isinstance(node, code.ForEach) and node.name in self.variables:
            return node.words
        if isinstance(node, code.Statement) and self.variables.intersection(effects.writes(node.command)):
            return tuple(redirect.target for redirect in node.redirects if redirect.operator == "<<<")
        return ()

    def follow(self, word: code.Word, function: str) -> None:
        for part in code.walk(word, lambda node: not isinstance(node, code.Script)):
            if isinstance(part, code.Parameter) and effects.is_positional(part.name):
                self.arguments.add(function)
            elif isinstance(part, code.Parameter):
                self.variables.add(self.canonical(part.name))
            elif isinstance(part, code.Output):
                for command in code.walk(part.script, lambda node: not isinstance(node, code.Part)):
                    if isinstance(command, code.Simple) and command.words:
                        self.outputs.add(code.command_name(command) or "\0")
                        for printed in self.words(command, INLINE):
                            self.follow(printed, function)
