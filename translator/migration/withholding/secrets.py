"""Selects the prompt's code without the values that may be secrets and that the prompt does not show.

An exported one is left to the environment. Any other is replaced, if the code only asks whether it is there.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

import dialects
from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.editing import checks_in, find
from dialects.code.reading.comments import CREDENTIAL
from dialects.reporting.diagnostics import Diagnostic, Level, Span
from translator.migration.loading.environment import SESSION
from translator.migration.loading.loaded import Loaded
from translator.migration.selecting.selection import Selection
from translator.migration.selecting.standing_in import StoodIn
from translator.migration.withholding.exposure import Exposure, Exposures

_SWITCH = re.compile(r"(?i)\d{0,3}|true|false|yes|no|on|off|auto|always|never|none|(?:en|dis)abled?")
_PATH_OR_STYLE = re.compile(r"\A[~\0]?/|\x1b")
_WORD = re.compile(r"[^\W_]{4,}")
_IS_SET = (code.Literal("1", quoted=False),)
_UNKNOWN = (code.Output(code.script_of((code.Statement(code.call("date")),), "date")),)
# By the name and place of an assignment, the value that it gets instead. None takes the assignment away.
Replacements = Mapping[tuple[str, Span], code.Word | None]


class Discreet(NamedTuple):
    stood_in: StoodIn
    selection: Selection
    withheld: frozenset[str]  # the variables whose values were left out or replaced
    diagnostics: tuple[Diagnostic, ...]


def select_without_secrets(stood_in: StoodIn, select: Callable[[Loaded], Selection]) -> Discreet:
    """In a first selection the exported secrets are unknown, to see what the code does with each."""
    loaded = stood_in.loaded
    at_load = list(_secrets_in(loaded.residue, effects.outside_functions))
    exported = {each.name for each in at_load} & loaded.exported - loaded.profile.variables.keys() - loaded.needed
    hidden = {(each.name, each.span): _UNKNOWN for each in at_load if each.name in exported}
    selection = select(_replaced(loaded, hidden))
    replacements = dict(_replacements(selection, at_load, stood_in.supplied))
    places = {name: span for (name, span), value in replacements.items() if value is None}
    if replacements or exported & selection.needs.used.reads or any(map(selection.needs.is_needed, exported)):
        before = _replaced(stood_in.before, replacements)
        stood_in = stood_in._replace(loaded=_replaced(loaded, replacements), before=before)
        selection = select(stood_in.loaded)
    message = "the prompt does not show {}, so its value is left out and the result takes it from the environment"
    diagnostics = (Diagnostic("private-value", Level.APPROXIMATED, message.format(n), at) for n, at in places.items())
    return Discreet(stood_in, selection, frozenset(name for name, _ in replacements), tuple(diagnostics))


def _text_of(assign: code.Assign) -> str:
    """What is written in the value, with the arguments of the commands that work it out."""
    words = [assign.value or (), *(item.value for item in assign.items or ())]
    words += [word for node in find(assign, code.Simple) for word in node.words[1:]]
    words += [word for node in find(assign, code.Parameter) for word in node.operands]
    return " ".join(code.sketch(word) for word in words if word)


def _secrets_in(tree: object, enter: Callable[[code.Code], bool] | None = None) -> Iterator[code.Assign]:
    for node in code.walk(tree, enter):
        if not isinstance(node, code.Assign) or SESSION.fullmatch(node.name) or node.name.startswith("_ptrans"):
            continue
        text = _text_of(node)
        if _SWITCH.fullmatch(text.replace("\0", "")):
            continue
        if CREDENTIAL.search(node.name) or (_WORD.search(text) and not _PATH_OR_STYLE.search(text)):
            yield node


def _replacements(
    selection: Selection, at_load: list[code.Assign], stand_ins: Collection[str]
) -> Iterator[tuple[tuple[str, Span], code.Word | None]]:
    loaded = selection.loaded
    words, prompts = _substitutions(selection), (*loaded.profile.variables, *(role.value for role in selection.prompts))
    exposures = Exposures(selection.statements, words, prompts, stand_ins)
    nodes = list(code.walk((selection.statements, words)))
    exported = loaded.exported.union(*map(_exported_by, nodes))
    writes = Counter(name for node in nodes for name in effects.writes(node))
    # A variable that the prompt's functions set more than once is their own state.
    assigns = [each for each in _secrets_in(selection.definitions) if writes[each.name] == 1]
    compared = {word for node in nodes for pattern in _compared(node) for word in _WORD.findall(code.sketch(pattern))}
    for assign in assigns + at_load:
        name, exposure = assign.name, exposures.of(assign.name)
        if name in loaded.profile.variables or name in loaded.needed:
            continue
        if exposure is Exposure.SHOWN or compared.issuperset(_WORD.findall(_text_of(assign)) or [""]):
            continue
        if name in exported:
            yield (name, assign.span), None
        elif exposure is Exposure.PRESENCE and code.literal(assign.value):
            yield (name, assign.span), _IS_SET


def _substitutions(selection: Selection) -> tuple[code.Word, ...]:
    """Those of the prompts as they were written, and those in the text that code puts into a prompt."""
    parser = dialects.parser(selection.dialect)
    fixed = (prompt for role, prompt in selection.prompts.items() if role not in selection.built)
    written = (made for prompt in fixed for made in parser.substitutions(prompt.source))
    return tuple(made.word for made in (*written, *selection.late.substitutions))


def _exported_by(node: code.Code) -> list[str]:
    if isinstance(node, code.Declare) and (node.verb == "export" or "x" in node.options):
        return [assign.name for assign in node.assigns]
    return []


def _compared(node: code.Code) -> tuple[code.Word, ...]:
    """A value that the code compares with is in the result anyway."""
    if isinstance(node, code.Arm):
        return node.patterns
    return tuple(word for check in checks_in(node) for word in check.operands)


def _not_knowing(loaded: Loaded, names: Collection[str]) -> Loaded:
    """Without the values of these variables, nor of those that are made of them."""
    unknown = set(names)
    for node in code.walk(loaded.residue if names else (), effects.outside_functions):
        if isinstance(node, code.Assign) and any(unknown.intersection(effects.reads(each)) for each in code.walk(node)):
            unknown.add(loaded.canonical(node.name))
    return replace(loaded, values={name: value for name, value in loaded.values.items() if name not in unknown})


def _replaced(loaded: Loaded, replacements: Replacements) -> Loaded:
    def assigns_of(command: code.Simple | code.Declare) -> Iterator[code.Assign]:
        for assign in command.assigns:
            if (assign.name, assign.span) not in replacements:
                yield assign
            elif value := replacements[assign.name, assign.span]:
                yield replace(assign, value=value, items=None)

    def changed(node: code.Code) -> code.Code:
        if not isinstance(node, (code.Simple, code.Declare)) or not node.assigns:
            return node
        assigns = tuple(assigns_of(node))
        is_left = assigns or (node.words if isinstance(node, code.Simple) else node.computed)
        return replace(node, assigns=assigns) if is_left else code.call("true")

    if not replacements:
        return loaded
    names = {name for name, _ in replacements}
    functions = {name: list(code.rewrite(tuple(versions), changed)) for name, versions in loaded.functions.items()}
    return replace(
        _not_knowing(loaded, names),
        residue=code.rewrite(loaded.residue, changed),
        functions=functions,
        assigned=loaded.assigned - {name for (name, _), value in replacements.items() if value is None},
    )
