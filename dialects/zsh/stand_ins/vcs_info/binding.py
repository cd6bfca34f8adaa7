"""Fills in the arguments and loop variables of the `zstyle` commands that run while a file is loaded.

Loading has put each call of a set-up function, and each round of a loop, in its place. Their commands then look
alike, and differ only by what the variables hold at that point.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection
from dataclasses import replace
from typing import Any

from dialects.code import nodes as code
from dialects.code.analysis import effects, flow
from dialects.code.evaluating.constants import constant_text
from dialects.standing_in.rc_code import RcCode

_POSITIONS = [str(number) for number in range(1, 10)]
Known = dict[str, str]


def with_values_bound(program: RcCode) -> RcCode:
    return replace(program, load=_Binder(program).function(program.load, {})[0])


def _written(tree: object) -> list[str]:
    return [name for node in code.walk(tree, effects.in_this_shell) for name in effects.writes(node)]


def _without(known: Known, names: Collection[str]) -> Known:
    return {name: text for name, text in known.items() if name not in names}


class _Binder(flow.Forward[Known]):
    """A variable that is only set once stays a variable."""

    def __init__(self, program: RcCode) -> None:
        super().__init__()
        self.program, self.writes = program, Counter(_written(program.load))
        self.lasting = {name: value for name, value in program.values.items() if self.writes[name] == 1}

    def text(self, word: code.Word, known: Known) -> str | None:
        return constant_text(word, self.program.dialect, self.lasting | known)

    def join(self, one: Known, other: Known) -> Known:
        return dict(one.items() & other.items())

    def outcome(self, command: code.Command) -> None:
        return None

    def bound(self, loop: code.ForEach, state: Known) -> Known:
        return _without(state, [loop.name])

    def transfer(self, step: object, state: Known) -> Known:
        after = _without(state, _written(step))
        if isinstance(step, code.Simple) and code.command_name(step) in ("shift", "set"):
            return _without(after, _POSITIONS)
        for assign in step.assigns if isinstance(step, (code.Simple, code.Declare)) else ():
            is_plain = assign.value is not None and not (assign.append or assign.subscript)
            if is_plain and self.writes[assign.name] > 1 and (text := self.text(assign.value or (), state)) is not None:
                after[assign.name] = text
        return after

    def simplified(self, node: Any, state: Known) -> Any:
        def filled(part: code.Code) -> code.Code:
            text = self.text((part,), state) if isinstance(part, code.Parameter) and part.name in state else None
            return part if text is None else code.Literal(text)

        return code.rewrite(node, filled) if code.command_name(node) == "zstyle" else node

    def anonymous(self, function: code.Function, state: Known) -> tuple[code.Function, Known]:
        inner = _without(state, _POSITIONS)
        texts = [self.text(word, state) for word in function.arguments]
        parameters = (node for node in code.walk(function.arguments) if isinstance(node, code.Parameter))
        if None not in texts and not any(node.name in ("@", "*") or node.subscripts for node in parameters):
            inner |= {position: text or "" for position, text in zip(_POSITIONS, texts, strict=False)}
        return super().anonymous(function, inner)[0], _without(state, _written(function))
