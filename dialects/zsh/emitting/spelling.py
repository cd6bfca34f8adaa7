"""Spells IR nodes as the text of a zsh prompt variable."""

from __future__ import annotations

import re
from collections.abc import Callable
from itertools import groupby

from dialects.code.writing.quoting import Expansion
from dialects.emitting.config import Late
from dialects.prompt import ir, styles
from dialects.zsh.prompt import grammar

_ESCAPES = {fact: letter for letter, fact in grammar.FACTS.items()}
_TESTS = {test: letter for letter, test in reversed(grammar.TESTS.items())} | {ir.Test.ROOM: "l"}
_CLOCKS = {format: letter for letter, format in grammar.CLOCKS.items()}
_LETTERS = {attribute: letter for letter, attribute in grammar.ATTRIBUTES.items()}
WOULD_SUBSTITUTE = re.compile(r"`|\$[\w({[?$!#@*=~^+-]|\\[$`\\\n]")
EXPANSIONS = {
    ir.Fact.TTY_BASE: "${TTY##*/}",
    ir.Fact.COMMAND_NUMBER: "${_ptrans_commands:-1}",
    ir.Fact.SHELL_NAME: "${ZSH_NAME}",
    ir.Fact.VERSION: "${ZSH_VERSION}",
    ir.Fact.RELEASE: "${ZSH_VERSION}",
}


def is_native(node: ir.Node) -> bool:
    if isinstance(node, ir.Directory):
        return not (node.bare or node.trim or node.skipped)
    if isinstance(node, ir.Value):
        return node.fact not in (ir.Fact.TTY_BASE, ir.Fact.COMMAND_NUMBER)
    return not isinstance(node, (ir.Substitution, ir.Reread))


def for_subst(pieces: list[str]) -> list[str]:
    """The pieces of a word, with the text in them quoted so that PROMPT_SUBST leaves it alone."""
    done: list[str] = []
    for kind, group in groupby(pieces, type):
        run = list(group)
        if kind is str:
            done.append(re.sub(r"[`\\]|\$(?![ )])", r"\\\g<0>", "".join(run)))
        else:
            done += run if kind is Expansion else ["".join(run)]
    return done


def needs_subst(pieces: list[str]) -> bool:
    return any(isinstance(piece, Late) for piece in pieces)


class Spelling:
    """`special` may spell a node in its own way. It must do so for substitutions."""

    def __init__(self, special: Callable[[ir.Node], list[str] | None]) -> None:
        self.special = special

    def prompt(self, nodes: ir.Nodes) -> str:
        """The text of a prompt that has no value pasted in."""
        pieces = self.pieces(nodes, "")
        is_run = needs_subst(pieces) or WOULD_SUBSTITUTE.search("".join(pieces))
        return "".join(for_subst(pieces) if is_run else pieces)

    def pieces(self, nodes: ir.Nodes, stop: str) -> list[str]:
        return [piece for node in nodes for piece in self.node(node, stop)]

    def node(self, node: ir.Node, stop: str) -> list[str]:
        if (special := self.special(node)) is not None:
            return special
        match node:
            case ir.Text():
                text = node.text.replace("%", "%%")
                return [text.replace(stop, "%)" if stop == ")" else f"%D{{{stop}}}") if stop else text]
            case ir.ZeroWidth():
                return ["%{", *self.pieces(node.children, stop), "%}"] if node.children else []
            case ir.ComputedColour():
                return [f"%{_LETTERS[node.attribute]}{{", *self.pieces(node.children, stop), "}"]
            case ir.Conditional():
                return self.conditional(node)
            case ir.Truncation() if isinstance(node.width, int):
                side = "<" if node.at_left else ">"
                marker = re.sub(rf"[\\{side}]", r"\\\g<0>", node.marker)
                head = f"%{'-' if node.from_margin else ''}{node.width}{side}{marker}{side}"
                return [head, *self.pieces(node.children, stop), f"%{side}{side}"]
            case ir.ComputedClock():
                return [
                    "%D{",
                    *(
                        piece
                        for child in node.children
                        for piece in self.special(child) or [getattr(child, "text", "")]
                    ),
                    "}",
                ]
            case ir.Value() if node.fact in EXPANSIONS:
                return [Late(EXPANSIONS[node.fact])]
        return [escape(node)]

    def conditional(self, node: ir.Conditional) -> list[str]:
        test = ir.Test.PRIVILEGED if node.test is ir.Test.UID and not node.number else node.test
        head = f"%{'-' if test is ir.Test.ROOM else ''}({node.number or ''}{_TESTS[test]}."
        return [head, *self.pieces(node.yes, "."), ".", *self.pieces(node.no, ")"), ")"]


def escape(node: ir.Node) -> str:
    """The escape for a leaf, or the one that comes nearest."""
    match node:
        case ir.Value():
            return f"%{node.number or ''}{_ESCAPES.get(node.fact, 'h' if node.fact is ir.Fact.COMMAND_NUMBER else 'y')}"
        case ir.Host():
            return {0: "%M", 1: "%m"}.get(node.count, f"%{node.count}m")
        case ir.Directory():
            return f"%{node.count or max(node.trim, 0) or ''}{'~' if node.home else '/'}"
        case ir.Clock():
            return (
                f"%{_CLOCKS[node.format]}"
                if node.format in _CLOCKS
                else "%D{" + node.format.replace("\\", "\\\\") + "}"
            )
        case ir.Fraction():
            return f"%D{{%{node.digits}.}}"
        case ir.Glitch():
            return f"%{node.width}G"
        case ir.Style() if node.code:
            return f"%{_LETTERS[node.attribute]}" + (
                f"{{{styles.colour_name(node.code)}}}" if node.attribute in styles.COLOURS else ""
            )
        case ir.Style():
            return f"%{_LETTERS[node.attribute].lower()}"
    return ""
