"""Lays out lines of generated code."""

import re

from dialects.code.writing.quoting import indented

Lines = list[str]


def _is_compound(lines: Lines) -> bool:
    return any(line.startswith((" ", "#")) for line in lines)


def command_line(*words: str) -> str:
    """The words that are not empty."""
    return " ".join(filter(None, words))


def one_line(lines: Lines) -> Lines:
    return lines if _is_compound(lines) or not lines else ["; ".join(lines)]


def enclosed(opener: str, lines: Lines, closer: str) -> Lines:
    lines = one_line(lines) if sum(map(len, lines)) < 100 else lines
    return [f"{opener} {lines[0]}; {closer}"] if len(lines) == 1 else [opener, *indented(lines), closer]


def single(lines: Lines) -> Lines:
    """The lines as one command."""
    closed = len(lines) > 1 and lines[-1] in ("fi", "done", "esac", "}", ")")
    if len(lines) == 1 or (closed and all(re.match(r" |else$|elif\b|then$|do$", line) for line in lines[1:-1])):
        return lines
    return enclosed("{", lines or [":"], "}")


def joined(left: Lines, operator: str, right: Lines) -> Lines:
    return [*left[:-1], left[-1] + operator + right[0], *right[1:]]


def on_one_line(head: Lines, body: Lines, closer: str) -> Lines:
    """A compound command with one short statement in it. Empty if it needs more lines."""
    line = f"{head[0]} {body[0]}; {closer}"
    return [line] if len(head + body) == 2 and len(line) < 90 and "\n" not in line else []
