"""Follows a script's assignments as they would go here and now. It is a sketch: only plain statements count."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import dialects
from dialects.code import nodes as code
from dialects.code.analysis.conditions import Conditions
from dialects.code.evaluating.backslashes import unescape
from dialects.code.evaluating.evaluator import Evaluator, Unknown, Variable
from dialects.code.reading.scripts import read_file
from dialects.reporting.diagnostics import Report
from dialects.reporting.limits import PROMPT_BYTES, InputError
from translator.input.files import read_source
from translator.rendering.substituting import Substituting

_MOST_STEPS = 5_000
_DEEPEST = 12


class Trace:
    """`outside` gives the environment, and what commands print."""

    def __init__(self, outside: Substituting, functions: Mapping[str, code.Script] | None = None) -> None:
        self.outside, self.functions = outside, dict(functions or {})
        self.profile = dialects.profile(outside.dialect)
        self.values: dict[str, Variable] = {role.value: text for role, text in self.profile.defaults.items()}
        self.evaluator = Evaluator(outside.dialect, self)
        self.steps = self.depth = 0
        self.leaving = ""  # return, break or continue
        self.arguments: list[str] | None = None

    def variable(self, name: str) -> Variable:
        name = self._canonical(name)
        if self.arguments is not None and name in ("@", "#"):
            return self.arguments if name == "@" else str(len(self.arguments))
        if self.arguments is not None and name.isdigit() and int(name):
            return next(iter(self.arguments[int(name) - 1 :]), None)
        if name == "pipestatus":
            return [self.outside.variables["?"]]
        return self.values[name] if name in self.values else self.outside.variable(name)

    def output(self, script: code.Script) -> str:
        return self.outside.output(script)

    def prompt(self, text: str) -> str:
        return self.outside.prompt(text)

    def follow(self, statements: code.Block, arguments: list[str] | None = None) -> bool | None:
        """A file or a function's body: something that `return` leaves."""
        if self.depth >= _DEEPEST:
            return None
        outer, self.arguments, self.depth = self.arguments, arguments, self.depth + 1
        truth = self._block(statements)
        self.arguments, self.depth, self.leaving = outer, self.depth - 1, ""
        return truth

    def _block(self, statements: code.Block) -> bool | None:
        """Whether the last one succeeds, if that can be told."""
        truth = None
        for statement in statements:
            self.steps += 1
            if self.leaving or self.steps > _MOST_STEPS:
                break
            truth = self._command(statement.command)
            truth = truth if truth is None else truth != statement.negated
        return truth

    def _command(self, command: code.Command) -> bool | None:
        """A command whose outcome is not known is taken to succeed."""
        match command:
            case code.Simple(words=()) | code.Declare():
                return self._assignments(command)
            case code.Simple():
                return self._simple(command)
            case code.While(keyword="while"):
                while self._block(command.condition) and self._round(command.body):
                    pass
            case code.ForEach():
                for text in self._fields(command.words or ()):
                    self.values[command.name] = text
                    if not self._round(command.body):
                        break
            case code.Test(operator="-v"):
                return self.variable(self._text(command.operands[0])) is not None
            case code.Chain(operator="&&" | "||"):
                truth = self._block((command.left,))
                return self._block((command.right,)) if (truth is not False) == (command.operator == "&&") else truth
            case code.If():
                return self._block(command.no if self._block(command.condition) is False else command.yes)
            case code.Case():
                with suppress(Unknown):
                    text, fits = self._text(command.word), self.evaluator.matches
                    arms = (arm.body for arm in command.arms if any(fits(text, word) for word in arm.patterns))
                    return self._block(next(arms, ()))
            case code.Group(subshell=False):
                return self._block(command.body)
            case code.Function(name=""):
                self.follow(command.body.statements)
            case code.Function():
                self.functions[command.name] = command.body
        return Conditions(self.evaluator, self._text).command(command)

    def _assignments(self, command: code.Simple | code.Declare) -> bool:
        for assign in command.assigns:
            self._assign(assign)
        has_run = self.outside.run and any(isinstance(node, code.Output) for node in code.walk(command))
        return not has_run or self.outside.variables["?"] == "0"

    def _simple(self, command: code.Simple) -> bool | None:
        name, arguments = code.command_name(command) or "", command.words[1:]
        if name in self.functions:
            return self.follow(self.functions[name].statements, self._fields(arguments))
        self._call(name, arguments)
        if name == "return" and len(arguments) == 1:
            return self._text(arguments[0]) == "0"
        # "$unset" is an argument too, but the evaluator counts it only beside other text.
        command = replace(command, words=(command.words[0], *map(_never_empty, arguments)))
        return Conditions(self.evaluator, self._text).command(command)

    def _round(self, body: code.Block) -> bool:
        """Whether the loop goes on."""
        self._block(body)
        if (left := self.leaving) != "return":
            self.leaving = ""
        return left in ("", "continue") and self.steps <= _MOST_STEPS

    def _fields(self, words: tuple[code.Word, ...]) -> list[str]:
        try:
            return self.evaluator.fields(*words)
        except Unknown:
            return list(map(self._text, words))

    def _call(self, name: str, arguments: tuple[code.Word, ...]) -> None:
        if name == "printf" and arguments[2:] and code.literal(arguments[0]) == "-v":
            self._assign(code.Assign(self._text(arguments[1]), (code.Literal(self._formatted(arguments[2:])),)))
        elif name in ("source", ".") and arguments and os.path.isfile(file := self._text(arguments[0])):
            with suppress(InputError):
                self.follow(read_file(read_source(Path(file), Report()), self.outside.dialect))
        elif name == ":":
            for part in (part for word in arguments for part in code.flattened(word)):
                if isinstance(part, code.Parameter) and part.operator in ("=", ":="):
                    self._assign(code.Assign(part.name, (part,)))
        self.leaving = name if name in ("return", "break", "continue") else ""

    def _formatted(self, words: tuple[code.Word, ...]) -> str:
        format, *texts = self._fields(words) or [""]
        letters = re.findall(r"%[-+ #0]*\d{0,3}(?:\.\d\d?)?(.)", format.replace("%%", "").replace("*", "d%"))
        with suppress(ValueError, TypeError, OverflowError):
            padded = zip(letters, texts + [""] * len(letters), strict=False)
            values = (
                text if kind == "s" else float(text or 0) if kind == "f" else int(text or 0) for kind, text in padded
            )
            if all(kind in "sdifx" for kind in letters):
                return unescape(format) % tuple(
                    min(each, 999) if "*" in format and isinstance(each, int) else each for each in values
                )
        return self.outside.placeholder("…")

    def _assign(self, assign: code.Assign) -> None:
        if assign.items is not None and not assign.subscript and all(item.key is None for item in assign.items):
            before = self.variable(assign.name) if assign.append else None
            more = self._fields(tuple(item.value for item in assign.items))
            if not isinstance(self.variable(assign.name), dict):
                self.values[assign.name] = [*(before if isinstance(before, list) else ()), *more][:_MOST_STEPS]
        if assign.value is None or assign.subscript:
            return
        old = self.variable(assign.name)
        text = (old if assign.append and isinstance(old, str) else "") + self._text(assign.value)
        name = self._canonical(assign.name)
        self.values[name] = self.outside.variables[name] = text[: PROMPT_BYTES // 4]

    def _text(self, word: code.Word) -> str:
        texts = []
        for part in code.flattened(word):
            try:
                texts.append(self.evaluator.text((part,)))
            except Unknown:
                texts.append(self.outside.placeholder("…"))
        return "".join(texts)

    def _canonical(self, name: str) -> str:
        role = self.profile.variables.get(name)
        return role.value if role else name


def _never_empty(word: code.Word) -> code.Word:
    return (
        (*word, code.Quoted(()))
        if any(isinstance(part, code.Quoted) for part in word) and not code.literal(word)
        else word
    )
