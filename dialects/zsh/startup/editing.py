"""Makes hooks of the widgets that show vi's mode, or that shorten the prompt of a finished line."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import NamedTuple

from dialects.code import nodes as code
from dialects.code.analysis import calls, effects, flow
from dialects.code.analysis.call_graph import is_set_by
from dialects.code.analysis.editing import SUCCESS, is_plain, lone_assignment
from dialects.emitting.config import TYPED, Event
from dialects.plan.editing import Editing, by_mode, once_set
from dialects.plan.loading import FIRST, Hook
from dialects.prompt import ir
from dialects.zsh.profile import PROFILE
from dialects.zsh.startup import widgets
from dialects.zsh.startup.widgets import LINE_START, REDRAW, widget_called

_KEYMAPS = {"command|visual": "vicmd", "*": "main"}
_INNER_EDIT = "recursive-edit"
_DRAWS = re.compile(rf"{calls.WRITTEN_ESCAPE}\[[\d\0]*[A-DJK]|^(cuu|el|ed)")
_BESIDE_LINE = frozenset({"PREDISPLAY", "POSTDISPLAY"})
_ABOUT_EMPTINESS = ("", "0", "[", "]", "test", "-n", "-z", "=", "==", "!=", "-eq", "-ne", "-gt")
_HAS_BEGUN, _WAS_FINISHED = "_ptrans_has_begun", "_ptrans_was_finished"


class _Parted(NamedTuple):
    """A widget's statements up to its redraw, and those behind it."""

    before: code.Block
    after: code.Block
    temporary: frozenset[str] = frozenset()  # the variables that are set for the redraw alone


def with_widgets(work: Editing) -> None:
    late, work.hooks = [hook for hook in work.hooks if not hook.holder], [hook for hook in work.hooks if hook.holder]
    values = work.program.values
    functions = {
        hook: _function(work, hook)
        for hook in work.hooks
        if hook.holder in widgets.EVENTS and values.get(hook.flag, True)
    }
    for hook, name in functions.items():
        _announce(work, hook, name)
        if hook.holder == LINE_START and _calls(work, code.call(name), _INNER_EDIT):
            _edit_inside(work, hook)
        elif hook.event is Event.FINISH and _calls(work, code.call(name), REDRAW):
            _finish(work, hook, name, work.body(name))
    functions = {hook: name for hook, name in functions.items() if hook in work.hooks}
    selecting = [
        hook
        for hook, name in functions.items()
        if hook.event is Event.MODE and (_is_seen(work, name) or _prints(work, name))
    ]
    if selecting or late or work.motion.redraws_finished:
        _follow_mode(work, selecting, functions)
    work.hooks += late
    for hook in work.hooks:
        if hook.holder in ("", FIRST):
            _leave_editor_out(work, hook)
    if (switch := work.state.switches.get("transientrprompt")) and switch.is_on and _has_right_prompt(work):
        work.finished[ir.Role.FINISHED_RIGHT] = "", switch.span
        work.motion.redraws_finished = True


def _announce(work: Editing, hook: Hook, name: str) -> None:
    """What a widget does to the screen in other ways than through the prompt, or only by accident."""
    body, span = work.body(name), hook.statement.span
    switches = (node for node in code.walk(body) if isinstance(node, code.Simple) and widget_called(node) == "-K")
    starts_commanding = any(code.sketch(node.words[-1]) == "vicmd" for node in switches)
    if hook.holder == LINE_START and (starts_commanding or _calls(work, body, "vi-cmd-mode")):
        work.differs("this widget starts each line in vi's command mode; the result leaves the mode alone", span)
    if hook.holder in (LINE_START, widgets.LINE_FINISH, widgets.KEYMAP_SELECT):
        texts = calls.printed_texts(body, work.program.functions)
        if any(map(_DRAWS.search, texts)) or not _BESIDE_LINE.isdisjoint(work.graph.summary(name).writes):
            work.differs(f"what the widget {hook.holder} draws by itself is left out", span)
    nodes = code.walk((body, *(each.body for each in work.graph.reachable(body))))
    setting = (node for node in nodes if isinstance(node, code.Assign) and code.literal(node.value) != "")
    fills_right = any(PROFILE.variables.get(each.name) is ir.Role.RIGHT for each in setting)
    if fills_right and hook.event is not Event.PROMPT and not _is_set_early(work, ir.Role.RIGHT.value):
        work.differs("zsh shows no right prompt on its first line, since only a widget sets RPS1; here it does", span)


def _function(work: Editing, hook: Hook) -> str:
    return widgets.function_of(hook.text, work.state.widgets) if hook.holder == widgets.ENTER else hook.text


def _calls(work: Editing, tree: object, widget: str) -> bool:
    return widgets.calls_widget(tree, widget, work.program.functions)


def _sets_cursor(work: Editing, name: str) -> bool:
    def sketch(word: code.Word) -> str:
        return work.program.constant(word) or code.sketch(word)

    return any(map(calls.is_cursor_shape, calls.printed_texts(work.body(name), work.program.functions, sketch=sketch)))


