"""Fills in the arguments and loop variables of the `zstyle` commands that run while a file is loaded.

Loading has put each call of a set-up function, and each round of a loop, in its place. Their commands then look
alike, and differ only by what the variables hold at that point.
"""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import replace
from typing import Any

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.evaluating.constants import constant_text
from dialects.standing_in.program import Program

_COMPOUND = (code.Chain, code.Group, code.If, code.While, code.ForEach, code.ForCounting, code.Case, code.Arm)
_POSITIONS = [str(number) for number in range(1, 10)]
Known = dict[str, str]


def with_values_bound(program: Program) -> Program:
    return replace(program, load=_Binder(program).block(program.load, {}))


def _written(tree: object) -> list[str]:
    return [name for node in code.walk(tree, effects.in_this_shell) for name in effects.writes(node)]


class _Binder:
    def __init__(self, program: Program) -> None:
        self.program, self.writes = program, Counter(_written(program.load))
        self.lasting = {name: value for name, value in program.values.items() if self.writes[name] == 1}

    def text(self, word: code.Word, known: Known) -> str | None:
        return constant_text(word, self.program.dialect, self.lasting | known)

    def block(self, statements: code.Block, known: Known) -> code.Block:
        return tuple(self.statement(statement, known) for statement in statements)

    def statement(self, statement: code.Statement, known: Known) -> code.Statement:
        command, written = statement.command, _written(statement)
        assigns = command.assigns if isinstance(command, (code.Simple, code.Declare)) else ()
        plain = (
            a for a in assigns if self.writes[a.name] > 1 and a.value is not None and not (a.append or a.subscript)
        )
        given = {assign.name: self.text(assign.value or (), known) for assign in plain}
        if code.command_name(command) in ("shift", "set"):
            written += _POSITIONS
        for name in written:
            known.pop(name, None)
        known |= {name: text for name, text in given.items() if text is not None}
        if isinstance(command, code.Simple) and code.command_name(command) == "zstyle":
            return replace(statement, command=code.rewrite(command, lambda node: self.filled(node, known)))
        if isinstance(command, code.Function) and not command.name:
            return replace(statement, command=self.call(command, known))
        return replace(statement, command=self.inside(command, known)) if isinstance(command, _COMPOUND) else statement

    def filled(self, node: code.Code, known: Known) -> code.Code:
        text = self.text((node,), known) if isinstance(node, code.Parameter) and node.name in known else None
        return node if text is None else code.Literal(text)

    def call(self, function: code.Function, known: Known) -> code.Function:
        inner = {name: text for name, text in known.items() if name not in _POSITIONS}
        texts = [self.text(word, known) for word in function.arguments]
        is_list = any(re.search("[@*]", node.name) or node.subscripts for node in _parameters(function.arguments))
        if None not in texts and not is_list:
            inner |= {position: text or "" for position, text in zip(_POSITIONS, texts, strict=False)}
        body = code.script_of(self.block(function.body.statements, inner), function.body.source)
        return replace(function, body=body)

    def inside(self, node: Any, known: Known) -> Any:
        """A compound command, with its statements done. What one of its blocks sets is not known in another."""
        if isinstance(node, code.Statement):
            return self.statement(node, dict(known))
        if type(node) is tuple:
            is_block = all(isinstance(child, code.Statement) for child in node)
            return self.block(node, dict(known)) if is_block else tuple(self.inside(child, known) for child in node)
        if isinstance(node, _COMPOUND):
            return replace(node, **{name: self.inside(child, known) for name, child in vars(node).items()})
        return node


def _parameters(words: tuple[code.Word, ...]) -> list[code.Parameter]:
    return [node for node in code.walk(words) if isinstance(node, code.Parameter)]
