"""Finishes the statements of a block: statuses are saved where they are needed, and short appends are made one."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.analysis import effects, flow
from dialects.code.analysis.call_graph import CallGraph
from dialects.code.analysis.editing import find, lone_assignment
from dialects.code.analysis.liveness import Statuses
from dialects.fish.code.meaning import tree
from dialects.fish.code.meaning.facts import Exits, StatusMark
from dialects.reporting.diagnostics import NOWHERE

_WIDEST = 72


def finished(statements: Iterable[code.Statement]) -> code.Block:
    block: list[code.Statement] = []
    for statement in statements:
        if isinstance(mark := statement.command, StatusMark):
            saving = tree.assignment(mark.name, tree.variable("?"))
            command = code.Declare("local", "", saving.assigns) if mark.is_entry else saving
            if mark.name:
                block.append(replace(statement, command=command))
        elif block and (both := _as_one(block[-1], statement)):
            block[-1] = both
        else:
            block.append(statement)
    return tuple(block)


def _as_one(first: code.Statement, second: code.Statement) -> code.Statement | None:
    one, two = lone_assignment(first), lone_assignment(second)
    if not (one and two and two.append and one.name == two.name) or second.comments:
        return None
    word = tree.word(*(tuple(code.flattened(each.value or ())) for each in (one, two)))
    text = code.sketch(word, hole=" " * 14)
    is_read = any(one.name in effects.reads(node) for node in code.walk(two.value))
    if is_read or code.sketch(one.value or ()).endswith("\n") or len(text) + 5 * text.count("\x1b") > _WIDEST:
        return None
    return replace(first, command=tree.assignment(one.name, word, append=one.append))


def coalesced(steps: list[code.Statement]) -> list[code.Statement]:
    """The steps of a `set`. If the last only copies a list that the others have built, they build it in its place."""
    *building, last = steps or [code.Statement(code.call("true"))]
    is_local = isinstance(last.command, code.Declare) and last.command.verb == "local" and not last.command.options
    match last.command:
        case code.Simple(assigns=(copy,)) | code.Declare(assigns=(copy,)) if copy.items and not copy.append:
            temporary = tree.name_in(tuple(part for item in copy.items for part in code.flattened(item.value)))
        case _:
            return steps
    if isinstance(last.command, code.Declare) and not is_local:
        return steps
    nodes = code.walk(tuple(building))
    start = next((at for at, step in enumerate(building) if temporary in effects.writes(step.command)), None)
    is_touched = any(copy.name in (*effects.reads(node), *effects.writes(node)) for node in nodes)
    calls = any(call.words for call in find(tuple(building[start:]), code.Simple))
    if start is None or is_touched or calls or not temporary.startswith("_ptrans_list"):
        return steps

    def renamed(node: code.Code) -> code.Code:
        if isinstance(node, (code.Parameter, code.Assign)) and node.name == temporary:
            return replace(node, name=copy.name)
        return node

    made = list(code.rewrite(tuple(building), renamed))
    if is_local and isinstance(first := made[start].command, code.Simple):
        made[start] = replace(made[start], command=code.Declare("local", "", first.assigns))
    return made


def starting_empty(block: code.Block, name: str, callees: set[str]) -> code.Block:
    """With the variable emptied just before the first statement that may append to it, or return."""

    def matters(node: code.Code) -> bool:
        called = code.command_name(node) if isinstance(node, code.Simple) else None
        return called == "return" or called in callees or name in (*effects.writes(node), *effects.reads(node))

    at = next((at for at, statement in enumerate(block) if any(map(matters, code.walk(statement)))), len(block))
    if block[at:] and (first := lone_assignment(block[at])) and first.name == name and first.append:
        started = replace(block[at], command=code.Simple(assigns=(replace(first, append=False),)))
        return (*block[:at], started, *block[at + 1 :])
    if at == len(block) and block:  # it keeps the status of the last statement
        at -= 1
    while at and reads_status(block[at]):
        at -= 1
    emptying = code.Statement(tree.assignment(name, ()), block[at].span if block else NOWHERE)
    return (*block[:at], emptying, *block[at:])


def reads_status(statement: code.Statement) -> bool:
    """Whether it reads the `$?` of the statement in front of it."""
    return Statuses(CallGraph({}), "fish").is_read_first((statement,))


def leaving_status(statements: Iterable[code.Statement], ending: Exits, is_tested: bool = True) -> code.Block:
    """A status that is known has had no statement to leave it."""
    block = finished(statements)
    if not is_tested or ending.truth is None or not (ending.yes or ending.no):
        return block
    if ending.truth and block and flow.always_succeeds(block[-1]):
        return block
    return (*block, code.Statement(code.call("true" if ending.truth else "false")))


def without(block: code.Block, is_dropped: Callable[[code.Statement], bool]) -> code.Block:
    """The block without some statements, however deep they stand."""

    def kept(statements: code.Block) -> code.Block:
        left: list[code.Statement] = []
        comments: tuple[str, ...] = ()
        for statement in statements:
            comments += statement.comments
            if not is_dropped(statement):
                left.append(replace(statement, comments=comments))
                comments = ()
        return tuple(left)

    def changed(node: code.Code) -> code.Code:
        match node:
            case code.Function():
                return replace(node, body=code.script_of(kept(node.body.statements)))
            case code.If():
                yes, no = kept(node.yes), kept(node.no)
                is_short = len(yes) == 1 < len(node.yes) and len(node.condition) == 1 and not no
                return code.Chain("&&", node.condition[0], yes[0]) if is_short else code.If(node.condition, yes, no)
            case code.Group() | code.Arm() | code.ForEach() | code.While():
                return replace(node, body=kept(node.body))
        return node

    return kept(code.rewrite(block, changed))
