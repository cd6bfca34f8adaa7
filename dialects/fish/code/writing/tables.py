"""fish has no associative arrays. Finds those that need not become a list of keys and values."""

from __future__ import annotations

import re
from collections.abc import Iterator

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.lowering.assignments import entries
from dialects.code.writing.survey import Survey
from dialects.fish.code.writing.traits import May, Traits
from dialects.fish.emitting.colours import coloured


def _uses(survey: Survey) -> Iterator[tuple[str, code.Word | None]]:
    """Each use of a variable, with the key if it is that of one entry."""
    for node in code.walk(survey.program):
        if isinstance(node, code.Parameter) and node.name:
            is_plain = node.subscripts and not (node.flag("k") or "!" in node.prefix)
            yield node.name, _key(node.subscripts[0]) if is_plain else None
        elif isinstance(node, code.Variable):
            yield node.name, _key(node.subscript) if node.subscript else None
        elif isinstance(node, (code.Simple, code.Test)):  # they need no $
            words = node.words if isinstance(node, code.Simple) else node.operands
            yield from ((name, None) for word in words for name in re.findall(r"^\w+$|\w+(?=\[)", code.sketch(word)))


def _key(subscript: code.Subscript) -> code.Word | None:
    return None if subscript.flags or subscript.end else subscript.start


def records(survey: Survey) -> dict[str, list[str]]:
    """The tables whose keys are all written out, with those keys. Each entry can be a variable of its own."""
    keys: dict[str, list[code.Word | None]] = {}
    for name, key in _uses(survey):
        keys.setdefault(name, []).append(key)
    for assign in (assign for assigns in survey.assignments.values() for assign in assigns):
        found = keys.setdefault(assign.name, [])
        found += [key for key, _ in entries(assign.items or ())]
        if assign.subscript or assign.value is not None:
            found.append(_key(assign.subscript) if assign.subscript else None)
    texts = {name: [code.literal(key) or "" for key in found] for name, found in keys.items()}
    return {
        name: list(dict.fromkeys(found))
        for name, found in texts.items()
        if all(re.fullmatch(r"[\w-]+", text, re.ASCII) for text in found)
    }


def palettes(survey: Survey, traits: Traits) -> dict[str, str]:
    """The tables of colours in which each key that is looked up is fish's name for it, with the command for that."""
    found, uses = {}, list(_uses(survey))
    for name in list(survey.assignments):
        assigns = [each for each in survey.assignments[name] if (each.value, each.items) != (None, None)]
        if len(assigns) != 1 or not assigns[0].items or survey.kind(name, 0) != "table":
            continue
        table = {code.literal(key): code.literal(value) for key, value in entries(assigns[0].items)}
        keys = [text for used, key in uses if used == name for text in _texts(survey, traits, key)]
        commands = {"".join(coloured(table.get(key) or "")).removesuffix(f" {key})") for key in keys}
        if len(commands) == 1 and re.fullmatch(r"\$\(set_color[ a-z-]*", command := commands.pop()):
            found[name] = command[2:]
    return found


def _texts(survey: Survey, traits: Traits, word: code.Word | None) -> list[str | None]:
    """What the word may yield. None stands for what is not known."""
    match list(code.flattened(word or ())):
        case [code.Parameter(name=name) as node] if node == code.Parameter(name) and May.BE_EMPTY not in traits.of(
            (node,)
        ):
            setting = (each for each in code.walk(survey.program) if name in effects.writes(each))
            return [
                code.literal(each.value) if isinstance(each, code.Assign) and not each.append else None
                for each in setting
            ] or [None]
    return [code.literal(word)]
