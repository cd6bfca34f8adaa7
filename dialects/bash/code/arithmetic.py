"""Writes arithmetic for bash."""

from __future__ import annotations

import re

from dialects.bash.code import expansions, variables
from dialects.code import nodes as code
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.writing.agreement import binds_otherwise
from dialects.code.writing.survey import is_clock_reading
from dialects.code.writing.writer import Writer


def written_arithmetic(writer: Writer, word: code.Word) -> str:
    parts = list(code.flattened(word))
    expansions = iter([part for part in parts if not isinstance(part, code.Literal)])
    text = code.sketch(word)
    if re.search(r"\d\.|\.\d|\[#|##|\^\^|\w\(", text):
        raise Unsupported("arithmetic beyond integers")
    if re.search(r"""['"`{}]""", text) or text.count("(") != text.count(")"):
        raise Unsupported("malformed arithmetic")
    if binds_otherwise(text):
        writer.differs("a bit operator beside others, without parentheses,")
    text = re.sub(r"\b\d[\d_]*\b", lambda found: found[0].replace("_", ""), text)
    text = re.sub(r"(?<![\w#\0])0+(?=\d)", "", text)
    brackets: list[str] = []

    def token(found: re.Match[str]) -> str:
        if found[0] == "\0":
            return _number(writer, next(expansions), glued=bool(re.search(r"[\w#\0]$", text[: found.start()])))
        if found[0] == "]":
            return brackets.pop() if brackets else "]"
        if found["code"]:
            return writer.hoist_call("builtin printf -v", "%d", f'"\'{variables.lookup(writer, found["name"]).text}"')
        value = variables.lookup(writer, found["name"])
        if found["open"]:
            brackets.append("]" if value.kind == "table" else ")-1]")
            return f"{value.name}[{'(' * (value.kind != 'table')}"
        padded = _is_padded(writer, found["name"]) and not re.match(r"\s*[-+]?=[^=]", text[found.end() :])
        return f"10#0{value.text}" if padded else value.name or value.text

    return re.sub(r"\0|\]|(?<![\w#\0])(?P<code>#)?(?P<name>[A-Za-z_]\w*)(?P<open>\[)?(?!\0)", token, text)


def _is_padded(writer: Writer, name: str) -> bool:
    """For a variable in arithmetic: whether it may start with a zero."""
    if writer.survey.is_given(name, r"-?\d*\.\d+"):
        raise Unsupported("arithmetic beyond integers")
    return name in writer.survey.zero_padded or writer.survey.is_given(name, r"0\d+")


def _number(writer: Writer, part: code.Part, glued: bool) -> str:
    padded = is_clock_reading(part) or (isinstance(part, code.Parameter) and _is_padded(writer, part.name))
    return "10#0" * (padded and not glued) + expansions.value_of(writer, part, quoted=True).text
