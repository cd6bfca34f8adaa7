"""Writes the selected part of an rc file in its own dialect, for the way back."""

from __future__ import annotations

import dialects
from dialects.code import nodes as code
from dialects.code.writing.quoting import function, quote
from dialects.code.writing.verbatim import verbatim
from dialects.emitting.config import FOLLOWS_LINKS, Event
from dialects.prompt import ir
from translator.migration.loading.frameworks import variable_statement
from translator.migration.loading.hooks import EVENTS, LINE_START
from translator.migration.selecting.selection import Selection
from translator.migration.selecting.usage import usage_of


def original(selection: Selection, options: frozenset[str]) -> str:
    dialect = selection.dialect
    lines = ["autoload -Uz vcs_info"] * ("vcs_info" in selection.slicer.used.calls)
    lines += [f"setopt {option}" for option in sorted(options - {"promptpercent", FOLLOWS_LINKS}) if dialect == "zsh"]
    lines += ["set -o physical"] * (FOLLOWS_LINKS in options)
    lines += [verbatim((*selection.definitions(), *selection.load), dialect), *_hooks(selection)]
    for role, prompt in selection.prompts.items():
        if role not in selection.built:
            lines += [_written_in(selection, prompt), f"{role.value}={quote(prompt.source.text)}"]
    lines += [f"PROMPT_DIRTRIM={selection.settings.dirtrim}"] * bool(selection.settings.dirtrim)
    return "\n".join(filter(None, lines))


def _hooks(selection: Selection) -> list[str]:
    lines, at_line_start = [], []
    widgets = selection.loader.hooks.redrawing_widgets(selection.loader.functions)
    for number, (event, hook) in enumerate(selection.hooks, start=1):
        name, text = code.command_name(hook.command), verbatim((hook,), selection.dialect)
        if usage_of(hook).calls & widgets:
            at_line_start.append(text)
            continue
        if not name or (text != name and event is not Event.COMMAND):
            lines += function(name := f"_ptrans_original_{number}", [text])
        if selection.dialect != "zsh" or name not in EVENTS:
            lines.append(selection.memory.profile.register[event.name].format(name=name))
    if at_line_start:
        lines += [*function("_ptrans_line_start", at_line_start), f"zle -N {LINE_START} _ptrans_line_start"]
    return lines


def _written_in(selection: Selection, prompt: ir.Prompt) -> str:
    """Assignments for the variables whose values were written into the translation."""
    words = tuple(made.word for made in dialects.parser(prompt.dialect).substitutions(prompt.source))
    keys = {code.sketch(node.start) for node in code.walk(words) if isinstance(node, code.Subscript)}
    statements = []
    for name in sorted(
        usage_of(words).reads - selection.slicer.used.reads - dialects.semantics(prompt.dialect).module_tables.keys()
    ):
        if isinstance(value := selection.constants.get(name), dict):
            value = {key: value[key] for key in sorted(keys & value.keys())}
        if value is not None:
            statements.append(variable_statement(name, value))
    return verbatim(tuple(statements), prompt.dialect)
