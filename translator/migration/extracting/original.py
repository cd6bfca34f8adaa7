"""Writes the selected part of an rc file in its own dialect, for the way back."""

from __future__ import annotations

import dialects
from dialects.code import nodes as code
from dialects.code.analysis.usage import usage_of
from dialects.code.variables import variable_statement
from dialects.plan.startup import Kept, KeptHook, KeptPrompt
from dialects.prompt import ir
from translator.migration.selecting.selection import Selection


def original(selection: Selection, options: frozenset[str], withheld: frozenset[str]) -> str:
    loaded, fixed = (
        selection.loaded,
        {role: one for role, one in selection.prompts.items() if role not in selection.built},
    )
    kept = Kept(
        code=(*selection.definitions, *selection.load),
        hooks=tuple(KeptHook(event, hook, usage_of(hook).calls) for event, hook in selection.hooks),
        prompts={role: KeptPrompt(prompt, _written_in(selection, prompt)) for role, prompt in fixed.items()},
        settings=selection.settings,
        options=options,
        calls=selection.needs.used.calls,
        registered=loaded.hooks,
        functions=loaded.functions,
        withheld=withheld,
        state=loaded.state,
        motion=loaded.motion,
    )
    return loaded.rules.written(kept)


def _written_in(selection: Selection, prompt: ir.Prompt) -> code.Block:
    """Assignments for the variables whose values were written into the translation."""
    words = tuple(made.word for made in dialects.parser(prompt.dialect).substitutions(prompt.source))
    keys = {code.sketch(node.start) for node in code.walk(words) if isinstance(node, code.Subscript)}
    statements = []
    for name in sorted(
        usage_of(words).reads - selection.needs.used.reads - dialects.semantics(prompt.dialect).module_tables.keys()
    ):
        if isinstance(value := selection.constants.get(name), dict):
            value = {key: value[key] for key in sorted(keys & value.keys())}
        if value is not None:
            statements.append(variable_statement(name, value))
    return tuple(statements)
