"""Builds a dialect's token grammar, and reads a prompt with it."""

import re
from collections.abc import Iterator

import pyparsing as pp


def grammar(**rules: str) -> pp.ParserElement:
    """The first rule that fits wins. Its match names it as `lastgroup`."""
    tokens = [pp.Regex(f"(?P<{kind}>{pattern})", re.S, as_match=True) for kind, pattern in rules.items()]
    return pp.MatchFirst(tokens).leave_whitespace().set_whitespace_chars("").parse_with_tabs()


def scan(tokens: pp.ParserElement, text: str) -> Iterator[re.Match[str]]:
    for results, _, _ in tokens.scan_string(text):
        yield results[0]
