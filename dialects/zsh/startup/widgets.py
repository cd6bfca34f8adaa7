"""The line editor's widgets. One that runs when a line starts, and has the prompt drawn again, counts as a hook."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.call_graph import CallGraph
from dialects.emitting.config import Event
from dialects.plan.loading import EARLIER_HOOKS, Functions, Hook, Loading, Residue
from dialects.plan.startup import PromptUse
from dialects.reporting.diagnostics import Diagnostic, Level, Span

LINE_START = "zle-line-init"


def defined(loading: Loading, name: str, function: str, span: Span, adds: bool) -> Residue:
    loading.state.widgets.append((name, function, span))
    texts = [EARLIER_HOOKS, function] if adds else [function]
    return loading.set_hooks(Event.PROMPT, LINE_START, texts, span) if name == LINE_START else []


def copied(loading: Loading, old: str, new: str, span: Span) -> Residue:
    functions = [function for name, function, _ in loading.state.widgets if name == old]
    return defined(loading, new, functions[-1], span, adds=False) if functions else []


def redrawing(hooks: Iterable[Hook], functions: Functions) -> set[str]:
    """The functions that run when a line starts, and change the prompt in time for it."""
    return {hook.text for hook in hooks if hook.holder == LINE_START and _redraws_prompt(hook.text, functions)}


def losses(use: PromptUse) -> Iterator[Diagnostic]:
    carried = redrawing(use.registered, use.functions)
    for name, function, span in use.state.widgets:
        is_carried = name == LINE_START and function in carried
        takes_line = _calls_widget(use.functions.get(function, ()), "accept-line")
        if (name.startswith("zle-") or takes_line) and not is_carried and use.changes_prompt(function):
            message = f"the widget {name} changes the prompt while a line is edited"
            yield Diagnostic("no-counterpart", Level.DROPPED, message, span)


def _redraws_prompt(name: str, functions: Functions) -> bool:
    """Whether a widget's function, or one that it calls, has zsh draw the prompt again."""
    return _calls_widget(CallGraph(functions).reachable(code.call(name)), "reset-prompt")


def _calls_widget(functions: Iterable[code.Function], widget: str) -> bool:
    nodes = code.walk(tuple(function.body for function in functions if function.body.may_mention(widget)))
    calls = (node for node in nodes if isinstance(node, code.Simple) and effects.arguments_of(node)[0] == "zle")
    return any(code.sketch(word).removeprefix(".") == widget for call in calls for word in call.words)
