"""Writes `eval`. The fixed part of its text is translated now, and what is pasted in counts as names and data."""

from __future__ import annotations

from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.writing.evals import Template, read_template
from dialects.code.writing.lines import Lines
from dialects.fish.code.writing.context import Context
from dialects.fish.code.writing.traits import May


def evaluated(writer: Context, words: code.Words) -> Lines:
    template = read_template(words, writer.survey, writer.span)
    statements = code.rewrite(template.statements, lambda node: _without_holes(node, template))
    nodes = list(code.walk(statements))
    if not template.is_readable() or any(_has_hole(getattr(node, "name", ""), template) for node in nodes):
        raise Unsupported("`eval` of this text")
    pasted = (part for part in template.holes.values() if any(part == node for node in nodes))
    if any(writer.traits.of((part,)) & (May.HAVE_BACKSLASHES | May.HAVE_WILDCARDS) for part in pasted):
        writer.differs("`eval` of text that is only known at prompt time")
    writer.note_tests([statements], writer.is_tested)
    return writer.block(statements)


def _has_hole(text: str, template: Template) -> bool:
    return any(key in text for key in template.holes)


def _without_holes(node: code.Code, template: Template) -> code.Code:
    match node:
        case code.Literal() if _has_hole(node.text, template):
            return code.Quoted(template.filled(node.text))
        case code.Parameter() if _has_hole(node.name, template):
            name = code.Quoted(template.filled(node.name))
            return replace(node, name="", inner=name, flags=(*node.flags, code.Flag("P")))
        case code.Simple(words=(), assigns=(code.Assign(append=False, subscript=None) as assign,)):
            if _has_hole(assign.name, template):
                return _to_named(template.filled(assign.name), assign) or node
    return node


def _to_named(name: code.Word, assign: code.Assign) -> code.Simple | None:
    if assign.value is not None:
        return code.call("printf", (code.Literal("-v"),), name, (code.Literal("%s"),), assign.value)
    if any(item.key for item in assign.items or ()):
        return None
    return code.call("set", (code.Literal("-A"),), name, *(item.value for item in assign.items or ()))
