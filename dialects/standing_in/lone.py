"""Stand-ins for a prompt that comes without an rc file."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import dialects
from dialects.code import nodes as code
from dialects.emitting.config import Config, substitutions_in
from dialects.prompt import ir
from dialects.standing_in.rc_code import RcCode


class StandIns(NamedTuple):
    functions: code.Block
    settings: code.Block  # assignments of the values that the framework starts with
    words: tuple[code.Word, ...]  # to take the place of those that were given


def stand_ins_for(dialect: str, words: Sequence[code.Word]) -> StandIns:
    """`words` are those of a prompt's substitutions."""
    own = dialects.stand_ins(dialect)
    program = RcCode(dialect, hooks=tuple(code.Statement(code.Simple(assigns=(code.Assign("_", w),))) for w in words))
    defaults = tuple(code.Statement(code.assignment(name, value)) for name, value in own.defaults(program).items())
    program = own.supply(replace(program, load=defaults))
    live = program.live_functions
    functions = tuple(s for s in program.load if isinstance(s.command, code.Function) and s.command.name in live)
    read = {node.name for node in code.walk(functions) if isinstance(node, code.Parameter)}
    settings = tuple(s for s in defaults if any(isinstance(n, code.Assign) and n.name in read for n in code.walk(s)))
    assigns = (s.command.assigns[0] for s in program.hooks if isinstance(s.command, code.Simple))
    return StandIns(functions, settings, tuple(assign.value or () for assign in assigns))


def with_stand_ins(config: Config) -> Config:
    made = [substitution for prompt in config.prompts.values() for substitution in substitutions_in(prompt.nodes)]
    found = stand_ins_for(config.dialect, [substitution.word for substitution in made])
    if not found.functions:
        return config
    changed = {id(old): replace(old, word=word) for old, word in zip(made, found.words, strict=True)}
    prompts = {role: prompt._replace(nodes=_with(prompt.nodes, changed)) for role, prompt in config.prompts.items()}
    return config._replace(
        prompts=prompts, functions=(*config.functions, *found.functions), load=(*found.settings, *config.load)
    )


def _with(node: Any, changed: Mapping[int, ir.Substitution]) -> Any:
    """A copy of `node` with the substitutions replaced whose ids are in `changed`."""
    if type(node) is tuple:
        return tuple(_with(child, changed) for child in node)
    if id(node) in changed or not isinstance(node, ir.Node):
        return changed.get(id(node), node)
    return replace(node, **{name: _with(child, changed) for name, child in vars(node).items()})
