"""What the parts of the csh writer share: its state, and how programs are run."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from dialects.code import nodes as code
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.lowering.target import Target
from dialects.code.prompt_text import PromptText
from dialects.code.writing.survey import Survey
from dialects.reporting.diagnostics import Report
from dialects.tcsh.code import programs
from dialects.tcsh.code.printing import Printing
from dialects.tcsh.code.quoting import quote
from dialects.tcsh.code.steps import STATUS, Names, Steps, WithAlias
from dialects.tcsh.code.usage import Usage
from dialects.tcsh.code.values import Frame, Values


class Context(Target, ABC):
    dialect = "tcsh"

    def __init__(
        self, survey: Survey, names: Names, spelled: Callable[[PromptText], list[str]], report: Report
    ) -> None:
        super().__init__(survey, report)
        self.names = names
        self.values = Values(names, survey, spelled, self.captured)
        self.usage, self.printing = Usage(survey), Printing(self.values)
        self.aliases: list[str] = []
        self.calls = 0  # that are written out
        self.recovers = True  # whether a statement may be left out by itself

    @abstractmethod
    def block(self, statements: code.Block, recovers: bool = True) -> Steps: ...

    @abstractmethod
    def statement(self, statement: code.Statement) -> None: ...

    @abstractmethod
    def captured(self, statements: code.Block) -> str:
        """The variable that holds what the statements print."""

    @contextmanager
    def at_prompt_time(self) -> Iterator[None]:
        """For code that runs when the prompt is shown, and so outside the function that puts it there."""
        values = self.values
        saved = values.frames, values.status
        values.frames, values.status = [Frame()], STATUS
        try:
            yield
        finally:
            values.frames, values.status = saved

    @contextmanager
    def branch(self) -> Iterator[Steps]:
        """For steps that run only on a condition."""
        frame, ended_line = self.values.frames[-1], self.printing.ended_line
        frame.depth += 1
        try:
            with self.values.apart() as steps:
                yield steps
        finally:
            frame.depth -= 1
            self.printing.ended_line |= ended_line

    def check_plumbing(self, statement: code.Statement) -> None:
        """Only a program can be redirected or given variables. Without a program, there are no errors to hide."""
        command = statement.command
        name = code.command_name(command)
        if statement.background:
            raise Unsupported("a command in the background")
        if isinstance(command, code.Simple) and command.words and name not in self.survey.defined:
            if name not in programs.PRINTERS or not self.printing.output:
                return
        elif isinstance(command, code.Simple) and command.words and command.assigns:
            raise Unsupported("a variable that is set for one call")
        hides_errors = [redirect.operator for redirect in statement.redirects] == ["2>"]
        if statement.redirects and (not hides_errors or self.usage.runs_programs(statement)):
            raise Unsupported("this redirection")

    def program(self, statement: code.Statement) -> str:
        return programs.line(statement, self.survey, self.values)

    def lone_program(self, value: code.Word | None) -> code.Statement | None:
        """The one whose output is all of the value."""
        match tuple(code.flattened(value or ())):
            case (code.Output(script, "$("),) if len(script.statements) == 1:
                return script.statements[0] if programs.is_plain(script.statements[0], self.survey) else None
        return None

    def run_into(self, name: str, line: str) -> None:
        """csh would run a value that is substituted between backquotes as code, so such a line goes in an alias."""
        command = line
        if re.search(r'["`$!]', line):
            self.aliases.append(f"alias {(command := self.names.new('command'))} {quote(line)}")
        self.values.steps.append(step := WithAlias(f'set {name} = "`{command}`"'))
        step.line = line
