"""fish's loops. What may hold at the start of one grows from round to round, until it covers each pass."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace

from dialects.code import nodes as code
from dialects.fish.code import syntax
from dialects.fish.code.builtins import set_command
from dialects.fish.code.meaning import finishing, forms, items, list_ops, scoping, sinks, sourcing, tree
from dialects.fish.code.meaning.facts import Exits, Learnt, State
from dialects.fish.code.meaning.items import Value, Var, forms_of
from dialects.fish.code.meaning.var_names import name_of
from dialects.fish.code.meaning.work import NoRule, Printout, Work

_MOST_ROUNDS = 200  # of a loop that is written out
_Start = Callable[[], tuple[code.Block, Exits]]


def for_(work: Work, loop: syntax.For, is_tested: bool) -> Exits:
    if not re.fullmatch(r"\w+", loop.name):
        raise NoRule("a loop whose variable has a computed name")
    value = tuple(list_ops.as_list(work, item) for item in work.expanded(loop.words))
    known = sourcing.paths_in(work, value) if work.decides_files else None
    if known is None and _computes_names(loop.body):
        known = items.constants(value)
    if known is None or len(known) > _MOST_ROUNDS:
        return _each(work, loop, loop.name, value, loop.body, is_tested)
    var, ending = _variable(work, loop.name, not known), Exits(work.state)
    for text in known:
        if state := work.facts.merged(ending):
            work.state = state
            scoping.assign(work, var, (items.literal(text),))
            with work.scope():
                ending = work.block(loop.body, is_tested)
    return ending


def _variable(work: Work, name: str, may_stay: bool) -> Var:
    """It belongs to the block around the loop. If the loop may have no round, it starts as the one that it hides."""
    outer = scoping.visible(work, name)
    old = scoping.read(work, name) if may_stay and outer in work.state.known else ()
    var, is_new = scoping.target(work, name, "l")
    if is_new:
        work.frame.declared[var] = None
    if old and var != outer:
        scoping.assign(work, var, old)
    return var


def _each(
    work: Work, place: syntax.Statement, name: str, value: Value, body: syntax.Block, is_tested: bool = False
) -> Exits:
    var = _variable(work, name, not forms.shortest(forms_of(value)))
    if not (possible := forms.elements(forms_of(value))):
        return Exits(work.state)
    work.facts.note(Learnt.UNTWINNED, var)
    given = list_ops.arguments(work, value)
    is_array = work.facts.holds(Learnt.ARRAY, var)
    each = items.one(tree.variable(work.temporary("item") if is_array else name_of(work, var)), *possible)

    def start() -> tuple[code.Block, Exits]:
        if is_array:
            scoping.assign(work, var, (each,))
        scoping.note(work, var, each.forms)
        return (), Exits(work.state)

    before = replace(work.state, status=None)
    _, made, ends = _loop(work, place, start, body, is_tested)
    work.emit(code.ForEach(tree.name_in(each.word), given, made))
    if not forms.shortest(forms_of(value)):
        ends.append(before)
    return _ending(work.facts.merged(ends) or before, is_tested)


def _ending(state: State, is_tested: bool) -> Exits:
    return Exits(state, state if is_tested else None)


def _loop(
    work: Work, place: syntax.Statement, start: _Start, body: syntax.Block, is_tested: bool
) -> tuple[code.Block, code.Block, list[State | None]]:
    """The condition, the body, and the states in which the loop may end."""
    key = (id(place), work.frame.owner)
    work.loops.add(place.span)
    work.state = replace(work.facts.arrive(key, work.state), status=None, origins=frozenset({place.span}))
    work.frame.loops.append(([], []))
    try:
        with work.apart() as made, work.having(is_tail=False, fresh=None):
            condition, (goes_on, stops) = start()
            round, ending = work.way(goes_on, body, is_tested) if goes_on else ((), Exits(None, None))
    finally:
        breaks, continues = work.frame.loops.pop()
    if again := work.facts.merged([*ending, *continues]):
        work.facts.arrive(key, again)
    ends = [*breaks, stops if condition or stops else again]
    return condition, (*made, *round), [state and replace(state, status=None) for state in ends]


def while_(work: Work, loop: syntax.While, is_tested: bool) -> Exits:
    def start() -> tuple[code.Block, Exits]:
        made, ending = work.condition(loop.condition)
        return finishing.leaving_status(made, ending), ending

    if any(isinstance(node, syntax.Variable) and node.name == "status" for node in syntax.walk(loop.condition)):
        raise NoRule("a loop whose condition reads $status")
    condition, body, ends = _loop(work, loop, start, loop.body, is_tested)
    work.emit(code.While("while", condition, body))
    return _ending(work.facts.merged(ends) or work.state, is_tested)


def while_reading(work: Work, loop: syntax.While, given: Printout | None) -> Exits:
    """A loop over the lines, each of which goes to the `read`."""
    if not isinstance(loop.condition, syntax.Command) or loop.condition.name != "read" or not given:
        raise NoRule("a block that reads from a pipe")
    lines = tuple(list_ops.as_list(work, item) for item in sinks.lines_of(work, given))
    line = syntax.Word((syntax.Variable("_ptrans_line_read"),))
    echo = syntax.Command(loop.span, (syntax.Word((syntax.Text("echo"),)), line))
    set_before = [
        each for each in set_command.names_set_by(loop.condition) if scoping.visible(work, each[0]) in work.state.known
    ]
    body = (syntax.Pipeline(loop.span, (echo, loop.condition)), *loop.body)
    work.state = work.facts.merged(_each(work, loop, "_ptrans_line_read", lines, body)) or work.state
    if not any(command.name == "break" for command in syntax.commands(loop.body)):
        for name, scope in set_before:  # the last `read` finds nothing
            scoping.set_variable(work, name, scope, ())
    return Exits(work.state)


def _computes_names(body: syntax.Block) -> bool:
    """Such a loop is written out, unless it can be left early."""
    nodes = list(syntax.walk(body))
    if any(isinstance(node, syntax.Command) and node.name in ("break", "continue") for node in nodes):
        return False
    return any(
        (isinstance(node, syntax.Variable) and isinstance(node.name, syntax.Variable))
        or (isinstance(node, syntax.Command) and (node.name == "eval" or set_command.computes_name(node)))
        for node in nodes
    )
