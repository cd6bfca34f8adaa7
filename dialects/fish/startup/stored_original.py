"""Takes out of the stored original what the result does not hold: comments, unused settings and private values."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator

from dialects.fish.code import grammar, syntax
from dialects.fish.code.builtins import set_command
from dialects.fish.code.meaning.own_variables import is_setting
from dialects.fish.startup.folder import parsed
from dialects.reporting.diagnostics import Source

_Edit = tuple[int, int, str]  # a stretch of the text, and what takes its place
_IDLE = ("abbr", "complete", "fish_add_path")


def discreet(text: str, assigned: Collection[str], withheld: Collection[str]) -> str:
    """The result sets the variables that are `assigned`, but does not hold the values of those `withheld`."""
    while edits := sorted(_Pruning(text, assigned, withheld).edits()):
        end = len(text)
        for start, stop, new in reversed(edits):
            if stop <= end:
                text, end = text[:start] + new + text[stop:], start
    return text


class _Pruning:
    def __init__(self, text: str, assigned: Collection[str], withheld: Collection[str]) -> None:
        self.text, self.assigned, self.withheld = text, assigned, withheld
        self.block, self.comments = parsed(Source("", text)), grammar.comments_in(text)
        self.nodes = list(syntax.walk(self.block, into_functions=True))
        self.commands = [node for node in self.nodes if isinstance(node, syntax.Command)]
        tested = {id(each) for command in self.commands for each in _tested_by(command)}
        variables = [node for node in self.nodes if isinstance(node, syntax.Variable)]
        self.shown = {each.name for each in variables if id(each) not in tested}
        self.used = {each.name for each in variables}
        self.used.update(name for command in self.commands for name in set_command.names_asked_by(command))
        self.has_computed_names = any(isinstance(each.name, syntax.Variable) for each in variables) or any(
            command.name == "eval" or set_command.computes_name(command) for command in self.commands
        )

    def edits(self) -> Iterator[_Edit]:
        for start, end in self.comments:
            yield self._removal(start, end)
        alone = {id(each) for block in self._blocks() for each in block}
        for command in self.commands:
            start, end = command.span.start, command.span.start + len(command.span.text.rstrip())
            name = set_command.name_assigned_by(command)
            if command.name in _IDLE or (name and self._is_left_out(command, name)):
                yield self._removal(start, end) if id(command) in alone else (start, end, "true")
            elif name and self._is_only_tested(command, name):
                yield start, end, " ".join(["set", *command.options, name, "1"])

    def _blocks(self) -> Iterator[syntax.Block]:
        yield self.block
        for node in self.nodes:
            if isinstance(node, syntax.If):
                yield node.yes + node.no
            elif isinstance(node, (syntax.Function, syntax.Begin, syntax.For, syntax.While, syntax.Case)):
                yield node.body

    def _is_left_out(self, command: syntax.Command, name: str) -> bool:
        if name in self.withheld:
            return set_command.exports(command)
        if name in self.used or name in self.assigned or is_setting(name) or self.has_computed_names:
            return False
        defined = {node.words[0].text for node in self.nodes if isinstance(node, syntax.Function)}
        return not any(inner.name in defined for inner in syntax.commands(command.words))

    def _is_only_tested(self, command: syntax.Command, name: str) -> bool:
        """And has a value that can tell something. An empty one decides the test."""
        values = [word.text for word in command.words[2 + len(command.options) :]]
        if len(values) != 1 or not re.search(r"\w{4}", values[0] or "") or values[0] in ("true", "false"):
            return False
        return name in self.withheld or not (name in self.shown or is_setting(name) or self.has_computed_names)

    def _removal(self, start: int, end: int) -> _Edit:
        """With its whole line, if nothing else stands there."""
        before = self.text[self.text.rfind("\n", 0, start) + 1 : start]
        behind = re.compile(r"[ \t]*;?[ \t]*").match(self.text, end)
        end = behind.end() if behind else end
        if self.text[end : end + 1] not in ("", "\n"):
            return start, end, ""
        return start - len(before) + len(before.rstrip()), end if before.strip() else min(end + 1, len(self.text)), ""


def _tested_by(command: syntax.Command) -> Iterator[syntax.Variable]:
    """The variables of which it only asks whether they are empty."""
    if command.name in ("test", "["):
        for sign, word in zip(command.words, command.words[1:], strict=False):
            if sign.text in ("-n", "-z") or len(command.words) == 2:
                yield from (piece for piece in word.pieces if isinstance(piece, syntax.Variable))
