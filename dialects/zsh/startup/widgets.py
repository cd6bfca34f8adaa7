"""Which of the line editor's widgets an rc file sets up, and when they run."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.call_graph import CallGraph
from dialects.emitting.config import VI_KEYS, Event
from dialects.plan.editing import Editing
from dialects.plan.loading import EARLIER_HOOKS, Functions, Hook, Loading, Residue
from dialects.plan.startup import PromptUse
from dialects.reporting.diagnostics import NOWHERE, Diagnostic, Level, Span

LINE_START, KEYMAP_SELECT, LINE_FINISH, ACCEPT = "zle-line-init", "zle-keymap-select", "zle-line-finish", "accept-line"
ENTER = "the Enter key"
# The holders of hooks that `editing` has yet to look at.
EVENTS = {
    LINE_START: Event.PROMPT,
    KEYMAP_SELECT: Event.MODE,
    **dict.fromkeys((LINE_FINISH, ACCEPT, ENTER), Event.FINISH),
}
REDRAW = "reset-prompt"
_ENTER_KEYS = ("^M", "^m", "\r", "\\r", "\\C-m", "\\C-M")


def command(loading: Loading, name: str, texts: list[str], span: Span) -> Residue | None:
    """None unless the command is about widgets."""
    match [name, *texts]:
        case ["zle", "-N", widget, *given] | ["zle", "-N", "--", widget, *given]:
            return _defined(loading, widget, given[-1] if given else widget, span)
        case ["zle", "-A", old, new]:
            function = function_of(old, loading.state.widgets)
            return _defined(loading, new, function, span) if function != old or loading.defines(old) else []
        case ["zle", "-D", widget] if widget in EVENTS:
            return loading.set_hooks(EVENTS[widget], widget, [], span)
        case ["add-zle-hook-widget", *options, hook, widget] if not re.search("[dDL]", "".join(options)):
            return _added(loading, "zle-" + hook.removeprefix("zle-"), [widget], span)
        case ["zstyle", hook, "widgets", *numbered] if hook.startswith("zle-"):  # as add-zle-hook-widget keeps them
            return _added(loading, hook, [each.rpartition(":")[2] for each in numbered], span)
        case ["bindkey", "-v"] | ["bindkey", "-A", "viins", "main"]:
            loading.state.options.add(VI_KEYS)
        case ["bindkey", "-e"]:
            loading.state.options.discard(VI_KEYS)
        case ["bindkey", key, widget] | ["bindkey", "-M", "main" | "viins" | "emacs", key, widget]:
            if key in _ENTER_KEYS and re.fullmatch(r"[\w:.+-]+", widget):
                return loading.set_hooks(Event.FINISH, ENTER, [widget], span)
    return None


def _defined(loading: Loading, name: str, function: str, span: Span) -> Residue:
    if function.startswith("azhw:"):  # it calls those that add-zle-hook-widget has added
        return []
    loading.state.widgets.append((name, function, span))
    return loading.set_hooks(EVENTS[name], name, [function], span) if name in EVENTS else []


def _added(loading: Loading, hook: str, widgets: list[str], span: Span) -> Residue:
    functions = [function_of(widget, loading.state.widgets) for widget in widgets]
    loading.state.widgets.extend((hook, function, span) for function in functions)
    return loading.set_hooks(EVENTS[hook], hook, [EARLIER_HOOKS, *functions], span) if hook in EVENTS else []


def function_of(widget: str, widgets: list[tuple[str, str, Span]]) -> str:
    return next((function for name, function, _ in reversed(widgets) if name == widget), widget)


def widget_called(node: code.Code) -> str | None:
    """For a `zle` command, its first argument without a dot in front. That is empty if it has none."""
    if not isinstance(node, code.Simple):
        return None
    name, arguments = effects.arguments_of(node)
    return "".join(map(code.sketch, arguments[:1])).removeprefix(".") if name == "zle" else None


def calls_widget(tree: object, widget: str, functions: Functions) -> bool:
    """Directly, or through a function."""
    graph = CallGraph(functions, may_be_computed=lambda call, _: effects.has_stem(call))
    bodies = (function.body for function in graph.reachable(tree))
    nodes = code.walk((tree, *(body for body in bodies if body.may_mention(widget))))
    return widget in map(widget_called, nodes)


def reaches(work: Editing, tree: object, widget: str) -> bool:
    return calls_widget(tree, widget, work.program.functions)


def redrawing(hooks: Iterable[Hook], functions: Functions) -> set[str]:
    """The functions that run when a line starts, and change the prompt in time for it."""
    starting = (hook for hook in hooks if hook.holder == LINE_START)
    return {hook.text for hook in starting if calls_widget(code.call(hook.text), REDRAW, functions)}


def losses(use: PromptUse) -> Iterator[Diagnostic]:
    if use.values.get("TMOUT") not in (None, "", "0") and calls_widget(code.call("TRAPALRM"), REDRAW, use.functions):
        message = "TRAPALRM draws the prompt again as time passes; here it stands still"
        yield Diagnostic("no-counterpart", Level.APPROXIMATED, message, NOWHERE)
    carried = use.motion.carried | {(LINE_START, name) for name in redrawing(use.registered, use.functions)}
    on_enter = {function for holder, function in carried if holder == ENTER}
    hooked = {function for _, function in carried}
    for name, function, span in use.state.widgets:
        if (name, function) in carried or function in (on_enter if name in EVENTS else hooked):
            continue
        is_direct = any(each.body.may_mention("zle") for each in use.functions.get(function, ()))
        call = code.call(function)
        is_seen = is_direct and any(calls_widget(call, each, use.functions) for each in (REDRAW, ACCEPT))
        if (name.startswith("zle-") or is_seen) and use.changes_prompt(function):
            message = f"the widget {name} changes the prompt while a line is edited"
            yield Diagnostic("no-counterpart", Level.DROPPED, message, span)
