"""Decides, in the code that runs at each prompt, what depends only on settings that never change."""

from __future__ import annotations

import re
from collections.abc import Mapping, Set
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple, TypeVar

import dialects
from dialects.code import nodes as code
from dialects.code.analysis import effects, flow
from dialects.code.analysis.call_graph import CallGraph
from dialects.code.analysis.constants import Facts, Propagation
from dialects.code.analysis.editing import deferred, find, is_plain
from dialects.code.analysis.expansions import Fact
from dialects.code.analysis.reach import Reach
from dialects.code.analysis.usage import (
    Usage,
    named_writes,
    runs_unseen_code,
    value_sketches,
)
from dialects.code.evaluating.constants import looked_up
from dialects.code.evaluating.evaluator import Unknown, Variable
from dialects.code.reading.scripts import read_script
from dialects.plan.loading import Functions
from dialects.prompt import ir
from translator.migration.loading.hooks import Active
from translator.migration.loading.loaded import Loaded
from translator.migration.selecting.variable_names import sounds_like_setting

Tree = TypeVar("Tree")
_COLOUR = re.compile(r"\x1b|\\(e|E|0?33|x1[bB])|%[{FKBbfk]")


class Folded(NamedTuple):
    """The code of a loaded file, from which the part for the prompt is taken."""

    constants: Mapping[str, Variable]
    functions: Functions
    load: code.Block  # without the definitions of functions
    hooks: tuple[Active, ...]
    named: Set[str]  # the functions whose names the hooks may hold in a variable, and call so


def is_colour(text: str) -> bool:
    return bool(_COLOUR.search(text))


def fold(loaded: Loaded) -> Folded:
    hooks, dialect = tuple(loaded.active_hooks()), loaded.dialect
    graph = CallGraph(loaded.functions, loaded.canonical, lambda call, _: effects.has_stem(call))
    load = tuple(statement for statement in loaded.residue if not defined_by(statement))
    reach = Reach(graph, load, tuple(hook for _, hook in hooks), loaded.values, (role.value for role in ir.Role))
    constants = _unchanging(loaded, tuple(reach.running), reach.usage)
    named = reach.usage.computed_names(is_complete=True)[1] & reach.functions
    # Code that runs while loading may see an earlier value than the last.
    settled = {name: value for name, value in constants.items() if name not in loaded.overwritten}
    tables = {name: value for name, value in settled.items() if isinstance(value, dict)}
    late, early, other = (_Folding(dialect, values, graph) for values in (constants, settled, tables))
    run_early = {function.name for function in graph.reachable(load)}

    def body(function: code.Function) -> code.Block:
        if function.name not in reach.functions:  # so what it sets has not been looked at
            return other.body(function)
        return (early if function.name in run_early else late).body(function)

    functions = {
        name: [replace(each, body=deferred(each.body, partial(body, each))) for each in versions]
        for name, versions in loaded.functions.items()
    }
    return Folded(constants, functions, tuple(with_entries(each, dialect, settled) for each in load), hooks, named)


def defined_by(statement: code.Statement) -> str:
    return statement.command.name if isinstance(statement.command, code.Function) else ""


def with_entries(tree: Tree, dialect: str, constants: Mapping[str, Variable]) -> Tree:
    """With the entries of tables written out, so that the tables need not come along."""
    if not any(
        isinstance(constants.get(node.name), dict) for node in find(tree, code.Parameter, effects.outside_functions)
    ):
        return tree
    return code.rewrite(tree, lambda node: looked_up(node, dialect, constants))


def _unchanging(loaded: Loaded, running: object, usage: Usage) -> dict[str, Variable]:
    """The known variables that the code which runs for a prompt cannot change."""
    words = {name for text in value_sketches(running) for name in re.findall(r"(?<![\w${])[\w\0]+", text)}
    changed, is_unseen = named_writes(usage, words), runs_unseen_code(running)
    special = {"?", "#", "@", "*", "-", *loaded.profile.variables}
    constants = {
        name: value
        for name, value in loaded.values.items()
        if name not in special and not changed.may_write(name)
        if not (is_unseen and isinstance(value, str)) or is_colour(str(value)) or sounds_like_setting(name)
    }
    return constants | dict(dialects.semantics(loaded.dialect).module_tables)


class _Folding(Propagation):
    """A loop that evals each item of a fixed list becomes the code of those items."""

    def __init__(self, dialect: str, values: Mapping[str, Variable], graph: CallGraph) -> None:
        super().__init__(dialect, {name: Fact(value) for name, value in values.items()}, graph)
        self.dialect, self.values = dialect, values

    def body(self, function: code.Function) -> code.Block:
        return self.subshell(with_entries(function.body.statements, self.dialect, self.values), {})

    def simplified(self, node: Any, state: Facts) -> Any:
        return super().simplified(self.unrolled(node) if isinstance(node, code.ForEach) else node, state)

    def unrolled(self, loop: code.ForEach) -> code.Command:
        def evals_item(node: code.Code) -> bool:
            if not isinstance(node, code.Simple) or code.command_name(node) != "eval":
                return False
            words = effects.split_options(node.words[1:])[1]
            return [part for word in words for part in code.flattened(word)] == [code.Parameter(loop.name)]

        def with_item(item: str) -> code.Block:
            read = code.Group(read_script(item, self.dialect, loop.body[0].span))
            body = code.rewrite(loop.body, lambda node: read if evals_item(node) else node)
            is_read = loop.name in self.graph.direct(body).reads
            return (code.Statement(code.assignment(loop.name, item)), *body) if is_read else body

        if not any(map(evals_item, code.walk(loop.body))) or self.graph.direct(loop.body).calls & {"break", "continue"}:
            return loop
        try:
            items = self.expansions.evaluator.fields(*loop.words)
        except Unknown:
            return loop
        return code.Group(tuple(statement for item in items for statement in with_item(item)))


def tidied(statements: code.Block) -> code.Block:
    """Without needless braces, and without what follows a `return`."""
    flat: list[code.Statement] = []
    for statement in statements:
        command = statement.command
        is_braced = isinstance(command, code.Group) and is_plain(statement) and not command.subshell
        flat += tidied(flow.statements_in(command)) if is_braced else [statement]
        if flat and code.command_name(flat[-1].command) == "return":
            break
    return tuple(flat)
