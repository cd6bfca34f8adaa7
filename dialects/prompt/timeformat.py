"""Reads a strftime format into nodes that both shells can show."""

import re
from collections.abc import Callable

from dialects.prompt import ir
from dialects.reporting import limits
from dialects.reporting.diagnostics import Span

DIRECTIVE = re.compile(r"%(?P<flags>[-_0^#]*)(?P<width>[0-9]*)[EO]?.?|[^%}]+|\}", re.S)
_STANDARD = frozenset("aAbBcCdDeFgGhHIjklmMnpPrRsStTuUVwWxXyYzZ%")


def time_nodes(span: Span, format: str, extension: Callable[[str], str | ir.Node] = str) -> list[ir.Node]:
    """`extension` turns a directive of one shell's own into a standard one, or into a node."""
    nodes: list[ir.Node] = []
    pieces: list[str] = []

    def finish() -> None:
        if pieces:
            nodes.append(ir.Clock(span, "".join(pieces)))
            pieces.clear()

    for directive in DIRECTIVE.finditer(format):
        piece = extension(directive[0])
        if isinstance(piece, str):
            limits.check_padding(limits.number(directive["width"] or ""))
        if isinstance(piece, str) and _is_portable(piece):
            pieces.append(piece)
        else:
            finish()
            nodes.append(ir.Text(span, _copied(piece, directive)) if isinstance(piece, str) else piece)
    finish()
    return nodes


def _is_portable(piece: str) -> bool:
    return len(piece) > 1 and piece[-1] in _STANDARD if piece.startswith("%") else piece != "}"


def _copied(piece: str, directive: re.Match[str]) -> str:
    """The C library copies a directive that it does not know, under that directive's own flags and width."""
    if piece != directive[0] or not piece.startswith("%"):
        return piece
    flags = directive["flags"]
    padding = limits.number(directive["width"]) - len(piece)
    fill = "0" if flags.rstrip("^#").endswith("0") else " "
    return fill * padding + (piece.upper() if "^" in flags and piece.isascii() else piece)


def for_any_library(format: str) -> str:
    """musl's strftime ends at a %k or %l, and has flags that say the same."""

    def written(directive: re.Match[str]) -> str:
        found = re.fullmatch(r"%([-_0]?)([kl])", directive[0])
        return f"%{found[1] or '_'}{'H' if found[2] == 'k' else 'I'}" if found else directive[0]

    return DIRECTIVE.sub(written, format)


def needing_glibc(format: str) -> list[str]:
    """The directives that musl's strftime does not know, and that cannot be put otherwise."""
    directives = (found[0] for found in DIRECTIVE.finditer(for_any_library(format)))
    return [text for text in directives if re.fullmatch(r"%(.*[#^].+|.*[Pkl]|[-_]?[1-9]\d*[^\dCFGY])", text)]
