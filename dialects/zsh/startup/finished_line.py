"""Parts a widget that finishes a line at its redraw: what it does before that is drawn, and the rest runs later."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from dialects.code import nodes as code
from dialects.code.analysis import effects, flow
from dialects.code.analysis.call_graph import is_set_by
from dialects.code.analysis.editing import SUCCESS, is_plain, lone_assignment
from dialects.emitting.config import Event
from dialects.plan.editing import Editing, once_set
from dialects.plan.loading import Hook
from dialects.prompt import ir
from dialects.zsh.profile import PROFILE
from dialects.zsh.startup import widgets
from dialects.zsh.startup.widgets import REDRAW, reaches, widget_called

INNER_EDIT = "recursive-edit"
_WAS_FINISHED = "_ptrans_was_finished"


class _Parted(NamedTuple):
    """A widget's statements up to its redraw, and those behind it."""

    before: code.Block
    after: code.Block
    temporary: frozenset[str] = frozenset()  # the variables that are set for the redraw alone


def edit_inside(work: Editing, hook: Hook) -> None:
    """A zle-line-init that has the whole line edited by `zle recursive-edit` goes on when the line is finished."""
    body = work.body(hook.text)
    at = max(at for at, statement in enumerate(body) if reaches(work, statement, INNER_EDIT))
    if reaches(work, body[at + 1 :], REDRAW) and finish(work, hook, hook.text, body[at + 1 :]):
        work.define(hook.text, tuple(each for statement in body[:at] for each in _in_a_row(statement)) or (SUCCESS,))
        work.motion.carried.discard((hook.holder, hook.text))  # what is left of it is like any other
    else:
        work.hooks.remove(hook)


def finish(work: Editing, hook: Hook, name: str, body: code.Block) -> bool:
    """False if it cannot be told what the redraw shows."""
    parted = (found := _parted(work, body, (name,))) and _with_globals(work, found)
    is_undone = not parted or parted.temporary or work.graph.effects(parted.after).writes
    if is_undone and hook.holder == widgets.LINE_FINISH and not reaches(work, body, "-R"):
        # Without `zle -R`, zsh reads the prompt once more when this widget has ended.
        parted = _Parted((code.Statement(code.call(name)),), ())
    if not parted:
        return False
    work.motion.carried.add((hook.holder, name))
    work.motion.redraws_finished = True
    before, after, temporary = _with_fixed_prompts(work, parted)
    kept = {variable: f"_ptrans_kept_{variable}" for variable in sorted(temporary)}
    before = (*(_copy(old, variable) for variable, old in kept.items()), *before)
    after = (*(_copy(variable, old) for variable, old in kept.items()), *after)
    if work.graph.effects(after).writes:
        before = (code.Statement(code.assignment(_WAS_FINISHED, "1")), *before)
        _add_function(work, "_ptrans_after_finish", once_set(_WAS_FINISHED, after), Event.PROMPT, hook)
    name_widget(work, hook, Event.FINISH, before)
    _add_function(work, "_ptrans_before_finish", before, Event.FINISH, hook)
    return True


def name_widget(work: Editing, hook: Hook, event: Event, body: code.Block) -> None:
    """One function may serve several widgets, and ask which of them it is."""
    if "WIDGET" in work.graph.effects(body).reads:
        work.add_hook(event, code.assignment("WIDGET", hook.text if hook.holder == widgets.ENTER else hook.holder))


def _add_function(work: Editing, stem: str, body: code.Block, event: Event, hook: Hook) -> None:
    work.define(name := work.new_name(stem), body or (SUCCESS,), hook.statement.span)
    work.add_hook(event, code.call(name), first=event is Event.PROMPT, flag=hook.flag)


def _copy(name: str, source: str) -> code.Statement:
    return code.Statement(code.Simple(assigns=(code.Assign(name, code.reference(source)),)))


def _parted(work: Editing, block: code.Block, callers: tuple[str, ...]) -> _Parted | None:
    """At the last redraw. A function that holds it is put in the place of its call."""
    block = tuple(each for statement in block for each in _in_a_row(statement))
    places = [at for at, statement in enumerate(block) if reaches(work, statement, REDRAW)]
    if not places:
        return _Parted(block, ())
    statement = block[at := places[-1]]
    name = code.command_name(command := statement.command) or ""
    match command:
        case code.Simple() if widget_called(command) == REDRAW:
            setting = tuple(replace(statement, command=code.Simple(assigns=(each,))) for each in command.assigns)
            inner: _Parted | None = _Parted(setting, (), frozenset(each.name for each in command.assigns))
        case code.Simple(words=(_,), assigns=()) if name in work.program.functions and name not in callers:
            inner = _parted(work, work.body(name), (*callers, name))
        case code.If() | code.Chain(operator="&&" | "||") | code.Case() | code.Simple():
            inner = _parted_choice(work, statement, callers)
        case _:
            inner = None
    return inner and _Parted((*block[:at], *inner.before), (*inner.after, *block[at + 1 :]), inner.temporary)


def _parted_choice(work: Editing, statement: code.Statement, callers: tuple[str, ...]) -> _Parted | None:
    """What follows the redraw in a branch runs later, under a flag of that branch."""
    command = statement.command
    if isinstance(command, code.Chain):
        sides = ((command.right,), ()) if command.operator == "&&" else ((SUCCESS,), (command.right,))
        command = code.If((command.left,), *sides)
    if not isinstance(command, code.If) or reaches(work, command.condition, REDRAW):
        return _Parted((statement,), ()) if _ends_in_redraw(work, statement) else None
    branches, after, temporary = list[code.Block](), list[code.Statement](), set[str]()
    for branch in (command.yes, command.no):
        if not (parted := _parted(work, branch, callers)):
            return None
        temporary |= parted.temporary
        if work.graph.effects(parted.after).writes:
            flag = f"_ptrans_took_{len(callers)}_{statement.span.line}_{len(branches)}"
            parted = parted._replace(before=(*parted.before, code.Statement(code.assignment(flag, "1"))))
            after += once_set(flag, parted.after)
        branches.append(parted.before)
    choice = replace(statement, command=code.If(command.condition, branches[0] or (SUCCESS,), branches[1]))
    return _Parted((choice,), tuple(after), frozenset(temporary))


