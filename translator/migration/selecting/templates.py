"""Finds the substitutions in text that code puts into a prompt, and replaces each with a token.

The shell would run whatever looks like a substitution once the prompt is put together, a folder's name
included. Only those that stand in the code itself are carried, so data is never run.
"""

from __future__ import annotations

import re
from collections.abc import Set
from dataclasses import replace
from itertools import count
from typing import Any

import dialects
from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.editing import with_children
from dialects.code.analysis.value_flow import PRINTERS, handed_on, output_of
from dialects.code.reading.word_reader import hole
from dialects.emitting.config import late_token
from dialects.prompt import ir
from dialects.reporting.diagnostics import NOWHERE, Level, Report, Source, Span
from dialects.reporting.limits import HOLE, HOLE_END

_OPEN_SUBSTITUTION = re.compile(r"(?<!\\)(\$[({]|`)")
_HOLE = re.compile(f"{HOLE}_(\\d+){HOLE_END}")
_FOLDER_COMMANDS = ("pwd", "basename", "dirname", "dirs")


class Templates:
    """`holders` are those whose text ends up in a prompt. `late` has each substitution, by its source."""

    def __init__(self, dialect: str, holders: Set[str], substitutes: bool) -> None:
        self.dialect, self.holders, self.substitutes, self.report = dialect, holders, substitutes, Report()
        self.rules = dialects.fragment_rules(dialect)
        self.late: dict[str, ir.Substitution] = {}
        self.in_prompt: dict[int, code.Word] = {}  # by id, the words ahead whose text ends up in a prompt

    def tokenised(self, node: Any, function: str = "", span: Span = NOWHERE, is_captured: bool = False) -> Any:
        """`is_captured` says that its output ends up in a prompt. What feeds a pipe does not do so as it is."""
        if self.in_prompt.pop(id(node), None):
            return self.word(node, function, span)
        match node:
            case code.Literal() | code.Output() | code.Chain(operator="|" | "|&"):
                return node
            case code.Statement():
                span = node.span
            case code.Function() if node.name:
                function, is_captured = node.name, output_of(node.name) in self.holders
        self.in_prompt.update((id(word), word) for word in self.words_of(node, function, is_captured))
        node = with_children(node, lambda child: self.tokenised(child, function, span, is_captured))
        return self.with_folders_quoted(node) if isinstance(node, code.Assign) and self.rules.unquotes_twice else node

    def words_of(self, node: Any, function: str, is_captured: bool) -> list[code.Word]:
        """Those that a node puts into a prompt."""
        words = [word for holder, word in handed_on(node, function) if holder in self.holders]
        name, arguments = effects.arguments_of(node) if isinstance(node, code.Simple) else (None, ())
        if name in PRINTERS:
            options, printed = effects.split_options(arguments, "v")
            reaches_prompt = code.sketch(options["v"]) in self.holders if "v" in options else is_captured
            words += printed if reaches_prompt else ()
        return words

    def word(self, word: code.Word, function: str, span: Span) -> code.Word:
        for lossy, (name, level) in self.rules.lossy.items():
            if escape := re.search(lossy, code.sketch(word)):
                self.report.add(name, level, f"{escape[0]} cannot show the same in the new shell", span)
        if not (self.substitutes and self.rules.has_escapes):
            return word
        if not re.search("[$`]", code.sketch(word)):
            return tuple(self.operands(part, function, span) for part in word)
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
            self.operands(parts[int(piece)], function, span) if index % 2 else code.Literal(piece)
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
        return late_token(list(self.late).index(source) + 1) + (f"{pasted}\x1e" if pasted else "")

    def operands(self, part: code.Part, function: str, span: Span) -> code.Part:
        if isinstance(part, code.Quoted):
            return code.Quoted(tuple(self.operands(inner, function, span) for inner in part.parts))
        if isinstance(part, code.Parameter) and part.operator[-1:] in ("-", "+", "="):
            return replace(part, operands=(self.word(part.operands[0], function, span),))
        if isinstance(part, code.Output):
            return replace(part, script=self.tokenised(part.script, function, span, is_captured=True))
        return part

    def with_folders_quoted(self, assign: code.Assign) -> code.Assign:
        """A backslash in a folder's name that is pasted into a prompt must survive both passes over it."""

        def quoted(part: code.Part) -> code.Part:
            operands = ((code.Literal("\\"),), (code.Literal("\\" * 4),))
            return code.Parameter(inner=part, operator="//", operands=operands) if _names_folder(part) else part

        if assign.name != "PS1" or not assign.value:
            return assign
        return replace(assign, value=(code.Quoted(tuple(map(quoted, code.flattened(assign.value)))),))


def _names_folder(part: code.Part) -> bool:
    if isinstance(part, code.Output):
        return any(code.command_name(each.command) in _FOLDER_COMMANDS for each in part.script.statements[:1])
    return isinstance(part, code.Parameter) and part.name == "PWD" and "#" not in part.prefix
