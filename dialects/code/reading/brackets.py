"""Finds where a bracketed piece of shell code ends, without parsing it."""

import re

from dialects.reporting import limits

_TOKEN = re.compile(r"""\\.|\$'(?:\\.|[^'\\])*'|'[^']*'|(?<![^\s;(])\#[^\n]*|\$\{|[()"`]|\b(?:case|esac)\b""", re.S)
_IN_QUOTES = re.compile(r'\\.|\$[({]|["`]', re.S)
_IN_BRACES = re.compile(r'\\.|\$[({]|["`}]', re.S)
_BACKTICKS = re.compile(r"(?:\\.|[^`\\])*`", re.S)
_CASE_HEAD = re.compile(r"\s+\S.*?\sin\s", re.S)
COMMAND_IN_BRACES = ("${ ", "${\t", "${\n", "${|")
_IN_COMMANDS = re.compile(rf"{_TOKEN.pattern}|(?<![^\s;&|()])\{{(?=\s)|\}}", re.S)


class Unclosed(Exception):
    """The text ends inside a quotation or substitution."""


def end_of(opener: str, text: str, at: int, depth: int = 0) -> int:
    """The position behind what closes `opener`, whose inside starts at `at`."""
    limits.check_nesting(depth)
    if opener == "`":
        if closed := _BACKTICKS.match(text, at):
            return closed.end()
        raise Unclosed(opener)
    if opener == "${" and text.startswith(COMMAND_IN_BRACES, at - 2):
        return end_of_commands(text, at + 1, depth)
    tokens, closer = {'"': (_IN_QUOTES, '"'), "${": (_IN_BRACES, "}")}.get(opener, (_TOKEN, ")"))
    is_arithmetic = text.endswith("((", 0, at)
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
        elif token[0] == "#" and (text[found.start() - 1] == "(" or is_arithmetic):
            at = found.start() + 1  # a glob flag or arithmetic, not a comment
    raise Unclosed(opener)


def end_of_commands(text: str, at: int, depth: int = 0) -> int:
    """The same for `${ commands; }`, which ends at a brace where a command could start."""
    limits.check_nesting(depth)
    start, open_groups = at, 0
    while found := _IN_COMMANDS.search(text, at):
        token, at = found[0], found.end()
        before = text[start : found.start()].rstrip(" \t")
        if token == "}" and (not before or before.endswith((*";&\n)}", "fi", "done", "esac", "]]"))):
            if not open_groups:
                return at
            open_groups -= 1
        elif token == "{":
            open_groups += 1
        elif token in ('"', "`", "${", "("):
            at = end_of(token, text, at, depth + 1)
    raise Unclosed("${")