def _prints(work: Editing, name: str) -> bool:
    """What a widget prints at a change of mode is for the cursor, whichever sequence this terminal takes."""
    texts = list(calls.printed_texts(work.body(name), work.program.functions))
    return bool(texts) and not any(map(_DRAWS.search, texts))


def _is_seen(work: Editing, name: str) -> bool:
    return _calls(work, code.call(name), REDRAW) or _sets_cursor(work, name)


def _is_set_early(work: Editing, name: str) -> bool:
    hooks = tuple(each for each in work.program.hooks if code.command_name(each.command) not in _widget_functions(work))
    return name in work.graph.effects((work.program.load, hooks)).writes


def _has_right_prompt(work: Editing) -> bool:
    names = [name for name, role in PROFILE.variables.items() if role is ir.Role.RIGHT]
    return any(map(work.program.may_set, names))


def _follow_mode(work: Editing, selecting: list[Hook], functions: dict[Hook, str]) -> None:
    """Also takes in the widgets that run when a line starts, since they may share functions with any other."""
    starting = [hook for hook in functions if hook.holder == LINE_START and _is_seen(work, hook.text)]
    redrawing = [hook for hook in (*selecting, *starting) if _calls(work, hook.statement, REDRAW)]
    work.motion.carried |= {(hook.holder, hook.text) for hook in redrawing}
    if selecting and _reads_keymap_early(work, has_redraw=any(hook in redrawing for hook in starting)):
        work.add_hook(Event.PROMPT, code.assignment("KEYMAP", ""), first=True)  # only a widget finds it set
    for hook, name in functions.items():
        if selecting and hook.holder == widgets.LINE_FINISH and (hook.holder, name) not in work.motion.carried:
            _after_line(work, hook, name)
    if starting:
        work.add_hook(Event.PROMPT, code.assignment("KEYMAP", "main"))
    if selecting:
        work.add_hook(Event.MODE, by_mode("KEYMAP", _KEYMAPS))
    for hook in (*starting, *selecting):
        work.hooks.remove(hook)
        _name_widget(work, hook, hook.event, work.body(hook.text))
        work.add_hook(hook.event, _call(work, hook), flag=hook.flag)


def _reads_keymap_early(work: Editing, has_redraw: bool) -> bool:
    """Whether a prompt shows what KEYMAP is before any widget has run."""
    program = work.program
    others = tuple(hook for hook in program.hooks if code.command_name(hook.command) not in _widget_functions(work))
    if "KEYMAP" in work.graph.effects(others).reads:
        return True
    names = program.live_functions.keys() - {each.name for each in work.graph.reachable(_widget_calls(work))}
    texts = [value for value in program.values.values() if isinstance(value, str)]
    texts += [function.body.source for name in names for function in program.functions[name]]
    return not has_redraw and any("KEYMAP" in text for text in texts)


def _widget_functions(work: Editing) -> set[str]:
    on_enter = {hook.text for hook in work.hooks if hook.holder == widgets.ENTER}
    return on_enter | {function for name, function, _ in work.state.widgets if name in widgets.EVENTS}


def _widget_calls(work: Editing) -> tuple[code.Simple, ...]:
    return tuple(map(code.call, sorted(_widget_functions(work))))


def _call(work: Editing, hook: Hook) -> code.Command:
    """zle-keymap-select is given the keymap that was left."""
    nodes = list(code.walk(work.body(hook.text)))
    is_asked = any(isinstance(node, code.Literal) and node.text in _KEYMAPS.values() for node in nodes)
    if hook.event is not Event.MODE or not (is_asked and code.Parameter("1") in nodes):
        return code.call(hook.text)
    earlier = code.Parameter("KEYMAP", operator="/", operands=((code.Literal("main"),), ()))
    other = code.Parameter(inner=earlier, operator="/", operands=((code.Literal("vicmd"),), (code.Literal("main"),)))
    left = code.Parameter(inner=other, operator=":-", operands=((code.Literal("vicmd"),),))
    return code.call(hook.text, (code.Quoted((left,)),))


def _after_line(work: Editing, hook: Hook, name: str) -> None:
    """What zle-line-finish sets is seen at the next prompt, and a cursor's shape while the command runs."""
    work.motion.carried.add((hook.holder, name))
    if work.graph.summary("TRAPINT").writes <= work.graph.summary(name).writes:  # the hook runs after Ctrl-C too
        work.motion.carried.add(("a signal", "TRAPINT"))
    body = (*once_set(_HAS_BEGUN, (code.Statement(code.call(name)),)), code.Statement(code.assignment(_HAS_BEGUN, "1")))
    work.define(function := _new_name(work, "_ptrans_after_line"), body)
    work.add_hook(Event.PROMPT, code.call(function), first=True, flag=hook.flag)
    if _sets_cursor(work, name):
        work.add_hook(Event.COMMAND, code.call(name), flag=hook.flag)


