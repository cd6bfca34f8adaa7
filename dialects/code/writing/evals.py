"""Reads the text of an `eval` at translation time. An expansion in it is a hole."""

from __future__ import annotations

import re
from typing import NamedTuple

from dialects.code import nodes as code
from dialects.code.writing.survey import Survey
from dialects.reporting.diagnostics import Span

_HOLE = re.compile(r"(ptrans_hole_\d+_)")


class Template(NamedTuple):
    """Where the text has quotes around a hole, `statements` have the expansion itself, as data.

    Any other hole is part of the code, such as a piece of a name, and `statements` have its key in `holes`.
    """

    text: code.Word
    statements: code.Block
    holes: dict[str, code.Part]

    def filled(self, text: str) -> code.Word:
        return tuple(self.holes.get(piece) or code.Literal(piece) for piece in _HOLE.split(text) if piece)

    def holes_in(self, words: tuple[code.Word, ...]) -> list[code.Part]:
        return [self.holes[key] for word in words for key in _HOLE.findall(code.sketch(word))]

    def is_readable(self) -> bool:
        """Whether its commands are known, and no function in it has to remember the value of a hole."""
        for node in code.walk(self.statements):
            if isinstance(node, code.Unreadable):
                return False
            if isinstance(node, code.Simple) and code.command_name(node) in self.holes:
                return False
            if isinstance(node, code.Function) and {*map(id, code.walk(node))} & {*map(id, self.holes.values())}:
                return False
        return True


def read_template(words: tuple[code.Word, ...], survey: Survey, span: Span) -> Template:
    if words and code.literal(words[0]) == "--":
        words = words[1:]
    parts = [part for word in words for part in (code.Literal(" "), *code.flattened(word))][1:]
    holes = {f"ptrans_hole_{index}_": part for index, part in enumerate(parts) if not isinstance(part, code.Literal)}
    keys = iter(holes)
    text = "".join(part.text if isinstance(part, code.Literal) else next(keys) for part in parts)
    template = Template(tuple(parts), survey.read_code(text, span), holes)

    def as_data(node: code.Code) -> code.Code:
        if isinstance(node, code.Literal) and node.quoted and _HOLE.search(node.text):
            return code.Quoted(template.filled(node.text))
        return node

    return template._replace(statements=code.rewrite(template.statements, as_data)) if holes else template
