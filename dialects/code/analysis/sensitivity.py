"""Finds the code whose meaning some option of its shell changes."""

from __future__ import annotations

import re
from collections.abc import Iterator, Set
from enum import Enum

from dialects.code import nodes as code
from dialects.code.analysis.editing import find, is_pipe


class Sensitive(Enum):
    FILE_PATTERN = "a pattern for files"
    MATCH = "a comparison with a pattern"
    REGEX = "a comparison with a regular expression"
    PIPELINE = "the status of a pipeline"
    ECHO = "a backslash that echo prints"


def sensitive_places(tree: object, tested: Set[int]) -> Iterator[tuple[Sensitive, code.Statement]]:
    """`tested` are the ids of the statements whose status is looked at."""
    for statement in find(tree, code.Statement):
        own = code.walk(statement.command, lambda node: not isinstance(node, code.Statement))
        yield from ((kind, statement) for node in own for kind in _kinds(node))
        if id(statement) in tested and is_pipe(statement.command):
            yield Sensitive.PIPELINE, statement


def _kinds(node: code.Code) -> Iterator[Sensitive]:
    match node:
        case code.Test(operator="=~") if _has_letters(node.operands[1:]):
            yield Sensitive.REGEX
        case code.Test(operator="==" | "!=") if _has_letters(node.operands[1:]):
            yield Sensitive.MATCH
        case code.Arm() if _has_letters(node.patterns):
            yield Sensitive.MATCH
        case code.Item() if _is_pattern(node.value):
            yield Sensitive.FILE_PATTERN
        case code.Simple() | code.ForEach() if any(map(_is_pattern, node.words)):
            yield Sensitive.FILE_PATTERN
    if isinstance(node, code.Simple) and code.command_name(node) == "echo":
        text = " ".join(map(code.sketch, node.words[1:]))
        if re.match(r"(?!-n?[eE]).*\\[abcefnrtvx0]", text, re.S):
            yield Sensitive.ECHO


def _has_letters(words: tuple[code.Word, ...]) -> bool:
    return any(character.isalpha() for word in words for character in code.sketch(word))


def _is_pattern(word: code.Word) -> bool:
    return any(isinstance(part, code.Literal) and not part.quoted and re.search(r"[*?]", part.text) for part in word)
