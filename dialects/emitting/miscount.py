"""Says where a prompt that miscounts its width is drawn wrongly before anything is typed."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping

from dialects.prompt import ir
from dialects.reporting.diagnostics import Diagnostic, Level, Report, Span

_MISCOUNTS = ("unmarked-sequence", "marked-text")
# The columns of a usual window, and what a long folder, a long name or branch, and a number take of them.
_WINDOW, _FOLDER, _NAME, _NUMBER = 80, 50, 20, 4


def announce_miscounts(prompts: Mapping[ir.Role, ir.Prompt], report: Report) -> None:
    mistakes = [found for found in report.diagnostics if found.code in _MISCOUNTS]
    left, right = (
        prompts[role].nodes if mistakes and role in prompts else () for role in (ir.Role.MAIN, ir.Role.RIGHT)
    )
    if mistake := _garbling(left, mistakes):
        message = "the original miscounts this, and can garble its own line; that is not imitated"
        report.add("miscounted-width", Level.APPROXIMATED, message, mistake)
    if mistake := _first_in(_places(right), mistakes):
        message = "the original miscounts this, so its right prompt misses the margin; that is not imitated"
        report.add("miscounted-width", Level.APPROXIMATED, message, mistake)


def _garbling(nodes: ir.Nodes, mistakes: list[Diagnostic]) -> Span | None:
    """Each shell garbles such a line in its own way once it reaches the margin, by the right count or the wrong one."""
    hidden = [found.span for found in mistakes if found.code == "marked-text"]
    for line in input_lines(nodes):
        mistake = _first_in(places := _places(line), mistakes)
        # With no width at all, Enter on an empty line does not move on to the next row.
        if mistake and (_length(line, set()) >= _WINDOW or all(_overlaps(place, hidden) for place in places)):
            return mistake
    return None


def _places(nodes: ir.Nodes) -> set[Span]:
    return {node.span for node in ir.reachable(nodes) if not ir.children(node)}


def _first_in(places: set[Span], mistakes: list[Diagnostic]) -> Span | None:
    return next((found.span for found in mistakes if _overlaps(found.span, places)), None)


def input_lines(nodes: ir.Nodes) -> Iterator[ir.Nodes]:
    """One for each text that a hook may make the whole prompt."""
    match nodes:
        case [ir.Substitution(holder=ir.Holder() as holder)]:
            appended = tuple(node for piece in holder.appended for node in piece)
            yield from (ir.last_line((*whole, *appended)) for whole in holder.whole)
        case _:
            yield ir.last_line(nodes)


def _overlaps(span: Span, others: Iterable[Span]) -> bool:
    return any(span.source == other.source and span.start < other.end and other.start < span.end for other in others)


def _length(nodes: ir.Nodes, seen: set[ir.Holder]) -> int:
    """A generous guess, control sequences included."""
    return sum(_length_of(node, seen) for node in nodes)


def _length_of(node: ir.Node, seen: set[ir.Holder]) -> int:
    match node:
        case ir.Text():
            return len(node.text)
        case ir.Directory():
            return _NAME if node.count or node.trim else _FOLDER
        case ir.Host() | ir.Clock() | ir.Value(fact=ir.Fact.USER):
            return _NAME // 2
        case ir.Value():
            return _NUMBER
        case ir.Conditional():
            return max(_length(node.yes, seen), _length(node.no, seen))
        case ir.Substitution(holder=ir.Holder() as holder) if holder not in seen:
            seen.add(holder)
            longest = max([_length(whole, seen) for whole in holder.whole] + [_NAME if holder.is_open else 0])
            return longest + sum(_length(piece, seen) for piece in holder.appended)
    return _length(ir.children(node), seen)
