"""Leaves out the `unset` with which an rc file tidies up, so that a prompt can read a variable when it is shown."""

from __future__ import annotations

import re
from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.emitting.config import Config, substitutions_in


def untidy(config: Config) -> code.Block:
    """The code that runs at load, less each `unset` of its own variables that nothing can notice."""
    nodes = list(code.walk(config.load))
    if not any(map(_unset_names, nodes)):
        return config.load
    words = tuple(made.word for prompt in config.prompts.values() for made in substitutions_in(prompt.nodes))
    repeated = tuple(node for node in nodes if isinstance(node, (code.Function, code.While, code.ForEach)))
    used = {
        name for node in code.walk((config.functions, *config.hooks.values(), words, repeated)) for name in _uses(node)
    }
    used |= {
        name for node in nodes if isinstance(node, code.Literal) for name in re.findall(r"[$({!]+ *(\w+)", node.text)
    }
    own, idle = {node.name for node in nodes if isinstance(node, code.Assign) and node.name.islower()}, set[int]()
    for node in reversed(nodes):
        if names := _unset_names(node):
            idle.update([id(node)] * (names <= own - used))
        used |= _uses(node)

    def kept(block: code.Block) -> code.Block:
        return tuple(inside(statement) for statement in block if id(statement.command) not in idle) or block

    def inside(statement: code.Statement) -> code.Statement:
        if not isinstance(choice := statement.command, code.If):
            return statement
        return replace(statement, command=replace(choice, yes=kept(choice.yes), no=kept(choice.no)))

    return kept(config.load)


def _unset_names(node: code.Code) -> set[str]:
    is_unset = isinstance(node, code.Simple) and code.command_name(node) == "unset"
    return set(effects.writes(node)) if is_unset else set()


def _uses(node: code.Code) -> set[str]:
    return {*effects.reads(node), *([node.name] if isinstance(node, code.Assign) else ())}
