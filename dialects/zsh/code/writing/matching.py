"""bash's `=~`, written for zsh."""

from __future__ import annotations

import re
from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.analysis import effects, flow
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


def may_read_failed_match(blocks: list[code.Block], words: object) -> bool:
    """Whether BASH_REMATCH may be read after a match has failed. bash has cleared it then, and zsh has not."""
    matches = _Matches()
    matches.transfer(tuple(code.script_of(block) for block in blocks), True)
    matches.transfer(words, True)
    return matches.is_read


class _Matches(flow.Forward[bool]):
    """The state says that the last match may have failed."""

    is_read = False

    def join(self, one: bool, other: bool) -> bool:
        return one or other

    def statement(self, statement: code.Statement, state: bool) -> flow.Walked[bool]:
        walked = super().statement(statement, state)
        if not _has_matched(statement.command):
            return walked
        return replace(walked, failure=False) if statement.negated else replace(walked, success=False)

    def transfer(self, step: object, state: bool) -> bool:
        for node in code.walk(step, effects.outside_scripts):
            if isinstance(node, code.Script):
                self.subshell(node.statements, state or isinstance(step, code.Function))
            self.is_read |= state and isinstance(node, code.Parameter) and node.name == "BASH_REMATCH"
            state |= isinstance(node, code.Test) and node.operator == "=~"
        return state


def _has_matched(node: code.Code) -> bool:
    """Whether its success means that a match has succeeded."""
    match node:
        case code.Test(operator="&&" | "("):
            return any(map(_has_matched, node.tests))
        case code.Test(operator="||"):
            return all(map(_has_matched, node.tests))
    return isinstance(node, code.Test) and node.operator == "=~"
