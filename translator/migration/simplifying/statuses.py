"""Goes through a function's statements, knowing of each whether its exit status is looked at."""

from __future__ import annotations

from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.writing.verbatim import verbatim
from translator.migration.simplifying.census import Census
from translator.migration.simplifying.program import reused

STATUSES = frozenset(("?", "status", "pipestatus", "PIPESTATUS"))
_WIDTH = 100


class StatusWalk:
    """A pass overrides `changed` or `pair`."""

    def __init__(self, census: Census, function: code.Function) -> None:
        self.census, self.function = census, function
        self.statuses = STATUSES - effects.local_names(function)

    def changed(self, statement: code.Statement, is_tested: bool) -> code.Block | None:
        """What stands for `statement`, unless it is only to be looked into."""
        return None

    def pair(self, first: code.Statement, second: code.Statement, is_tested: bool) -> code.Statement | None:
        """One statement for two. `is_tested` is about the second."""
        return None

    def body(self) -> code.Block:
        name, program, statements = self.function.name, self.census.program, self.function.body.statements
        is_tested = name in program.used.tested or name in program.computed
        return self.block(statements, is_tested) if name in program.around.borrowed else statements

    def block(self, statements: code.Block, is_tested: bool) -> code.Block:
        kept: code.Block = ()
        for statement in reversed(statements):
            simpler = self.statement(statement, self.is_read(kept, is_tested))
            if len(simpler) == 1 and kept and not self.reads_status(kept[0]):
                pair = self.pair(simpler[0], kept[0], self.is_read(kept[1:], is_tested))
                simpler, kept = ((pair,), kept[1:]) if pair else (simpler, kept)
            kept = simpler + kept
        return kept

    def statement(self, statement: code.Statement, is_tested: bool) -> code.Block:
        return self.changed(statement, is_tested) or (self.looked_into(statement, is_tested),)

    def looked_into(self, statement: code.Statement, is_tested: bool) -> code.Statement:
        match command := statement.command:
            case code.If():
                no = command.no  # an `elif` stays one
                is_row = len(no) == 1 and isinstance(no[0].command, code.If)
                no = (self.looked_into(no[0], is_tested),) if is_row else self.block(no, is_tested)
                command = code.If(command.condition, self.block(command.yes, is_tested), no)
            case code.Case() if all(arm.ending == ";;" for arm in command.arms):
                arms = tuple(replace(arm, body=self.block(arm.body, is_tested)) for arm in command.arms)
                command = replace(command, arms=arms)
            case code.Group():
                command = replace(command, body=self.block(command.body, is_tested))
            case code.ForEach() | code.ForCounting() | code.While() if command.body:
                again = self.reads_status(command.body[0]) or self.reads_status(statement)
                command = replace(command, body=self.block(command.body, is_tested or again))
        return reused(statement, replace(statement, command=command))

    def is_read(self, following: code.Block, at_end: bool) -> bool:
        return self.reads_status(following[0]) if following else at_end

    def reads_status(self, statement: code.Statement) -> bool:
        head = _first_command(statement)
        if isinstance(head, code.Simple) and len(head.words) == 1 and code.command_name(head) in ("return", "exit"):
            return True
        texts = (node.text for node in code.walk(head) if isinstance(node, code.Literal))
        return bool(self.census.touched(head).reads & self.statuses) or any("$?" in text for text in texts)

    def text(self, statements: code.Block) -> str:
        return verbatim(statements, self.census.around.dialect)

    def fits(self, command: code.Command) -> bool:
        """Whether it makes one line that is not too long."""
        text = self.text((code.Statement(command),))
        return len(text) <= _WIDTH and "\n" not in text


def _first_command(statement: code.Statement) -> code.Command:
    match command := statement.command:
        case code.Chain(operator="&&" | "||"):
            return _first_command(command.left)
        case code.If() | code.While() if command.condition:
            return _first_command(command.condition[0])
    return command
