"""Finds where a bracketed piece of shell code ends, without parsing it."""

import re

from dialects import limits

_TOKEN = re.compile(r"""\\.|\$'(?:\\.|[^'\\])*'|'[^']*'|(?<![^\s;(])\#[^\n]*|\$\{|[()"`]|\b(?:case|esac)\b""", re.S)
_IN_QUOTES = re.compile(r'\\.|\$[({]|["`]', re.S)
_IN_BRACES = re.compile(r'\\.|\$[({]|["`}]', re.S)
_BACKTICKS = re.compile(r"(?:\\.|[^`\\])*`", re.S)
_CASE_HEAD = re.compile(r"\s+\S.*?\sin\s", re.S)


class Unclosed(Exception):
    """The text ends inside a quotation or substitution."""


def end_of(opener: str, text: str, at: int, depth: int = 0) -> int:
    """The position behind what closes `opener`, whose inside starts at `at`."""
    limits.check_nesting(depth)
    if opener == "`":
        if closed := _BACKTICKS.match(text, at):
            return closed.end()
        raise Unclosed(opener)
    tokens, closer = {'"': (_IN_QUOTES, '"'), "${": (_IN_BRACES, "}")}.get(opener, (_TOKEN, ")"))
    open_cases = 0  # in a case statement, a pattern ends with a lone parenthesis
    while found := tokens.search(text, at):
        token, at = found[0], found.end()
        if token == closer and not open_cases:
            return at
        if token == "case" and text[: found.start()].rstrip(" \t").endswith((*"(;&|{\n", "then", "do", "else")):
            open_cases += bool(_CASE_HEAD.match(text, at))
        elif token == "esac":
            open_cases = max(open_cases - 1, 0)
        elif token in ('"', "`", "${", "$(", "("):
            at = end_of(token, text, at, depth + 1)
        elif token[0] == "#" and text[found.start() - 1] == "(":
            at = found.start() + 1  # a glob flag or arithmetic, not a comment
    raise Unclosed(opener)
