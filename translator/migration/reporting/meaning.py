"""Reports where the code that comes along means something else without the rest of its file."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from dialects.code import nodes as code
from dialects.code.analysis.call_graph import CallGraph
from dialects.code.analysis.calls import definitions
from dialects.code.analysis.editing import find
from dialects.code.analysis.liveness import Statuses
from dialects.code.analysis.sensitivity import Sensitive, sensitive_places
from dialects.reporting.diagnostics import NOWHERE, Diagnostic, Level
from translator.migration.selecting.selection import Selection

_MOVING = ("cd", "pushd", "popd")


def changes_of_meaning(selection: Selection, stand_ins: Collection[str]) -> Iterator[Diagnostic]:
    yield from _options(selection, stand_ins)
    yield from _redefinitions(selection)
    yield from _wrappers(selection)
    yield from _own_name(selection)


def _options(selection: Selection, stand_ins: Collection[str]) -> Iterator[Diagnostic]:
    own = tuple(each for each in selection.statements if getattr(each.command, "name", "") not in stand_ins)
    for name, switch in selection.loaded.state.switches.items():
        kinds = selection.loaded.rules.meaning_options.get((name, switch.is_on), ())
        for kind, statement in _sensitive_places(own, selection) if kinds else ():
            if kind in kinds:
                option = name if switch.is_on else f"no{name}"
                message = f"this has {kind.value}, and is read as if {option} were not set"
                yield Diagnostic("untranslatable-code", Level.APPROXIMATED, message, statement.span)


def _sensitive_places(own: code.Block, selection: Selection) -> Iterator[tuple[Sensitive, code.Statement]]:
    shown = tuple(code.Statement(code.call(":", word)) for word in selection.words)
    statuses = Statuses(CallGraph(definitions(own)), selection.dialect)
    return sensitive_places((own, selection.words), statuses.tested((own, shown)))


def _redefinitions(selection: Selection) -> Iterator[Diagnostic]:
    """Only the last definition of a function comes along."""
    kept = {statement.span for statement in selection.load}
    called: set[str] = set()
    defined: set[str] = set()
    for statement in selection.loaded.residue:
        if not (isinstance(statement.command, code.Function) and (name := statement.command.name)):
            called |= selection.needs.usage(statement).calls & defined if statement.span in kept else set()
        elif name in called:
            message = f"{name} is called before it is defined anew here, and that call now gets this version"
            yield Diagnostic("untranslatable-code", Level.APPROXIMATED, message, statement.span)
        else:
            defined.add(name)


def _wrappers(selection: Selection) -> Iterator[Diagnostic]:
    for name in _MOVING:
        if name in selection.functions and name not in selection.kept_functions and selection.is_changed_by(name):
            message = f"your function {name} changes the prompt, and is left out: set the variable in a hook instead"
            yield Diagnostic("no-counterpart", Level.DROPPED, message, NOWHERE)


def _own_name(selection: Selection) -> Iterator[Diagnostic]:
    shown = [(prompt.span, selection.words) for prompt in selection.prompts.values()][:1]
    for span, tree in (*((statement.span, statement) for statement in selection.load), *shown):
        if any(node.name == "0" for node in find(tree, code.Parameter, lambda n: not isinstance(n, code.Function))):
            yield Diagnostic("shell-identity", Level.APPROXIMATED, "$0 becomes the name of the new shell or file", span)
