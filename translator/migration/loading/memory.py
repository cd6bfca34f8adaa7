"""What is known about the shell's variables at a point in an rc file."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

import dialects
from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.evaluating import terminfo
from dialects.code.evaluating.budget import TooLarge, TooSlow
from dialects.code.evaluating.evaluator import Evaluator, Unknown, Variable
from translator.migration.loading.journal import JournalledValues


class Memory:
    """`values` holds the variables whose value is known; None stands for one that is known to be unset."""

    def __init__(self, dialect: str, values: Mapping[str, Variable] | None = None) -> None:
        self.dialect, self.profile = dialect, dialects.profile(dialect)
        defaults = {role.value: self.profile.defaults.get(role) for role in self.profile.variables.values()}
        self.values = JournalledValues(values or {**dialects.startup(dialect).variables, **defaults})
        self.assigned: set[str] = set()
        self.overwritten: set[str] = set()  # those that have had more than one value
        self.exported: set[str] = set()
        self.oversized: set[str] = set()  # those whose value is too large to hold
        self.evaluator = Evaluator(dialect, self)
        self.budget = self.evaluator.budget
        self.here: Mapping[str, str] | None = None  # stands in for what is unknown while a path is worked out

    def canonical(self, name: str) -> str:
        role = self.profile.variables.get(name)
        return role.value if role else name

    def variable(self, name: str) -> Variable:
        name = self.canonical(name)
        if name in self.values:
            return self.values[name]
        if name in self.oversized:
            raise TooLarge
        if self.here is None:
            raise Unknown(name)
        return self.here.get(name)

    def output(self, script: code.Script) -> str:
        if (script.may_mention("tput") or script.may_mention("dirname")) and len(script.statements) == 1:
            command = script.statements[0].command
            if isinstance(command, code.Simple) and code.command_name(command) in ("tput", "dirname"):
                name, *arguments = self.fields(command.words)
                if name == "tput" and (sequence := terminfo.tput(arguments)):
                    return sequence
                if name == "dirname" and arguments and self.here is not None:
                    return os.path.dirname(arguments[-1]) or "."
        raise Unknown("a command")

    def prompt(self, text: str) -> str:
        raise Unknown("a prompt")

    def fields(self, words: tuple[code.Word, ...]) -> list[str]:
        return self.evaluator.fields(*words)

    def text(self, word: code.Word) -> str | None:
        with suppress(Unknown):
            return self.evaluator.text(word)
        return None

    def with_names(self, command: code.Command) -> code.Command:
        """With the names of the variables that it sets written out, where they are computed and known."""
        computed = [word for word in effects.targets(command) if code.literal(word) is None]
        if computed and isinstance(command, code.Simple):
            names = {id(word): self.text(word) or "" for word in computed}
            words = (
                (code.Literal(name, False),) if (name := names.get(id(word), "")).isidentifier() else word
                for word in command.words
            )
            return replace(command, words=tuple(words))
        if computed and isinstance(command, code.Declare):
            assigns = tuple(filter(None, map(self._assignment_in, computed)))
            if len(assigns) == len(command.computed):
                return replace(command, assigns=command.assigns + assigns, computed=())
        return command

    def _assignment_in(self, word: code.Word) -> code.Assign | None:
        parts = word[0].parts if len(word) == 1 and isinstance(word[0], code.Quoted) else word
        for at, part in enumerate(parts):
            if isinstance(part, code.Literal) and "=" in part.text:
                before, _, after = part.text.partition("=")
                name = self.text((*parts[:at], code.Literal(before))) or ""
                value = (replace(part, text=after), *parts[at + 1 :]) if after else parts[at + 1 :]
                return (
                    code.Assign(name, value if parts is word else (code.Quoted(value),))
                    if name.isidentifier()
                    else None
                )
        return None

    def set(self, name: str, value: Variable) -> None:
        name = self.canonical(name)
        old = self.values.get(name)
        only_grows = isinstance(old, dict) and isinstance(value, dict) and old.items() <= value.items()
        if name in self.assigned and old != value and not only_grows:
            self.overwritten.add(name)
        self.assigned.add(name)
        self.values[name] = value
        self.oversized.discard(name)

    def forget(self, name: str) -> None:
        """A name that is partly computed stands for all that it could be."""
        self.assigned.add(self.canonical(name))
        self.values.pop(self.canonical(name), None)
        if "\0" in name and name.strip("\0"):
            pattern = re.compile(".*".join(map(re.escape, name.split("\0"))))
            for known in list(filter(pattern.fullmatch, self.values)):
                del self.values[known]

    def forget_writes(self, tree: object) -> None:
        for node in code.walk(tree, effects.in_this_shell):
            for name in effects.writes(node):
                self.forget(name)

    def assign(self, assign: code.Assign, options: str = "") -> None:
        """Raises `TooLarge` or `TooSlow` for a value that is past the budget. It is unknown then."""
        self.forget_writes((assign.value, assign.items))
        try:
            value = self.new_value(assign, options)
            if assign.append or assign.subscript or code.literal(assign.value) is None:
                self.budget.keep(value)
            self.set(assign.name, value)
        except Unknown as error:
            self.forget(assign.name)
            if isinstance(error, (TooLarge, TooSlow)):
                raise

    def new_value(self, assign: code.Assign, options: str) -> Variable:
        name = self.canonical(assign.name)
        old = self.values.get(name)
        builds_on_old = assign.append or assign.subscript or (assign.value is None and assign.items is None)
        if builds_on_old and name in self.assigned and name not in self.values:
            raise TooLarge if name in self.oversized else Unknown(name)
        if "A" in options or isinstance(old, dict):
            return self.table(assign, old if isinstance(old, dict) and builds_on_old else {})
        if assign.subscript or any(item.key for item in assign.items or ()) or set(options) & set("iluLRZ"):
            raise Unknown(name)
        if assign.items is not None:
            kept = [old] if isinstance(old, str) else old or []
            return [*(kept if assign.append else ()), *self.fields(tuple(item.value for item in assign.items))]
        if assign.value is None:
            if name not in self.values and "a" not in options:
                raise Unknown(name)
            return [] if old is None and "a" in options else old
        if isinstance(old, list):
            raise Unknown(name)
        start = (old or "") if assign.append else ""
        return start + self.evaluator.text(assign.value)

    def table(self, assign: code.Assign, old: dict[str, str]) -> dict[str, str]:
        text = self.evaluator.text
        if assign.subscript and not assign.append:
            return old | {text(assign.subscript.start): text(assign.value or ())}
        if assign.subscript:
            raise Unknown(assign.name)
        if all(item.key for item in assign.items or ()):
            return old | {text(item.key or ()): text(item.value) for item in assign.items or ()}
        fields = self.fields(tuple(item.value for item in assign.items or ()))
        return old | dict(zip(fields[::2], fields[1::2], strict=False))
