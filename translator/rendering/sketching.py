"""Follows a script's assignments as they would go here and now. It is a sketch: only plain statements count."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

import dialects
from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.conditions import Conditions
from dialects.code.analysis.editing import find, has_output
from dialects.code.evaluating.backslashes import unescape
from dialects.code.evaluating.evaluator import Evaluator, Unknown, Variable
from dialects.code.evaluating.interpreter import MOST_STEPS, Interpreter
from dialects.code.reading.scripts import read_file
from dialects.reporting.diagnostics import Report
from dialects.reporting.limits import PROMPT_BYTES, InputError
from translator.input.files import read_source
from translator.rendering.substituting import Substituting


class Trace(Interpreter):
    """`outside` gives the environment, and what commands print. What is not known becomes a placeholder."""

    def __init__(self, outside: Substituting, functions: Mapping[str, code.Script] | None = None) -> None:
        super().__init__(functions or {})
        self.outside, self.profile = outside, dialects.profile(outside.dialect)
        self.values |= {role.value: text for role, text in self.profile.defaults.items()}
        self.evaluator = Evaluator(outside.dialect, self)

    def variable(self, name: str) -> Variable:
        if name == "pipestatus":
            return [self.outside.variables["?"]]
        scope = self.scope_of(name := self._canonical(name))
        return scope[name] if name in scope else self.outside.variable(name)

    def output(self, script: code.Script) -> str:
        return self.outside.output(script)

    def prompt(self, text: str) -> str:
        return self.outside.prompt(text)

    def fields(self, words: tuple[code.Word, ...]) -> list[str]:
        try:
            return self.evaluator.fields(*words)
        except Unknown:
            return list(map(self._text, words))

    def matches(self, subject: code.Word, patterns: tuple[code.Word, ...]) -> bool:
        with suppress(Unknown):
            return any(self.evaluator.matches(self._text(subject), pattern) for pattern in patterns)
        return False

    def assignments(self, command: code.Simple | code.Declare) -> bool:
        super().assignments(command)
        return not (self.outside.run and has_output(command)) or self.outside.variables["?"] == "0"

    def assign(self, assign: code.Assign) -> None:
        name = self._canonical(assign.name)
        old = self.variable(name)
        if assign.subscript or isinstance(old, dict) or any(item.key for item in assign.items or ()):
            return
        if assign.items is not None:
            more = self.fields(tuple(item.value for item in assign.items))
            self.scope_of(name)[name] = [*(old if assign.append and isinstance(old, list) else ()), *more][:MOST_STEPS]
        elif assign.value is not None:
            text = (old if assign.append and isinstance(old, str) else "") + self._text(assign.value)
            self.scope_of(name)[name] = self.outside.variables[name] = text[: PROMPT_BYTES // 4]

    def leaf(self, command: code.Command) -> bool | None:
        if isinstance(command, code.Test) and command.operator == "-v":
            return self.variable(self._text(command.operands[0])) is not None
        if isinstance(command, code.Simple):
            self._builtin(code.command_name(command), command.words[1:])
        return Conditions(self.evaluator, self._text).command(command)

    def _builtin(self, name: str | None, arguments: tuple[code.Word, ...]) -> None:
        if name == "printf" and arguments[2:] and code.literal(arguments[0]) == "-v":
            self.assign(code.Assign(self._text(arguments[1]), (code.Literal(self._formatted(arguments[2:])),)))
        elif name in ("source", ".") and arguments and os.path.isfile(file := self._text(arguments[0])):
            with suppress(InputError):
                self.follow(read_file(read_source(Path(file), Report()), self.outside.dialect))
        elif name == ":":
            for part in find(arguments, code.Parameter, effects.outside_scripts):
                if part.operator in ("=", ":="):
                    self.assign(code.Assign(part.name, (part,)))

    def _formatted(self, words: tuple[code.Word, ...]) -> str:
        format, *texts = self.fields(words) or [""]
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
