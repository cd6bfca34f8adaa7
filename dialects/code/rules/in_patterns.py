"""Names the constructs in patterns and regular expressions. Shells part where one is not well formed."""

from __future__ import annotations

import re
from collections.abc import Iterator

from dialects.code import nodes as code
from dialects.code.rules.variables import Variables

_CLASS = r"\[:(?:alnum|alpha|blank|cntrl|digit|graph|lower|print|punct|space|upper|xdigit):\]"
_SET = re.compile(rf"\[[!^]?\]?(?:{_CLASS}|(?!\[[:.=])[^]])*\]")


def of_pattern(word: code.Word, variables: Variables) -> Iterator[str]:
    text, survey = code.unquoted_text(word), variables.survey
    if re.search(r"\[[!^]?\](?!.*\])", text):
        yield "an empty set in a pattern"
    if re.search(r"\[.*\[[:.=]|\[:\0", re.sub(_CLASS, "", text)):
        yield "this class of characters"
    if (outside := _SET.sub("", text)).count("(") != outside.count(")"):
        yield "a parenthesis in a pattern that is not closed"
    if "(#" in text and survey.config.whole and not survey.extended_glob:
        yield "a flag in a pattern without EXTENDED_GLOB"
    if any(_is_odd_pattern(part, variables) for part in word if code.is_pattern(part)):
        yield "this pattern in a variable"
    defaults = (part.operands[0] for part in word if isinstance(part, code.Parameter) and part.operator in (":-", "-"))
    if any("(" in code.unquoted_text(default) for default in defaults):
        yield "a group in a default inside a pattern"


def _is_odd_pattern(part: code.Part, variables: Variables) -> bool:
    has_nested_groups = getattr(part, "has_wildcards", False) and variables.may_be((part,), r".*\([^)]*\(.*")
    return has_nested_groups or variables.may_be((part,), r".*(\\|\[[!^]?\]).*")


def of_regex(test: code.Test, variables: Variables) -> Iterator[str]:
    word = test.operands[1]
    is_written = test.quotes_regex and code.literal(word) is not None
    for text in [code.unquoted_text(word)] if is_written else variables.fixed_texts(word):
        if re.search(r"(^|[(|])[*+?]|\{(?![\d\0,])", re.sub(r"\\.", "x", _SET.sub("x", text))):
            yield "a count that follows nothing in a regular expression"
