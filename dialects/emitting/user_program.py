"""The user's own code, as the emitter of any shell with functions sees it."""

from __future__ import annotations

from typing import Generic, TypeVar

from dialects.code import nodes as code
from dialects.code.analysis.call_graph import CallGraph
from dialects.code.analysis.calls import is_cursor_shape, is_unseen, printed_texts
from dialects.code.analysis.liveness import Statuses
from dialects.code.prompt_text import sketch
from dialects.code.writing.base import BaseWriter
from dialects.code.writing.lines import Lines
from dialects.emitting.config import TYPED, Event

SomeWriter = TypeVar("SomeWriter", bound=BaseWriter)


class UserProgram(Generic[SomeWriter]):
    def __init__(self, writer: SomeWriter) -> None:
        self.writer, self.config = writer, writer.survey.config
        self.defined = writer.survey.defined
        self.graph = CallGraph(self.defined)
        self.statuses = Statuses(self.graph, self.config.dialect, self.config.whole)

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
        return bool(self.graph.callees(tree))

    def asks_if_typed(self, event: Event) -> bool:
        return TYPED in self.graph.effects(self.config.hooks.get(event, ())).reads

    def sees_status(self, tree: object) -> bool:
        """Whether a statement, or the words of a prompt, may read the status of what ran before."""
        if isinstance(tree, code.Statement):
            return self.statuses.is_read_first((tree,), at_return=False)
        return self.statuses.is_read_by(tree)

    def prints_text(self, hooks: code.Block) -> bool:
        """Whether hooks write to the screen, and not just to the window's title."""
        texts = printed_texts(hooks, self.defined, sketch=sketch)
        return not all(is_unseen(text) or is_cursor_shape(text) for text in texts)