def _ends_in_redraw(work: Editing, statement: code.Statement) -> bool:
    """Whether no variable is set for a redraw alone, or behind one, on any way through the statement."""
    bodies = (function.body for function in work.graph.reachable(statement))
    for node in code.walk((statement, *bodies)):
        if isinstance(node, code.Simple) and widget_called(node) == REDRAW and node.assigns:
            return False
        block = node.statements if isinstance(node, code.Script) else getattr(node, "body", ())
        blocks = (node.yes, node.no) if isinstance(node, code.If) else (block if isinstance(block, tuple) else (),)
        for each in blocks:
            places = [at for at, inner in enumerate(each) if reaches(work, inner, REDRAW)]
            if places and work.graph.effects(each[places[-1] + 1 :]).writes:
                return False
    return True


def _in_a_row(statement: code.Statement) -> code.Block:
    """Without braces, and without what always holds in a widget on the first line: `zle && …`, and tests of CONTEXT."""
    match statement.command:
        case code.Group(subshell=False) if is_plain(statement):
            return tuple(each for inner in statement.command.body for each in _in_a_row(inner))
        case code.Chain(operator="&&", left=left, right=right) if all(map(_is_for_editor, _in_a_row(left))):
            return (*_in_a_row(left), *_in_a_row(right))
        case code.Chain() | code.If() if _asks_for_context(statement):
            return ()
    return (statement,)


def _is_for_editor(statement: code.Statement) -> bool:
    return widget_called(statement.command) is not None


def _asks_for_context(statement: code.Statement) -> bool:
    """`[[ $CONTEXT == start ]] || return`, in any spelling."""
    nodes = list(code.walk(statement))
    commands = [node for node in nodes if isinstance(node, code.Simple)]
    reads = {name for node in nodes for name in effects.reads(node)}
    return reads == {"CONTEXT"} and all(flow.jump_of(command) == "return" for command in commands)


def _with_globals(work: Editing, parted: _Parted) -> _Parted:
    """The two parts become two functions, so the widget's own variables must outlast the first."""
    before, temporary = list[code.Statement](), set(parted.temporary)
    later = work.graph.effects(parted.after).reads
    for statement in parted.before:
        command = statement.command
        if not (isinstance(command, code.Declare) and effects.is_local(command)):
            before.append(statement)
            continue
        for assign in command.assigns:
            is_outer = assign.name in PROFILE.variables or assign.name in work.program.values
            temporary |= {assign.name} if is_outer else set()
            if is_outer or assign.name in later:
                plain = replace(assign, value=()) if assign.value is None and assign.items is None else assign
                before.append(replace(statement, command=code.Simple(assigns=(plain,))))
            else:
                before.append(replace(statement, command=replace(command, assigns=(assign,))))
    return _Parted(tuple(before), parted.after, frozenset(temporary))


def _with_fixed_prompts(work: Editing, parted: _Parted) -> _Parted:
    """A prompt that is given one known text for the redraw, and is then set again, needs no code."""
    graph = work.graph
    before = tuple(each for statement in parted.before for each in _one_by_one(statement))
    after = tuple(each for statement in parted.after for each in _one_by_one(statement))
    temporary = parted.temporary
    for role, finished in ir.WHEN_FINISHED.items():
        names = {name for name, known in PROFILE.variables.items() if known is role}
        setting = [statement for statement in before if names & graph.effects(statement).writes]
        assign = lone_assignment(setting[0]) if len(setting) == 1 else None
        text = _fixed_text(work, assign) if assign and not assign.append else None
        if assign is None or text is None or not _is_set_again(work, names, temporary):
            continue
        earlier = before[: before.index(setting[0])]
        if any(isinstance(node, code.Simple) and flow.jump_of(node) == "return" for node in code.walk(earlier)):
            continue
        work.finished[finished] = text, assign.span
        copies = {each.name for each in map(lone_assignment, earlier) if each and _only_variable(each) in names}
        before = tuple(statement for statement in before if statement is not setting[0])
        after = tuple(
            each for each in after if not ((back := lone_assignment(each)) and _only_variable(back) in copies)
        )
        temporary -= names
    return _Parted(before, after, temporary)


def _fixed_text(work: Editing, assign: code.Assign) -> str | None:
    functions = [function for versions in work.program.functions.values() for function in versions]
    reads = work.graph.direct(assign).reads
    return None if any(is_set_by(name, functions) for name in reads) else work.program.constant(assign.value or ())


def _is_set_again(work: Editing, names: set[str], temporary: frozenset[str]) -> bool:
    bodies = (function.body for versions in work.program.functions.values() for function in versions)
    nodes = code.walk(tuple(body for body in bodies if any(map(body.may_mention, names))))
    return bool(names & temporary) or sum(isinstance(node, code.Assign) and node.name in names for node in nodes) > 1


def _one_by_one(statement: code.Statement) -> code.Block:
    match statement.command:
        case code.Simple(words=(), assigns=(_, _, *_) as assigns):
            return tuple(replace(statement, command=code.Simple(assigns=(assign,))) for assign in assigns)
    return (statement,)


def _only_variable(assign: code.Assign) -> str:
    match list(code.flattened(assign.value or ())):
        case [code.Parameter(name=name)]:
            return name
    return ""
