"""bash's `=~`, written for zsh."""

from __future__ import annotations

import re

from dialects.code import nodes as code
from dialects.code.writing.writer import Writer


def is_all_quoted(word: code.Word) -> bool:
    return code.literal(word) is None and all(isinstance(part, code.Quoted) for part in word)


def regex(writer: Writer, word: code.Word) -> code.Word:
    """In bash, what is quoted in a regular expression is plain text."""

    def written(part: code.Part) -> code.Part:
        if not code.is_quoted(part):
            return part
        if (text := code.literal((part,))) is not None:
            return code.Literal(re.sub(r"[][\\.*+?(){}|^$]", r"\\\g<0>", text))
        return code.Parameter(writer.hoist_call("_ptrans_as_regex", writer.string((part,))))

    return tuple(map(written, word))


def may_read_failed_match(tree: object) -> bool:
    """Whether BASH_REMATCH may be read after a match has failed. bash has cleared it then, and zsh has not."""
    if type(tree) is tuple:
        for node in tree:
            if may_read_failed_match(node):
                return True
            if _leaves_unless_matched(node):
                break
        return False
    match tree:
        case code.Parameter(name="BASH_REMATCH"):
            return True
        case code.If(condition=(*_, last)) if _has_matched(last):
            return may_read_failed_match(tree.condition) or may_read_failed_match(tree.no)
        case code.While(keyword="while", condition=(*_, last)) if _has_matched(last):
            return may_read_failed_match(tree.condition)
        case code.Chain(operator="&&") if _has_matched(tree.left):
            return may_read_failed_match(tree.left)
        case code.Script():
            return may_read_failed_match(tree.statements)
    return isinstance(tree, code.Code) and any(map(may_read_failed_match, vars(tree).values()))


def _has_matched(node: code.Code) -> bool:
    """Whether its success means that a match has succeeded."""
    match node:
        case code.Statement(negated=False):
            return _has_matched(node.command)
        case code.Chain(operator="&&"):
            return _has_matched(node.left) or _has_matched(node.right)
        case code.Test(operator="&&" | "("):
            return any(map(_has_matched, node.tests))
        case code.Test(operator="||"):
            return all(map(_has_matched, node.tests))
    return isinstance(node, code.Test) and node.operator == "=~"


def _leaves_unless_matched(node: object) -> bool:
    match node:
        case code.Statement(command=code.Chain(operator="||", left=left, right=right)):
            return _has_matched(left) and code.command_name(right.command) in ("return", "continue", "break")
    return False
