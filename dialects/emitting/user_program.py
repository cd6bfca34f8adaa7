"""The user's own code, as the emitter of any shell with functions sees it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Generic, TypeVar

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.calls import is_unseen, printed_texts
from dialects.code.prompt_text import sketch
from dialects.code.writing.base import BaseWriter
from dialects.code.writing.lines import Lines
from dialects.prompt import ir

SomeWriter = TypeVar("SomeWriter", bound=BaseWriter)


class UserProgram(Generic[SomeWriter]):
    def __init__(self, writer: SomeWriter) -> None:
        self.writer, self.config = writer, writer.survey.config
        self.defined = writer.survey.defined

    def runs_commands(self, substitutions: Sequence[ir.Substitution]) -> bool:
        return any(isinstance(node, code.Output) for made in substitutions for node in code.walk(made.word))

    def functions(self) -> list[Lines]:
        return [self.writer.block((statement,)) for statement in (*self._empty_hooks(), *self.config.functions)]

    def _empty_hooks(self) -> list[code.Statement]:
        """A hook that only some ways through the file define does nothing on the others."""
        top = (statement.command for statement in (*self.config.functions, *self.config.load))
        sure = {command.name for command in top if isinstance(command, code.Function)}
        called = (code.command_name(hook.command) for block in self.config.hooks.values() for hook in block)
        nothing = code.script_of((code.Statement(code.call(":")),), ":")
        names = dict.fromkeys(name for name in called if name and name in self.defined and name not in sure)
        return [code.Statement(code.Function(name, nothing)) for name in names]

    def load(self) -> Lines:
        return self.writer.block(self.config.load, may_be_empty=True)

    @property
    def calls_at_load(self) -> bool:
        return self.calls_functions(self.config.load)

    def calls_functions(self, tree: object) -> bool:
        commands = (node for node in code.walk(tree, effects.outside_functions) if isinstance(node, code.Simple))
        return any(node.words and code.command_name(node) in (None, *self.defined) for node in commands)

    def sees_status(self, tree: object) -> bool:
        """Whether code may read `$?` before it has run a command of its own."""
        pending, seen = [tree], set[str]()
        while pending:
            for node in code.walk(pending.pop()):
                if self.writer.reads_status(node):
                    return True
                name = code.command_name(node) or "" if isinstance(node, code.Simple) and node.words else None
                if name is None or name in seen:
                    continue
                seen.add(name)
                if name not in self.defined and not self.config.whole:
                    return True  # it may be a function that is not at hand
                pending += [function.body.statements[:1] for function in self.defined.get(name, ())]
        return False

    def prints_text(self, hooks: code.Block) -> bool:
        """Whether hooks write to the screen, and not just to the window's title."""
        texts = printed_texts(hooks, self.defined, sketch=sketch)
        return not all(map(is_unseen, texts))
