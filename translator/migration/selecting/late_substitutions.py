"""Finds the substitutions in text that code puts into a prompt, and replaces each with a token.

The shell would run whatever looks like a substitution once the prompt is put together, a folder's name
included. Only those that stand in the code itself are carried, so data is never run.
"""

from __future__ import annotations

import re
from dataclasses import is_dataclass, replace
from itertools import count
from typing import Any

import dialects
from dialects.code import nodes as code
from dialects.code.reading.words import hole
from dialects.emitting.config import late_token
from dialects.prompt import ir
from dialects.reporting.diagnostics import Level, Report, Source, Span
from dialects.reporting.limits import HOLE, HOLE_END
from translator.migration.selecting.text_flow import INLINE, Flow

_COMPOUND = (code.Chain, code.Group, code.If, code.While, code.ForEach, code.ForCounting, code.Case, code.Arm)
_OPEN_SUBSTITUTION = re.compile(r"(?<!\\)(\$[({]|`)")
_HOLE = re.compile(f"{HOLE}_(\\d+){HOLE_END}")
_FOLDER_COMMANDS = ("pwd", "basename", "dirname", "dirs")


class Templates:
    def __init__(self, dialect: str, flow: Flow, substitutes: bool) -> None:
        self.dialect, self.flow, self.substitutes, self.report = dialect, flow, substitutes, Report()
        self.rules = dialects.fragment_rules(dialect)
        self.late: dict[str, ir.Substitution] = {}

    def block(self, statements: code.Block, function: str = "") -> code.Block:
        return tuple(self.statement(statement, function) for statement in statements)

    def statement(self, statement: code.Statement, function: str) -> code.Statement:
        command = statement.command
        if isinstance(command, code.Function):
            body = code.script_of(self.block(command.body.statements, command.name), command.body.source)
            shown = (self.word(word, statement.span) for word in self.flow.words(command, function))
            return replace(statement, command=replace(command, body=body, arguments=tuple(shown) or command.arguments))
        if not isinstance(command, (code.Simple, code.Declare)):
            return replace(statement, command=self.inside(command, function))
        nodes = code.walk(command, lambda node: not isinstance(node, code.Script))
        changed = {
            id(word): self.word(word, statement.span) for node in nodes for word in self.flow.words(node, function)
        }
        command = _with_words(command, changed)
        if self.rules.unquotes_twice:
            command = replace(command, assigns=tuple(map(self.with_folders_quoted, command.assigns)))
        return replace(statement, command=command)

    def inside(self, node: Any, function: str) -> Any:
        """A compound command, with the statements in it done. What feeds a pipe does not reach the prompt as it is."""
        if isinstance(node, code.Statement):
            return self.statement(node, function)
        if type(node) is tuple:
            return tuple(self.inside(child, function) for child in node)
        if not isinstance(node, _COMPOUND) or (isinstance(node, code.Chain) and node.operator in ("|", "|&")):
            return node
        return replace(node, **{name: self.inside(child, function) for name, child in vars(node).items()})

    def word(self, word: code.Word, span: Span) -> code.Word:
        for lossy, (name, level) in self.rules.lossy.items():
            if escape := re.search(lossy, code.sketch(word)):
                self.report.add(name, level, f"{escape[0]} cannot show the same in the new shell", span)
        if not (self.substitutes and self.rules.has_escapes):
            return word
        if not re.search("[$`]", code.sketch(word)):
            return tuple(self.operands(part, span) for part in word)
        parts = list(code.flattened(word))
        text = "".join(p.text if isinstance(p, code.Literal) else hole(f"_{index}") for index, p in enumerate(parts))
        done, at = "", 0
        for made in dialects.parser(self.dialect).substitutions(Source("", text)):
            is_pasted = _HOLE.fullmatch(made.span.text)
            done += text[at : made.span.start] + (made.span.text if is_pasted else self.token(made.span.text, span))
            at = made.span.end
        if _OPEN_SUBSTITUTION.search(text, at):
            self.report.add("needs-run", Level.DROPPED, "a substitution is put together from several pieces", span)
        pieces = _HOLE.split(done + text[at:])
        rebuilt = (
            self.operands(parts[int(piece)], span) if index % 2 else code.Literal(piece)
            for index, piece in enumerate(pieces)
        )
        return (code.Quoted(tuple(rebuilt)),) if at else word

    def token(self, text: str, span: Span) -> str:
        """Values that are pasted into a substitution travel behind its token, since a subshell may be pasting them."""
        numbers = count(1)
        source = _HOLE.sub(lambda _: hole(f"_ptrans_held_{next(numbers)}"), text)
        for made in dialects.parser(self.dialect).substitutions(Source(span.source.name, source, span.line)):
            self.late.setdefault(source, made)
        pasted = "".join(f"\x1f{found[0]}" for found in _HOLE.finditer(text))
        return late_token(list(self.late).index(source) + 1) + pasted + "\x1e" * bool(pasted)

    def operands(self, part: code.Part, span: Span) -> code.Part:
        if isinstance(part, code.Quoted):
            return code.Quoted(tuple(self.operands(inner, span) for inner in part.parts))
        if isinstance(part, code.Parameter) and part.operator[-1:] in ("-", "+", "="):
            return replace(part, operands=(self.word(part.operands[0], span),))
        if isinstance(part, code.Output):
            return replace(part, script=code.script_of(self.block(part.script.statements, INLINE), part.script.source))
        return part

    def with_folders_quoted(self, assign: code.Assign) -> code.Assign:
        """A backslash in a folder's name that is pasted into a prompt must survive both passes over it."""

        def quoted(part: code.Part) -> code.Part:
            is_folder = isinstance(part, code.Parameter) and part.name == "PWD" and "#" not in part.prefix
            is_folder |= (
                isinstance(part, code.Output)
                and re.fullmatch(rf"({'|'.join(_FOLDER_COMMANDS)})\b[^|]*", part.script.source) is not None
            )
            operands = ((code.Literal("\\"),), (code.Literal("\\" * 4),))
            return code.Parameter(inner=part, operator="//", operands=operands) if is_folder else part

        if assign.name != "PS1" or not assign.value:
            return assign
        return replace(assign, value=(code.Quoted(tuple(map(quoted, code.flattened(assign.value)))),))


def _with_words(node: Any, changed: dict[int, code.Word]) -> Any:
    """A copy of `node` with the words replaced whose ids are in `changed`."""
    if id(node) in changed:
        return changed[id(node)]
    if type(node) is tuple:
        return tuple(_with_words(child, changed) for child in node)
    if not is_dataclass(node) or isinstance(node, type):
        return node
    return replace(node, **{name: _with_words(child, changed) for name, child in vars(node).items()})
