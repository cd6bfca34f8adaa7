"""Writes expansions that mean in their source what they do in zsh: with flags, whole arrays and subscripts from 1."""

from __future__ import annotations

import re

from dialects.code import nodes as code
from dialects.code.writing.quoting import concatenate
from dialects.code.writing.writer import Writer


def flags(writer: Writer, node: code.Parameter) -> str:
    """What stands between `${` and the name."""

    def written(flag: code.Flag) -> str:
        if not flag.arguments:
            return flag.letter
        pieces = writer.pieces(flag.arguments[0])
        text = code.literal(flag.arguments[0])
        if text == "\n":
            return {"j": "F", "s": "f"}[flag.letter]
        if text is not None and re.fullmatch(r"[\w ,.:/|@+=-]*", text):
            return flag.letter + text.join([next(sign for sign in ":.;" if sign not in text)] * 2)
        return f"p{flag.letter}:${writer.variable_with(pieces) if text is None else writer.hoist(concatenate(pieces))}:"

    letters = "".join(map(written, node.flags))
    return f"({letters})" * bool(letters) + node.prefix


def subscripts(writer: Writer, node: code.Parameter) -> str:
    each = ((word for word in (one.start, one.end) if word) for one in node.subscripts)
    return "".join(f"[{','.join(map(writer.arithmetic, bounds))}]" for bounds in each)


def modifiers(node: code.Parameter) -> str:
    return "".join(f":{modifier.letter}" for modifier in node.modifiers)