def _edit_inside(work: Editing, hook: Hook) -> None:
    """A zle-line-init that has the whole line edited by `zle recursive-edit` goes on when the line is finished."""
    body = work.body(hook.text)
    at = max(at for at, statement in enumerate(body) if _calls(work, statement, _INNER_EDIT))
    if _calls(work, body[at + 1 :], REDRAW) and _finish(work, hook, hook.text, body[at + 1 :]):
        work.define(hook.text, tuple(each for statement in body[:at] for each in _in_a_row(statement)) or (SUCCESS,))
        work.motion.carried.discard((hook.holder, hook.text))  # what is left of it is like any other
    else:
        work.hooks.remove(hook)


def _finish(work: Editing, hook: Hook, name: str, body: code.Block) -> bool:
    """False if it cannot be told what the redraw shows."""
    parted = (found := _parted(work, body, (name,))) and _with_globals(work, found)
    is_undone = not parted or parted.temporary or work.graph.effects(parted.after).writes
    if is_undone and hook.holder == widgets.LINE_FINISH and not _calls(work, body, "-R"):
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
    _name_widget(work, hook, Event.FINISH, before)
    _add_function(work, "_ptrans_before_finish", before, Event.FINISH, hook)
    return True


def _name_widget(work: Editing, hook: Hook, event: Event, body: code.Block) -> None:
    """One function may serve several widgets, and ask which of them it is."""
    if "WIDGET" in work.graph.effects(body).reads:
        work.add_hook(event, code.assignment("WIDGET", hook.text if hook.holder == widgets.ENTER else hook.holder))


def _add_function(work: Editing, stem: str, body: code.Block, event: Event, hook: Hook) -> None:
    work.define(name := _new_name(work, stem), body or (SUCCESS,), hook.statement.span)
    work.add_hook(event, code.call(name), first=event is Event.PROMPT, flag=hook.flag)


def _new_name(work: Editing, stem: str) -> str:
    count = sum(name.startswith(stem) for name in work.program.functions)
    return f"{stem}{count + 1}" if count else stem


def _copy(name: str, source: str) -> code.Statement:
    return code.Statement(code.Simple(assigns=(code.Assign(name, code.reference(source)),)))


def _parted(work: Editing, block: code.Block, callers: tuple[str, ...]) -> _Parted | None:
    """At the last redraw. A function that holds it is put in the place of its call."""
    block = tuple(each for statement in block for each in _in_a_row(statement))
    places = [at for at, statement in enumerate(block) if _calls(work, statement, REDRAW)]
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
    if not isinstance(command, code.If) or _calls(work, command.condition, REDRAW):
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
            places = [at for at, inner in enumerate(each) if _calls(work, inner, REDRAW)]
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


def _asks_if_empty(command: code.Command) -> bool:
    """Whether it is a test that can tell no more about a variable than that."""
    if not isinstance(command, (code.Test, code.Calculate)) and code.command_name(command) not in ("[", "test"):
        return False
    nodes = code.walk(command, lambda node: not isinstance(node, code.Parameter))
    return all(str(getattr(node, "text", getattr(node, "value", ""))) in _ABOUT_EMPTINESS for node in nodes)


def _line_as_flag(node: code.Code) -> code.Code:
    if not (isinstance(node, code.Parameter) and node.name == "BUFFER" and not node.subscripts):
        return node
    only_trims = all(set(code.sketch(word)) <= set(" *()#") for word in node.operands)
    return code.Parameter(TYPED, prefix=node.prefix) if only_trims else node


def _leave_editor_out(work: Editing, hook: Hook) -> None:
    """Takes what only speaks to the line editor or the keypad out of a function, and out of those that it calls."""

    def changed(node: code.Code) -> code.Code:
        if isinstance(node, code.Parameter) and node.name == "CONTEXT":
            return code.Literal("start")
        if not isinstance(node, code.Statement):
            return node
        if hook.event is Event.FINISH and _asks_if_empty(node.command):
            return code.rewrite(node, _line_as_flag)
        if (widget := widget_called(node.command)) is not None:
            function = widgets.function_of(widget, work.state.widgets)
            is_own = any(known == widget for known, _, _ in work.state.widgets) and widget not in widgets.EVENTS
            return replace(node, command=code.call(function if is_own else "true"))
        words = node.command.words if isinstance(node.command, code.Simple) else ()
        is_keypad = any(isinstance(part, code.Literal) and part.text in ("smkx", "rmkx") for part in code.walk(words))
        return replace(node, command=code.call("true"), redirects=()) if is_keypad else node

    name, done = hook.text, set[str]()
    while pending := {name, *(each.name for each in work.graph.reachable(code.call(name)))} - done:
        done |= pending
        for each in sorted(pending & work.program.functions.keys()):
            if (body := code.rewrite(work.body(each), changed)) != work.body(each):
                work.define(each, body)
