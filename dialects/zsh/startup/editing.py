"""Makes hooks of the widgets that show vi's mode, or that shorten the prompt of a finished line."""

from __future__ import annotations

import re
from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.analysis import calls
from dialects.emitting.config import TYPED, Event
from dialects.plan.editing import Editing, by_mode, once_set
from dialects.plan.loading import FIRST, Hook
from dialects.prompt import ir
from dialects.zsh.profile import PROFILE
from dialects.zsh.startup import widgets
from dialects.zsh.startup.finished_line import INNER_EDIT, edit_inside, finish, name_widget
from dialects.zsh.startup.widgets import LINE_START, REDRAW, reaches, widget_called

_KEYMAPS = {"command|visual": "vicmd", "*": "main"}
_DRAWS = re.compile(rf"{calls.WRITTEN_ESCAPE}\[[\d\0]*[A-DJK]|^(cuu|el|ed)")
_BESIDE_LINE = frozenset({"PREDISPLAY", "POSTDISPLAY"})
_ABOUT_EMPTINESS = ("", "0", "[", "]", "test", "-n", "-z", "=", "==", "!=", "-eq", "-ne", "-gt")
_HAS_BEGUN = "_ptrans_has_begun"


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
        if hook.holder == LINE_START and reaches(work, code.call(name), INNER_EDIT):
            edit_inside(work, hook)
        elif hook.event is Event.FINISH and reaches(work, code.call(name), REDRAW):
            finish(work, hook, name, work.body(name))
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
    if hook.holder == LINE_START and (starts_commanding or reaches(work, body, "vi-cmd-mode")):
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


def _sets_cursor(work: Editing, name: str) -> bool:
    def sketch(word: code.Word) -> str:
        return work.program.constant(word) or code.sketch(word)

    return any(map(calls.is_cursor_shape, calls.printed_texts(work.body(name), work.program.functions, sketch=sketch)))


def _prints(work: Editing, name: str) -> bool:
    """What a widget prints at a change of mode is for the cursor, whichever sequence this terminal takes."""
    texts = list(calls.printed_texts(work.body(name), work.program.functions))
    return bool(texts) and not any(map(_DRAWS.search, texts))


def _is_seen(work: Editing, name: str) -> bool:
    return reaches(work, code.call(name), REDRAW) or _sets_cursor(work, name)


def _is_set_early(work: Editing, name: str) -> bool:
    hooks = tuple(each for each in work.program.hooks if code.command_name(each.command) not in _widget_functions(work))
    return name in work.graph.effects((work.program.load, hooks)).writes


def _has_right_prompt(work: Editing) -> bool:
    names = [name for name, role in PROFILE.variables.items() if role is ir.Role.RIGHT]
    return any(map(work.program.may_set, names))


def _follow_mode(work: Editing, selecting: list[Hook], functions: dict[Hook, str]) -> None:
    """Also takes in the widgets that run when a line starts, since they may share functions with any other."""
    starting = [hook for hook in functions if hook.holder == LINE_START and _is_seen(work, hook.text)]
    redrawing = [hook for hook in (*selecting, *starting) if reaches(work, hook.statement, REDRAW)]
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
        name_widget(work, hook, hook.event, work.body(hook.text))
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
    work.define(function := work.new_name("_ptrans_after_line"), body)
    work.add_hook(Event.PROMPT, code.call(function), first=True, flag=hook.flag)
    if _sets_cursor(work, name):
        work.add_hook(Event.COMMAND, code.call(name), flag=hook.flag)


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
