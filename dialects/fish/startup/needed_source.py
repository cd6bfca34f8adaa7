"""The part of the user's own code that the prompt needs, as it was written."""

from __future__ import annotations

import textwrap

from dialects.fish.code import syntax
from dialects.fish.code.meaning.facts import FUNCTIONS
from dialects.fish.code.meaning.items import Var
from dialects.fish.code.meaning.sourcing import is_source
from dialects.fish.code.meaning.work import Summary, Work
from dialects.fish.startup.entry_points import ENTRIES, EntryPoints
from dialects.fish.startup.rules import CURSOR

_FOR_MODES = ("fish_key_bindings", CURSOR)
Files = list[syntax.Block]


def original(work: Work, files: Files, entries: EntryPoints) -> str:
    hooks = [each.summary for each in entries.found]
    needed = {Var(name, FUNCTIONS) for name in ENTRIES}.union(*(hook.reads for hook in hooks))
    needed |= {var for var in entries.loaded.known if entries.has_modes and var.name.startswith(_FOR_MODES)}
    needed |= {Var("fish_transient_prompt")} if entries.is_transient else set()
    binding = [entries.on_enter.statement] if entries.on_enter else []
    called = syntax.commands(entries.on_enter.commands) if entries.on_enter else []
    needed |= {Var(each.name or "", FUNCTIONS) for each in called}
    needed |= {
        Var(each.name, FUNCTIONS)
        for each in work.handlers
        for hook in hooks
        if hook.name == each.name and _matters(hook, needed)
    }

    def kept(statements: syntax.Block) -> list[str]:
        return [text for statement in statements for text in written(statement)]

    def written(statement: syntax.Statement) -> list[str]:
        reads, writes = work.effects.get(id(statement), (set(), set()))
        if not writes & needed or statement.span.source.is_own:
            return []
        if sourced := work.sourced.get(statement.span):
            return kept(sourced)
        if not isinstance(statement, syntax.If):
            needed.update(reads)
            return [_text(statement)]
        needed.update(work.effects.get(id(statement.condition), (set(), set()))[0])
        yes, no = ([textwrap.indent(text, "    ") for text in kept(block)] for block in (statement.yes, statement.no))
        if not no and any(
            map(is_source, syntax.walk(statement))
        ):  # the file's code comes along, so it need not be there
            return [textwrap.dedent(text) for text in yes]
        return ["\n".join([f"if {_text(statement.condition)}", *yes, *(["else", *no] if no else []), "end"])]

    size, texts = -1, list[str]()
    while size != (size := len(needed)):
        texts = [text for statements in files for text in kept(statements)]
    used = [definition for definition, _ in work.summaries if not definition.is_standard]
    used += filter(None, (work.folder.autoloaded.get(each.name or "") for each in called))
    autoloaded = (
        each for each in used if work.folder.autoloaded.get(each.name) is each and Var(each.name, FUNCTIONS) in needed
    )
    return "\n".join([*dict.fromkeys(_text(each.node) for each in autoloaded), *texts, *map(_text, binding)])


def _matters(handler: Summary, needed: set[Var]) -> bool:
    return bool(
        handler.writes & needed or any(shape for state in handler.ending if state for shape, _ in state.printed)
    )


def _text(statement: syntax.Statement) -> str:
    span = statement.span
    before = span.source.text[span.source.text.rfind("\n", 0, span.start) + 1 : span.start]
    margin = "" if before.strip() else before
    return "\n".join(line.removeprefix(margin) for line in span.text.rstrip().split("\n"))
