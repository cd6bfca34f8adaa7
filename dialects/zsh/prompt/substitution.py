"""zsh's first pass over a prompt: PROMPT_SUBST."""

from __future__ import annotations

from typing import TYPE_CHECKING

from dialects.emitting.config import Known
from dialects.prompt import embedded_code, ir
from dialects.prompt.mapped_text import MappedText
from dialects.reporting.diagnostics import Report, Source, Span
from dialects.reporting.limits import HOLE

if TYPE_CHECKING:
    from dialects.code.nodes import Part

_NUMBERS = {
    "?",
    "$",
    "#",
    "COLUMNS",
    "EGID",
    "EUID",
    "GID",
    "HISTCMD",
    "LINES",
    "PPID",
    "RANDOM",
    "SECONDS",
    "SHLVL",
    "UID",
}
_NAMES = {"HOST", "LOGNAME", "USER", "USERNAME"}


def substituted(
    source: Source, known: Known | None, report: Report, fill_in: bool = True, starts: str = embedded_code.SPECIAL
) -> tuple[MappedText, dict[int, ir.Substitution]]:
    """The text that the second pass reads, and the substitution behind each `HOLE` in it.

    With `fill_in`, one whose result is known already is made at once.
    """
    flat, holes = MappedText(source), {}
    for start, end, piece in embedded_code.pieces(source.text, "zsh", starts, lambda *at: Span(source, *at), report):
        if fill_in and not isinstance(piece, str):
            piece = _constant(piece, known)
        if not isinstance(piece, str):
            holes[flat.length] = ir.Substitution(Span(source, start, end), (piece,))
            piece = HOLE
        flat.add(piece, start, end)
    return flat, holes


def _constant(part: Part, known: Known | None) -> str | Part:
    from dialects.code.evaluating.constants import constant_text
    from dialects.zsh.code import tables

    text = constant_text((part,), "zsh", tables.USUAL if known is None else known)
    return part if text is None else text


def may_hold_escapes(substitution: ir.Substitution, in_branch: bool) -> bool:
    """In a branch, any character may be the one that ends it, so only numbers are safe there."""
    from dialects.code import nodes as code

    def is_number(node: code.Code) -> bool:
        counts = isinstance(node, code.Parameter) and ("#" in node.prefix or "+" in node.prefix)
        return counts or isinstance(node, code.Arithmetic)

    def is_safe(node: code.Code) -> bool:
        if isinstance(node, code.Parameter) and not is_number(node):
            names = _NUMBERS if in_branch else _NUMBERS | _NAMES
            return not node.name or node.name in names
        if isinstance(node, code.Literal):
            return not in_branch and "%" not in node.text and "!" not in node.text
        return not isinstance(node, code.Output)

    return not all(map(is_safe, code.walk(substitution.word, lambda node: not is_number(node))))
