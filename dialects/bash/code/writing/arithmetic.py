"""Writes arithmetic for bash."""

from __future__ import annotations

import re

from dialects.bash.code.writing import expansions, variables
from dialects.code import nodes as code
from dialects.code.arithmetic.evaluator import constant
from dialects.code.arithmetic.parser import parse
from dialects.code.arithmetic.printer import printed
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.writing.survey import is_clock_reading
from dialects.code.writing.writer import Writer


def written_term(writer: Writer, term: code.Term) -> str:
    targets = {id(node.target) for node in code.walk(term) if isinstance(node, code.Operation)}

    def leaf(inner: code.Term) -> str | None:
        match inner:
            case code.Number(value=float()):
                raise Unsupported("arithmetic beyond integers")
            case code.Operation(sign) if sign.isidentifier() or sign in ("^^", "^^=", "&&=", "||=", "**="):
                raise Unsupported(f"{sign} in arithmetic")
            case code.Operation("#", (code.Variable() as variable,)):
                value = expansions.value_of(writer, variable.parameter, quoted=True)
                return writer.hoist_call("builtin printf -v", "%d", f'"\'{value.text}"')
            case code.Variable(name, code.Subscript() as subscript):
                return _element(writer, name, subscript)
            case code.Variable(name):
                value = variables.lookup(writer, name)
                is_padded = _is_padded(writer, name) and id(inner) not in targets
                return f"10#0{value.text}" if is_padded else value.name or value.text or "0"
            case code.Unparsed(word) if not re.fullmatch(
                r"[-+*/%<>=!&|?:\w\s]*\0[-+*/%<>=!&|?:\w\s\0]*", code.sketch(word)
            ):
                raise Unsupported("this arithmetic")
            case code.Expanded(word) | code.Unparsed(word):
                return _expanded(writer, word)
        return None

    return printed(term, leaf)


def _element(writer: Writer, name: str, subscript: code.Subscript) -> str:
    value, index = variables.lookup(writer, name), parse(subscript.start)
    is_character = subscript.picks_characters and not value.kind and name in writer.survey.strings
    if value.kind == "table" and not subscript.flags:
        return f"{value.name}[{''.join(writer.pieces(subscript.start))}]"
    if subscript.flags or is_character or (subscript.first and (constant(index) or 0) < 0):
        element = expansions.value_of(writer, code.Variable(name, subscript).parameter, quoted=True)
        return element.name or element.text
    if subscript.first:
        index = code.Operation("-", (index, code.Number(subscript.first)))
    known = constant(index)
    return f"{value.name}[{writer.term(index) if known is None else known}]"


def _expanded(writer: Writer, word: code.Word) -> str:
    parts = list(code.flattened(word))
    if "." in code.sketch(word):
        raise Unsupported("arithmetic beyond integers")
    texts = (
        part.text if isinstance(part, code.Literal) else expansions.value_of(writer, part, quoted=True).text
        for part in parts
    )
    is_padded = is_clock_reading(parts[0]) or (
        isinstance(parts[0], code.Parameter) and _is_padded(writer, parts[0].name)
    )
    return ("10#0" if is_padded else "") + "".join(texts)


def _is_padded(writer: Writer, name: str) -> bool:
    """Whether a variable may start with a zero, which would make bash read it as octal."""
    if writer.survey.is_given(name, r"-?\d*\.\d+"):
        raise Unsupported("arithmetic beyond integers")
    return name in writer.survey.zero_padded or writer.survey.is_given(name, r"0\d+")
