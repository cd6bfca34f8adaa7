"""Drops the assignments at load time whose values nothing sees."""

from __future__ import annotations

from dataclasses import replace

from dialects.code import nodes as code
from dialects.config import Event
from translator.migration.simplifying.census import Census
from translator.migration.simplifying.program import Program, is_plain, lone_assignment


def without_overwritten(program: Program) -> Program:
    census, canonical = Census(program), program.around.canonical
    hooks = tuple(hook for event, hook in program.hooks if event is Event.PROMPT)
    replaced = {name for name in program.around.prompts if _is_set_first(census, hooks, name)}
    kept: list[code.Statement] = []
    for statement in reversed(program.load):
        assign, touched = lone_assignment(statement), census.touched(statement)
        name = canonical(assign.name) if assign and not assign.append else None
        if name in replaced and not touched.calls and touched.writes == {name}:
            continue
        replaced = {other for other in replaced | {name} if other and not touched.may_read(other)}
        if touched.calls:  # a program reads its settings without a word
            replaced = {other for other in replaced if other in program.around.prompts or not other.isupper()}
        kept.append(statement)
    return replace(program, load=tuple(reversed(kept)))


def _is_set_first(census: Census, statements: code.Block, name: str) -> bool:
    """Whether they give the variable a new value for certain, before anything reads it."""
    for statement in statements:
        command, touched = statement.command, census.touched(statement)
        called = code.command_name(command) or ""
        if "return" in census.direct(statement).calls:
            return False
        if name not in touched.reads | touched.writes:
            continue
        if not is_plain(statement):
            return False
        if isinstance(command, (code.Simple, code.Declare)) and not called:
            is_export = not isinstance(command, code.Declare) or command.verb == "export"
            assigns = [assign for assign in command.assigns if census.around.canonical(assign.name) == name]
            is_whole = all(assign.value is not None and not (assign.append or assign.subscript) for assign in assigns)
            return is_export and bool(assigns) and is_whole and name not in touched.reads
        if called in census.program.functions.keys() - census.conditional and name not in census.direct(command).reads:
            is_recursive = called in census.free(called).calls
            return not is_recursive and _is_set_first(census, census.program.functions[called].body.statements, name)
        if isinstance(command, code.If) and name not in census.touched(command.condition).reads:
            return all(_is_set_first(census, block, name) for block in (command.yes, command.no))
        return False
    return False
