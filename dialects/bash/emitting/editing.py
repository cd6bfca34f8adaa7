"""What bash cannot do for a prompt that changes while a line is edited."""

from __future__ import annotations

from dialects.code import nodes as code
from dialects.code.analysis.call_graph import CallGraph
from dialects.emitting.config import Config, Event
from dialects.prompt import ir
from dialects.reporting.diagnostics import Diagnostic, Level, Report, Span

_ONLY_LAST_LINE = "Move the mark to the last line of the left prompt."


def announce_finish(report: Report, span: Span) -> None:
    message = "bash has no prompt for a finished line, so a binding of Enter draws it"
    report.add("finished-line", Level.EMULATED, message, span)


def announce_mode(config: Config, graph: CallGraph, report: Report) -> None:
    """Reports each part that changes with vi's mode, and is out of the reach of readline's mode strings."""
    hooks = config.hooks[Event.MODE]
    changed = graph.effects(hooks).writes

    def reads(nodes: ir.Nodes) -> set[str]:
        late = (node for node in ir.reachable(nodes) if isinstance(node, ir.Substitution) and not node.is_pasted)
        return graph.effects(tuple(made.word for made in late)).reads

    def lose(message: str, span: Span, advice: str = _ONLY_LAST_LINE) -> None:
        report.extend((Diagnostic("editing-mode", Level.APPROXIMATED, message, span, advice),))

    main = config.prompts[ir.Role.MAIN]
    if (right := config.prompts.get(ir.Role.RIGHT)) and changed & reads(right.nodes):
        lose("bash cannot change a right prompt with vi's mode, so it stays as in insert mode", right.span)
    elif right and changed & reads(main.nodes):
        lose("bash erases the right prompt when a change of mode makes the left one shorter", right.span, "")
    if changed & reads(above_last_line(main.nodes)):
        lose("bash changes only the last line with vi's mode: the lines above it stay as in insert mode", main.span)
    if _is_left_to_mode_hooks(changed & reads(main.nodes), config, graph):
        message = "bash has one prompt for insert mode, and the original may have another until the mode first changes"
        lose(message, main.span, "Have the mark set whenever a line starts, too.")


def above_last_line(nodes: ir.Nodes) -> ir.Nodes:
    """Up to the last node that may end a line."""

    def may_end_line(node: ir.Node) -> bool:
        return any(isinstance(inner, ir.Text) and "\n" in inner.text for inner in ir.reachable((node,)))

    return nodes[: max((at + 1 for at, node in enumerate(nodes) if may_end_line(node)), default=0)]


def _is_left_to_mode_hooks(names: set[str], config: Config, graph: CallGraph) -> bool:
    """Whether one of these variables gets no text when a line starts."""
    hooks = config.hooks.get(Event.PROMPT, ())
    nodes = code.walk((hooks, *(function.body for function in graph.reachable(hooks))))
    assigns = [node for node in nodes if isinstance(node, code.Assign) and node.name in names]
    emptied = {assign.name for assign in assigns if code.literal(assign.value) == ""}
    filled = {assign.name for assign in assigns if code.literal(assign.value) != ""}
    return bool(names - graph.effects(hooks).writes or emptied - filled)
