"""Finds the statements whose exit status something looks at. In fish, `set` and `string` leave other ones."""

from __future__ import annotations

from collections.abc import Callable

from dialects.code import nodes as code
from dialects.code.prompt_text import PrintedAsText
from dialects.code.writing.base import is_inline
from dialects.fish.code.writing.frames import Frames, run_for_status


class Statuses:
    def __init__(self, frames: Frames, reads_status: Callable[[code.Code], bool]) -> None:
        self.frames, self.reads_status = frames, reads_status
        self.tested: set[int] = set()  # the ids of statements
        self._marked: list[code.Block] = []  # what is known by its id must not be freed
        self._seen: set[tuple[int, bool]] = set()
        config = frames.survey.config
        for block in (config.functions, config.load):
            self.mark(block, False)
        for hook in (hook for block in config.hooks.values() for hook in block):
            self.mark((hook,), False)
        self.mark_outputs(frames.survey.program[-1], False)

    def reads_first(self, statements: code.Block, returns: bool = False, seen: set[int] | None = None) -> bool:
        """Whether they look at the status before they have made one. `returns` says that a bare `return` does."""
        seen = set() if seen is None else seen
        for statement in statements[:1]:
            match command := statement.command:
                case code.If() | code.While():
                    return self.reads_first(command.condition, returns, seen)
                case code.Chain():
                    return self.reads_first((command.left,), returns, seen)
                case code.Group():
                    return self.reads_first(command.body, returns, seen)
                case code.Case() if any(self.reads_first(arm.body, returns, seen) for arm in command.arms):
                    return True
                case code.Simple(words=(_,)) if code.command_name(command) == "return":
                    return returns
            for node in code.walk(command, is_inline):
                inner = [node.script] if isinstance(node, code.Output) else []
                inner += [each.body for each in self.frames.called(node)] if isinstance(node, code.Simple) else []
                inner = [each for each in inner if id(each) not in seen]
                seen.update(map(id, inner))
                if self.reads_status(node) or any(self.reads_first(each.statements, False, seen) for each in inner):
                    return True
        return False

    def mark(self, statements: code.Block, is_tested: bool, returns: bool = False) -> None:
        """`returns` says that the status of the function around them is looked at."""
        self._marked.append(statements)
        for index, statement in enumerate(statements):
            rest = statements[index + 1 : index + 2]
            self._statement(statement, self.reads_first(rest, returns) if rest else is_tested, returns)

    def _statement(self, statement: code.Statement, is_tested: bool, returns: bool) -> None:
        self.tested.update([id(statement)] * is_tested)
        blocks: list[tuple[code.Block, bool]] = []
        command = statement.command.command if isinstance(statement.command, PrintedAsText) else statement.command
        match command:
            case code.If():
                blocks = [(command.condition, True), (command.yes, is_tested), (command.no, is_tested)]
            case code.While():
                blocks = [(command.condition, True), (command.body, is_tested)]
            case code.Chain():
                blocks = [((command.left,), command.operator in ("&&", "||")), ((command.right,), is_tested)]
            case code.Group() | code.ForEach() | code.ForCounting():
                blocks = [(command.body, is_tested)]
            case code.Case():
                blocks = [(arm.body, is_tested) for arm in command.arms]
            case code.Function():
                self._function(command, is_tested and not command.name)
            case code.Simple() if is_tested:
                for function in self.frames.called(command):
                    self._function(function, True)
        for block, is_looked_at in blocks:
            self.mark(block, is_looked_at, returns)
        self.mark_outputs(
            command,
            is_tested and isinstance(command, code.Simple) and (not command.words or bool(run_for_status(command))),
        )

    def _function(self, function: code.Function, is_tested: bool) -> None:
        if (id(function), is_tested) not in self._seen:
            self._seen.add((id(function), is_tested))
            self.mark(function.body.statements, is_tested, is_tested)

    def mark_outputs(self, tree: object, is_tested: bool) -> None:
        for node in code.walk(tree, is_inline):
            if isinstance(node, code.Output):
                self.mark(node.script.statements, is_tested, is_tested)
