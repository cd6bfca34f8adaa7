"""Writes `eval`. The fixed part of its text is translated now, and what is pasted in counts as names and data."""

from __future__ import annotations

import re
from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.writing.lines import Lines
from dialects.fish.code.writing.context import Context, Words
from dialects.fish.code.writing.traits import May

_HOLE = re.compile(r"(ptrans_hole_\d+_)")


def evaluated(writer: Context, words: Words) -> Lines:
    words = words[1:] if words and code.literal(words[0]) == "--" else words
    parts = [part for word in words for part in (code.Literal(" "), *code.flattened(word))][1:]
    holes = {f"ptrans_hole_{index}_": part for index, part in enumerate(parts) if not isinstance(part, code.Literal)}
    names = iter(holes)
    text = "".join(part.text if isinstance(part, code.Literal) else next(names) for part in parts)

    pasted: list[code.Part] = []  # as against those that are names

    def filled(text: str, quoted: bool = True) -> code.Word:
        return tuple(holes.get(each) or code.Literal(each, quoted) for each in _HOLE.split(text) if each)

    def change(node: code.Code) -> code.Code:
        match node:
            case code.Literal() if _HOLE.search(node.text):
                pasted.extend(holes[name] for name in _HOLE.findall(node.text))
                return code.Quoted(filled(node.text))
            case code.Parameter() if _HOLE.search(node.name):
                return replace(node, name="", inner=code.Quoted(filled(node.name)), flags=(*node.flags, code.Flag("P")))
            case code.Simple(words=(), assigns=(assign,)) if _HOLE.search(assign.name) and assign.value is not None:
                if not (assign.append or assign.subscript):
                    return code.call(
                        "printf", (code.Literal("-v"),), filled(assign.name), (code.Literal("%s"),), assign.value
                    )
            case code.Simple(words=(), assigns=(code.Assign(name, items=tuple() as items, append=False),)):
                if _HOLE.search(name) and not any(item.key for item in items):
                    return code.call("set", (code.Literal("-A"),), filled(name), *(item.value for item in items))
        return node

    statements = code.rewrite(writer.survey.read_code(text, writer.span), change)
    nodes = list(code.walk(statements))
    if any(isinstance(node, code.Unreadable) or _HOLE.search(getattr(node, "name", "")) for node in nodes):
        raise Unsupported("`eval` of this text")
    is_command = any(
        isinstance(node, code.Simple) and node.words and code.sketch(node.words[0]) == "\0" for node in nodes
    )
    if is_command or any(_may_be_code(writer, part) for part in pasted):
        writer.differs("`eval` of text that is only known at prompt time")
    writer.note_tests([statements], writer.is_tested)
    return writer.block(statements)


def _may_be_code(writer: Context, part: code.Part) -> bool:
    return bool(writer.traits.of((part,)) & (May.HAVE_BACKSLASHES | May.HAVE_WILDCARDS))
