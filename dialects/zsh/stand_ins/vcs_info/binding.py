"""Fills in the arguments and loop variables of the `zstyle` commands that run while a file is loaded.

Loading has put each call of a set-up function, and each round of a loop, in its place. Their commands then look
alike, and differ only by what the variables hold at that point.
"""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from typing import Any

from dialects.code import nodes as code
from dialects.code.analysis import effects, flow
from dialects.code.analysis.call_graph import CallGraph
from dialects.code.analysis.constants import Facts, Propagation
from dialects.code.analysis.editing import find
from dialects.code.analysis.expansions import Fact
from dialects.standing_in.rc_code import RcCode


def with_values_bound(program: RcCode) -> RcCode:
    return replace(program, load=_Binder(program).function(program.load, {})[0])


class _Binder(Propagation):
    """A variable that is only set once stays a variable, and no other command is changed."""

    def __init__(self, program: RcCode) -> None:
        nodes = code.walk(program.load, effects.in_this_shell)
        self.writes = Counter(name for node in nodes for name in effects.writes(node))
        lasting = {name: Fact(value) for name, value in program.values.items() if self.writes[name] == 1}
        super().__init__(program.dialect, lasting, CallGraph({}))

    def assigned(self, assign: code.Assign) -> Fact | None:
        is_followed = self.writes[assign.name] > 1 and not (assign.append or assign.subscript)
        text = self.expansions.value(assign.value) if is_followed and assign.value is not None else None
        return None if text is None else Fact(text)

    def simplified(self, node: Any, state: Facts) -> Any:
        def filled(part: code.Code) -> code.Code:
            text = self.expansions.value((part,)) if isinstance(part, code.Parameter) and part.name in state else None
            return part if text is None else code.Literal(text)

        self.facts = state
        return code.rewrite(node, filled) if code.command_name(node) == "zstyle" else node

    def finished(self, statement: code.Statement, first: flow.Walked[Facts] | None) -> code.Block:
        return (statement,)

    def anonymous(self, function: code.Function, state: Facts) -> tuple[code.Function, Facts | None]:
        self.facts, texts = state, []
        is_list = any(node.name in ("@", "*") or node.subscripts for node in find(function.arguments, code.Parameter))
        if not is_list and self.graph.direct(function.body).calls.isdisjoint(("shift", "set")):
            texts = list(map(self.expansions.value, function.arguments))
        inner = {name: fact for name, fact in state.items() if not name.isdigit()}
        inner |= {str(number): Fact(text) for number, text in enumerate(texts, start=1) if None not in texts}
        return super().anonymous(function, inner)[0], self.transfer(function.body, state)
